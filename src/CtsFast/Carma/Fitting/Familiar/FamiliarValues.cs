using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Works out <see cref="FamiliarParameters"/>, with intervals by the delta method on their logarithms.</summary>
internal static class FamiliarValues
{
    /// <summary>A limit more than e²⁰ times from its estimate is no limit.</summary>
    private const double MostLogReach = 20;

    public static FamiliarParameters Describe(ProcessModel model) =>
        new(model.Order, Array.ConvertAll(Of(model.Process), value => new Estimate(value)));

    public static FamiliarParameters Describe(ProcessFit fit)
    {
        double[] values = Of(fit.Model.Process);
        Estimate[] estimates = fit.Limit is { } limit
            ? ByNeighbours(fit.Model, values, limit)
            : ByCoefficients(fit.Model, values, fit.Covariance);
        if (fit.TimeScale is { } timeScale)
            estimates[1] = new Estimate(values[1], timeScale.Lower, timeScale.Upper);
        return new FamiliarParameters(fit.Model.Order, estimates);
    }

    /// <summary>
    /// The sd; at order 1 the time scale and no more; at order 2 the natural frequency and damping ratio; then the centre
    /// and width of each Lorentzian.
    /// </summary>
    public static double[] Of(Process process)
    {
        Factor first = process.Factored.Ar[0];
        if (process.Factored.Order == 1)
            return [process.Sd, -1 / (first.P * process.Rate)];
        List<double> values = [process.Sd];
        if (process.Factored.Order == 2)
            values.AddRange(Math.Sqrt(first.B) * process.Rate / Math.Tau, 0.5 * first.A / Math.Sqrt(first.B));
        foreach (Complex root in process.Roots)
        {
            if (root.Imaginary >= 0)
                values.AddRange(root.Imaginary / Math.Tau, -root.Real / Math.PI);
        }

        return [.. values];
    }

    private static Estimate[] ByNeighbours(ProcessModel model, double[] values, LimitCovariance limit)
    {
        var slopes = new double[limit.Neighbours.Count][];
        for (int k = 0; k < slopes.Length; k++)
            slopes[k] = Slopes(model.Order, values, Of(limit.Neighbours[k].Process), 1);
        return Intervals(values, slopes, (row, column) => limit[row, column]);
    }

    private static Estimate[] ByCoefficients(ProcessModel model, double[] values, ParameterCovariance covariance)
    {
        double[] coefficients = model is CarmaModel carma ? [.. carma.Alpha, .. carma.Beta] : [.. ((CarModel)model).Phi];
        var slopes = new double[coefficients.Length + 1][];
        for (int k = 0; k < coefficients.Length; k++)
        {
            double original = coefficients[k];
            double step = model is CarModel ? 1e-7 * Math.Min(1, 10 * Math.Sqrt(covariance[k, k])) : 1e-7 * original;
            coefficients[k] += step;
            slopes[k] = Slopes(model.Order, values, At(model, coefficients), step);
            coefficients[k] = original;
        }

        // The last coordinate is log σ², which only the sd depends on.
        slopes[^1] = new double[values.Length];
        slopes[^1][0] = 0.5;
        return Intervals(values, slopes, (row, column) => covariance[row, column]);
    }

    /// <summary>The slope of each value's logarithm over a step; NaN for one that does not outlast it.</summary>
    private static double[] Slopes(int order, double[] values, double[] moved, double step)
    {
        // Where a pair of roots turns real, the Lorentzians are no longer the same ones.
        int comparable = moved.Length == values.Length ? moved.Length : Math.Min(moved.Length, order == 2 ? 3 : 1);
        var slopes = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            slopes[i] = i < comparable ? ((moved[i] / values[i]) - 1) / step : double.NaN;
        return slopes;
    }

    /// <summary>slopes[k][i] is ∂log(value i) by coordinate k of the covariance.</summary>
    private static Estimate[] Intervals(double[] values, double[][] slopes, Func<int, int, double> covariance)
    {
        var estimates = new Estimate[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double variance = 0;
            for (int row = 0; row < slopes.Length; row++)
            {
                for (int column = 0; column < slopes.Length; column++)
                    variance += slopes[row][i] * covariance(row, column) * slopes[column][i];
            }

            double reach = Distributions.Normal95 * Math.Sqrt(variance);
            double factor = reach > MostLogReach ? double.PositiveInfinity : Math.Exp(reach);
            estimates[i] = values[i] == 0 || double.IsNaN(factor)
                ? new Estimate(values[i])
                : new Estimate(values[i], values[i] / factor, values[i] * factor);
        }

        return estimates;
    }

    /// <summary>The values at other coefficients; none if those are not stationary.</summary>
    private static double[] At(ProcessModel model, ReadOnlySpan<double> coefficients)
    {
        try
        {
            return Of(model is CarModel car
                ? ProcessBuilder.FromCar(car.Scale, coefficients, model.Sigma2)
                : ProcessBuilder.FromCarma(coefficients[..model.Order], coefficients[model.Order..], model.Sigma2));
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }
}
