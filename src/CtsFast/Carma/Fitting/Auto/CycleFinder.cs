using System.Globalization;
using CtsFast.Estimation;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>Proposes cycles for the mean, and shapes each by passes in which the process is held.</summary>
internal sealed class CycleFinder(TimeSeries series, Scheduler scheduler)
{
    private const int MostHarmonics = 12;

    /// <summary>
    /// A day, a week and a year, in each unit that times are commonly counted in: seconds, minutes, hours, days, months and
    /// years. Plain numbers do not say which is theirs, and few of these lie between the gaps and the span of any one series.
    /// </summary>
    private static readonly double[] Periods =
        [1, 7, 12, 24, 168, 365.25, 1440, 8766, 10_080, 86_400, 525_960, 604_800, 31_557_600];

    private readonly double? _step = TimeGrid.StepOf(series);

    /// <summary>The periods of the calendar that the series samples, and spans about twice.</summary>
    public double[] Calendar { get; } =
        Array.FindAll(Periods, period => period > 2.5 * series.MedianGap && period < series.Span / 1.9);

    /// <summary>
    /// The periods of the highest peaks that a fit leaves, if they repeat three times. A peak beside a harmonic that the fit has
    /// is a change in that cycle's size, and one on a later harmonic of a well resolved cycle is part of its shape.
    /// </summary>
    public IEnumerable<double> Peaks(ProcessTrial fit)
    {
        bool IsNear(MeanCycle cycle, double period) => Math.Round(cycle.Period / period) is >= 1 and var harmonic
            && Math.Abs((1 / period) - (harmonic / cycle.Period)) * series.Span
            < (harmonic <= cycle.Harmonics ? 2 : series.Span > 5 * cycle.Period ? 0.35 : 0);
        return SpectralPeaks.OfResiduals(fit, 3).Frequencies.Select(frequency => Math.Tau / (frequency * fit.Setup.Rate))
            .Where(period => period < series.Span / 3 && !fit.Setup.Options.Cycles.Any(cycle => IsNear(cycle, period)))
            .Take(2);
    }

    /// <summary>A cycle to add to some options, near a period; null if it has no hope of passing its threshold.</summary>
    /// <param name="near">The process to hold.</param>
    /// <param name="options">The other terms.</param>
    /// <param name="period">The period, which is refined unless it is of the calendar.</param>
    /// <param name="threshold">Twice the gain that the first harmonic must bring.</param>
    /// <param name="charge">The same for each further one.</param>
    public async Job<MeanCycle?> Shape(ProcessTrial near, FitOptions options, double period, double threshold, double charge)
    {
        bool isKnown = Calendar.Contains(period);
        if (!isKnown)
        {
            if (await Harmonics(near, options, period, 1, threshold, charge) == 0)
                return null;
            period = await Refine(near, options, new MeanCycle(period));
        }

        int most =
            Math.Clamp(Math.Min(series.Count / 20, (int)Math.Min(100, (0.5 * period / _step ?? 100) + 0.05)), 1, MostHarmonics);
        var cycle = new MeanCycle(period, await Harmonics(near, options, period, most, threshold, charge));
        return cycle.Harmonics == 0 ? null
            : isKnown ? cycle
            : new(Rounded(cycle.Harmonics == 1 ? period : await Refine(near, options, cycle)), cycle.Harmonics);
    }

    /// <summary>To so few digits as keep the phase within a two-hundredth of a turn over the series.</summary>
    private double Rounded(double period)
    {
        int digits = (int)Math.Clamp(Math.Ceiling(Math.Log10(1000 * series.Span / period)), 4, 17);
        return double.Parse(period.ToString($"g{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The best number of harmonics, up to some. With the information L·Lᵀ and the coefficients γ, the squares of Lᵀγ are what
    /// each column gains beyond those before it. Freeing the process may gain as much again, so half the threshold is enough.
    /// </summary>
    private async Job<int> Harmonics(
        ProcessTrial near, FitOptions options, double period, int most, double threshold, double charge)
    {
        ProcessTrial? trial = await Held(near, options, new MeanCycle(period, most));
        if (trial is null || FittedMean.FactoredInformation(trial) is not { } factor)
            return most == 1 ? 0 : await Harmonics(near, options, period, most / 2, threshold, charge);

        FitSetup setup = trial.Setup;
        Design design = setup.Series.Design!;
        var (best, highest, total) = (0, 0.0, charge - (0.5 * threshold));
        for (int term = 0, column = 0; term < design.Terms.Count; term++)
        {
            double z = 0;
            for (int later = column; later < setup.Terms && design.HasColumn(term); later++)
            {
                z += factor[((setup.BandColumns + later) * setup.MeanColumns) + setup.BandColumns + column]
                    * (design.FirstEstimate[later] + trial.Means[setup.Bands + later]) / setup.Unit;
            }

            column += design.HasColumn(term) ? 1 : 0;
            if (term < design.Terms.FirstWave || design.Terms.WaveOf(term).Cycle < options.Cycles.Count)
                continue;
            total += design.HasColumn(term) ? (z * z) - (0.5 * charge) : 0;
            if ((term - design.Terms.FirstWave) % 2 == 1 && total > highest)
                (best, highest) = (design.Terms.WaveOf(term).Harmonic, total);
        }

        return best;
    }

    /// <summary>Moves the frequency to the top of a parabola through the likelihood, twice.</summary>
    private async Job<double> Refine(ProcessTrial near, FitOptions options, MeanCycle cycle)
    {
        double frequency = 1 / cycle.Period, step = 0.15 / (series.Span * cycle.Harmonics);
        var heights = new double[3];
        for (int round = 0; round < 2; round++, step /= 3)
        {
            for (int i = 0; i < heights.Length; i++)
            {
                var moved = new MeanCycle(1 / (frequency + ((i - 1) * step)), cycle.Harmonics);
                heights[i] = (await Held(near, options, moved))?.LogLikelihood ?? double.NaN;
            }

            double bend = (2 * heights[1]) - heights[0] - heights[2];
            frequency += bend > 0 ? step * Math.Clamp(0.5 * (heights[2] - heights[0]) / bend, -2, 2) : 0;
        }

        return 1 / frequency;
    }

    /// <summary>
    /// The fit of the mean with one more cycle, at a fit's point; null if its terms are collinear at these times.
    /// </summary>
    private async Job<ProcessTrial?> Held(ProcessTrial near, FitOptions options, MeanCycle cycle)
    {
        ProcessTrial trial;
        try
        {
            trial = new ProcessTrial(FittedMean.ProblemWith(near, options with { Cycles = [.. options.Cycles, cycle] }));
        }
        catch (InvalidInputException)
        {
            return null;
        }

        trial.AllowsFallback = true;
        await scheduler.Evaluate(trial.Ask(near.Point, Wanted.Value, null));
        return trial.IsUsable && trial.Setup.Terms > 0 ? trial : null;
    }
}
