using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The frequencies at which a resonance is worth trying: the highest peaks in the periodogram of a fit's residuals. In the
/// series' own periodogram, red noise would bury them.
/// </summary>
internal sealed class SpectralPeaks
{
    private const int Oversampling = 4;

    /// <summary>The far range ends at this many cycles in a median gap, or at so many frequencies.</summary>
    private const double FarCycles = 25, MostFarFrequencies = 250_000;

    /// <summary>A peak is significant when white noise gives one so high with less than this chance.</summary>
    private const double FalseAlarm = 0.003;

    private static readonly SpectralPeaks None = new();

    /// <summary>Dimensionless angular frequencies, the highest peak first.</summary>
    public List<double> Frequencies { get; } = [];

    /// <summary>How many of them, from the first on, are significant.</summary>
    public int Significant { get; private set; }

    /// <summary>The significant frequencies.</summary>
    public List<double> Cycles => Frequencies[..Significant];

    /// <summary>The peaks that a fit leaves, where a resonance could be added to it.</summary>
    public static SpectralPeaks OfResiduals(ProcessTrial fit, int count, int oversampling = Oversampling)
    {
        using Workspace workspace = Workspace.Rent();
        Span<double> residuals = fit.IsUsable ? Residuals(fit, workspace) : [];
        return residuals.IsEmpty ? None : Find(fit.Setup, residuals, count, 1, oversampling, workspace);
    }

    /// <summary>Whether a fit leaves a significant peak. A grid half as fine will do: it loses at most a fifth of one.</summary>
    public static bool LeavesCycle(ProcessTrial fit) => OfResiduals(fit, 1, Oversampling / 2).Significant > 0;

    /// <summary>The peaks of the values themselves, where one resonance could be the whole process.</summary>
    public static SpectralPeaks OfValues(FitSetup setup, int count)
    {
        using Workspace workspace = Workspace.Rent();
        TimeSeries series = setup.Series;
        Span<double> weighted = workspace.TakeSpan<double>(series.Count);
        for (int i = 0; i < weighted.Length; i++)
        {
            double error = series.Errors.IsEmpty ? 0 : series.Errors[i] / setup.Unit;
            weighted[i] = (series.Values[i] - setup.Moments.Means[series.BandOf(i)]) / setup.Unit / (0.1 + (error * error));
        }

        return Find(setup, weighted, count, 1.5, Oversampling, workspace);
    }

    /// <summary>The first harmonics of a model's sharp cycles, which are seldom sinusoids.</summary>
    public static List<double> Harmonics(FactoredModel factored)
    {
        List<double> harmonics = [];
        foreach (Factor factor in factored.Ar)
        {
            if (IsSharp(factor))
                harmonics.AddRange(2 * Math.Sqrt(factor.W), 3 * Math.Sqrt(factor.W), 0.5 * Math.Sqrt(factor.W));
        }

        return harmonics;
    }

    /// <summary>Whether a factor rings for five cycles or more.</summary>
    public static bool IsSharp(Factor factor) => factor.W > 900 * factor.P * factor.P;

    /// <summary>The peaks of some numbers, among the frequencies up to some cycles in a median gap.</summary>
    private static SpectralPeaks Find(
        FitSetup setup, ReadOnlySpan<double> residuals, int count, double cycles, int oversampling, Workspace workspace)
    {
        TimeSeries series = setup.Series;

        // Uneven times show cycles beyond half the median rate, so look twice as far. Further still, among so many
        // frequencies, only a significant peak counts.
        double step = 1 / (oversampling * series.Span), perGap = 1 / (series.MedianGap * step);
        double limit = setup.HighestFrequency * setup.Rate / (Math.Tau * step);
        double most = oversampling * ((5.0 * series.Count) + (1000 * cycles));
        int near = (int)Math.Clamp(Math.Min(cycles * perGap, limit + 2), 8, most);
        int all = near < limit && LooksUnresolved(setup)
            ? (int)Math.Max(near, Math.Min(limit, Math.Min(FarCycles * perGap, MostFarFrequencies)))
            : near;
        Span<double> power = workspace.TakeSpan<double>(all);
        FourierPower.Compute(series.Times.AsSpan(), residuals, step, power, setup.Cancellation);

        // A sinusoid explains the share z = 2·power/(n·Σr²), which white noise passes with the chance (1 − z)^(n/2 − 1).
        double whole = 0.5 * series.Count * Dense.Dot(residuals, residuals);
        double Level(int frequencies) =>
            whole * (1 - Math.Pow(FalseAlarm / (2.0 * frequencies / oversampling), 2.0 / (series.Count - 2)));
        double nearLevel = Level(near), farLevel = Level(all);
        var peaks = new SpectralPeaks();
        foreach (int k in Tops(power, count, near, farLevel))
        {
            // The top of the parabola through a grid point and its neighbours.
            double shift = 0.5 * (power[k + 1] - power[k - 1]) / (power[k] - power[k - 1] + (power[k] - power[k + 1]));
            peaks.Frequencies.Add(Math.Tau * step * (k + shift) / setup.Rate);
            peaks.Significant += power[k] > nearLevel ? 1 : 0;
        }

        return peaks;
    }

    /// <summary>The places of the highest local maxima. From some place on, they must pass a level.</summary>
    private static List<int> Tops(ReadOnlySpan<double> power, int count, int far, double farLevel)
    {
        List<int> tops = [];
        double least = 0;
        for (int k = 1; k + 1 < power.Length; k++)
        {
            if (!(power[k] > least && power[k] > power[k - 1] && power[k] >= power[k + 1]) || (k >= far && power[k] < farLevel))
                continue;
            int place = tops.Count;
            while (place > 0 && power[k] > power[tops[place - 1]])
                place--;
            tops.Insert(place, k);
            if (tops.Count > count)
                tops.RemoveAt(count);
            least = tops.Count == count ? power[tops[^1]] : 0;
        }

        return tops;
    }

    /// <summary>
    /// Whether close neighbours differ by much of the variance, beyond their errors, as a fast cycle makes them.
    /// </summary>
    private static bool LooksUnresolved(FitSetup setup)
    {
        TimeSeries series = setup.Series;
        (double excess, int pairs, double median) = (0, 0, series.MedianGap);
        for (int i = 1; i < series.Count; i++)
        {
            if (series.Times[i] - series.Times[i - 1] > median)
                continue;
            double change = series.Values[i] - series.Values[i - 1]
                - (setup.Moments.Means[series.BandOf(i)] - setup.Moments.Means[series.BandOf(i - 1)]);
            (excess, pairs) = (excess + (change * change) - series.ErrorVariance(i) - series.ErrorVariance(i - 1), pairs + 1);
        }

        return excess > 2 * 0.25 * pairs * setup.Unit * setup.Unit;
    }

    /// <summary>The standardised innovations; empty where the lane filter cannot give them.</summary>
    public static unsafe Span<double> Residuals(ProcessTrial fit, Workspace workspace)
    {
        LaneModels model = fit.Problem.NewLanes(1, fit.Model, workspace);
        model.SetProcess(0, fit.Model, fit.Setup.Rate, fit.Setup.Unit);
        fit.Setup.Observe(model, 0, fit.Extras, fit.Means);
        var sums = new LaneSums(1, 0, workspace);
        var residuals = new Span<double>(workspace.Take<double>(fit.Setup.Series.Count), fit.Setup.Series.Count);
        LanePass.Run(model, sums, null, [fit.Setup.Series], workspace, residuals);
        return *sums.Rounding < 1e-3 ? residuals : [];
    }
}
