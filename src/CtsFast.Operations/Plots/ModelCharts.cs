using System.Numerics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Plots of a CAR or CARMA model and its parts.</summary>
internal static class ModelCharts
{
    /// <summary>
    /// The criteria above their lowest value, by order. Of the CARMA models of one order, the best stands for all.
    /// </summary>
    public static Chart OrderChoice(OrderScan scan, ProcessModel used)
    {
        var orders = scan.Fits.GroupBy(fit => fit.Model.Order).ToArray();
        double[] at = Array.ConvertAll(orders, fits => (double)fits.Key);
        double[] Above(Func<ProcessFit, double> criterion) =>
            Array.ConvertAll(orders, fits => fits.Min(criterion) - scan.Fits.Min(criterion));

        InformationCriterion chooser = scan.Best.Options.Criterion;
        bool byBic = chooser == InformationCriterion.Bic;
        double[] main = Above(fit => byBic ? fit.Bic : chooser == InformationCriterion.Aic ? fit.Aic : fit.Aicc);
        double[] other = Above(fit => byBic ? fit.Aic : fit.Bic);
        double mark = main.ElementAtOrDefault(Array.IndexOf(at, used.Order));

        // Hopeless low orders run off the top, or they would flatten the differences that matter.
        double wanted = Math.Max(Math.Max(mark, main[^1]), main.Order().Take(3).Last());
        double top = Math.Max(4, Math.Min(Math.Max(main.Max(), other.Max()), Math.Max(60, 1.5 * wanted)));
        var score = new ChartAxis("criterion less its lowest") { Minimum = -0.06 * top, Maximum = 1.06 * top };
        return new Chart("Order choice", new("autoregressive order") { IsWhole = true }, score)
            .Line(at, other, Palette.Muted, byBic ? "AIC" : "BIC")
            .Points(at, other, Palette.Muted)
            .Line(at, main, Palette.Model, FitText.CriterionName(chooser))
            .Points(at, main, Palette.Model)
            .Crosses([used.Order], [mark], Palette.Accent);
    }

    public static Chart Component(Prediction prediction, int index, SourcedSeries data)
    {
        ProcessComponent component = prediction.Components[index];
        string name = ComponentText.Describe(component, data);
        string title = char.ToUpperInvariant(name[0]) + name[1..];
        return new Chart(title, SeriesCharts.TimeAxis(data), new(data.ValueColumn)) { IsWide = true, Height = 200 }
            .Estimate(prediction.Times, component.Mean, component.Variance, Palette.Nth(index));
    }

    /// <summary>
    /// The upper half of the complex plane, with the decay on a logarithmic scale because roots lie decades apart.
    /// </summary>
    public static Chart Roots(ProcessModel model, SourcedSeries data)
    {
        Complex[] roots = [.. model.Roots.Where(root => root.Imaginary >= 0)];
        double[] decay = Array.ConvertAll(roots, root => -root.Real);
        double[] frequency = Array.ConvertAll(roots, root => root.Imaginary / Math.Tau);
        double sampling = 1 / data.Series.MedianGap;
        double top = frequency.Max() > 0 ? 1.2 * frequency.Max() : sampling / 2;
        var across = new ChartAxis("decay rate, −Re r (1/time scale)")
        {
            IsLogarithmic = true,
            Minimum = Math.Min(decay.Min(), sampling) / 3,
            Maximum = Math.Max(decay.Max(), sampling) * 3,
        };
        return new Chart("Roots", across, new("frequency, Im r/2π") { Minimum = -0.08 * top, Maximum = top })
            .Crosses(decay, frequency, Palette.Model, "root")
            .VerticalRule(sampling, Palette.Muted, "1/median gap");
    }
}
