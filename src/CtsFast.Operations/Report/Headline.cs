using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>What carries the variance of a series, and how sure that is: the first things that a report says.</summary>
internal sealed class Headline
{
    /// <summary>A cycle with less of the variance than this is no main period.</summary>
    private const double LeastShare = 0.1;

    private readonly SourcedSeries _data;
    private readonly FamiliarParameters? _intervals;
    private readonly RedNoisePeriodogram? _test;
    private readonly (ProcessComponent Part, double Share) _main;
    private readonly (ProcessComponent Part, double Share)? _cycle;

    /// <summary>The fit is null where the model was given, and the test where the series was not tested for cycles.</summary>
    public Headline(SourcedSeries data, ReportCurves curves, ProcessFit? fit, RedNoisePeriodogram? test)
    {
        (_data, _intervals, _test) = (data, fit?.Describe(), test);
        (ProcessComponent Part, double Share)[] parts =
            [.. curves.Components.Zip(curves.Shares).OrderByDescending(each => each.Second)];
        _main = parts[0];
        int cycle = Array.FindIndex(parts, each => MakesPeak(each.Part) && each.Share >= LeastShare);
        _cycle = cycle < 0 ? null : parts[cycle];
    }

    public IEnumerable<(string Name, string Value)> Facts()
    {
        if (_cycle?.Part != _main.Part)
            yield return ("Main time scale", Durations.Of(_main.Part.TimeScale, _data, 3));
        if (_cycle is var (cycle, _))
        {
            bool isDoubtful = _test is not null && !(PeakOf(cycle)?.FalseAlarmProbability <= PeriodogramText.Significant);
            yield return (isDoubtful ? "Possible period" : "Main period", Durations.Of(cycle.Period!.Value, _data));
        }
    }

    public string Account()
    {
        string main = $"The largest part of the variance, {ComponentText.Share(_main.Share)}, is {Describe(_main.Part)}.";
        if (_cycle is not var (cycle, share))
        {
            return _test?.Peaks[0] is { FalseAlarmProbability: <= PeriodogramText.Significant } peak
                ? $"{main} No cycle of the model carries a tenth of it, though the periodogram has a peak at period "
                    + $"{Durations.Of(peak.Peak.Period, _data)} that stands out from red noise."
                : $"{main} No cycle of the model carries a tenth of it.";
        }

        string second = cycle == _main.Part ? "" : $" Another {ComponentText.Share(share)} is {Describe(cycle)}.";
        return $"{main}{second} {Evidence(cycle)}";
    }

    /// <summary>A pair that decays faster than it turns makes no peak in the spectrum, so its period is no headline.</summary>
    private static bool MakesPeak(ProcessComponent part) =>
        part.Kind == ComponentKind.Cycle && part.Root.Imaginary > -part.Root.Real;

    private string Describe(ProcessComponent part)
    {
        // A root's Lorentzian has the centre 1/period, and the width 1/(π·time scale).
        Lorentzian? shape = part.IsJoint ? null : _intervals?.Lorentzians.MinBy(each =>
            Math.Abs((Math.Tau * each.Centre.Value) - part.Root.Imaginary)
            + Math.Abs((Math.PI * each.Width.Value) + part.Root.Real));
        if (MakesPeak(part))
        {
            string period = Interval(1 / shape?.Centre.Upper, 1 / shape?.Centre.Lower, 4);
            return $"a cycle of period {Durations.Of(part.Period!.Value, _data)}{period}";
        }

        string interval = _intervals?.TimeScale is { } scale
            ? Interval(scale.Lower, scale.Upper, 3)
            : Interval(1 / (Math.PI * shape?.Width.Upper), 1 / (Math.PI * shape?.Width.Lower), 3);
        string kind = part.Kind == ComponentKind.Fast ? "variation that dies away between readings" : "wandering with no period";
        return $"{kind}, on a time scale of {Durations.Of(part.TimeScale, _data, 3)}{interval}";
    }

    private string Interval(double? lower, double? upper, int digits) => (lower, upper) switch
    {
        ( > 0, < double.PositiveInfinity) => $" (95% interval {Durations.Between(lower.Value, upper.Value, _data, digits)})",
        ( > 0, _) => $" (at least {Durations.Of(lower.Value, _data, digits)}, with no upper limit)",
        (null, null) => "",
        _ => " (which the data do not pin down)",
    };

    private string Evidence(ProcessComponent cycle) => PeakOf(cycle) switch
    {
        _ when _test is null => "The cycle was not tested against red noise.",
        { FalseAlarmProbability: <= PeriodogramText.Significant } peak =>
            $"The cycle stands out from red noise: its false-alarm probability is {PeriodogramText.Probability(_test, peak)}.",
        { } peak => "The cycle may be chance: red noise with no cycle gives so high a peak with probability "
            + $"{PeriodogramText.Probability(_test, peak)}.",
        null => "The cycle may be chance: the periodogram has no peak there that stands out from red noise.",
    };

    /// <summary>The highest peak within the cycle's own width, or the periodogram's resolution, of its frequency.</summary>
    private RedNoisePeak? PeakOf(ProcessComponent cycle)
    {
        double reach = Math.Max(-cycle.Root.Real / Math.PI, 1 / _data.Series.Span);
        return _test?.Peaks.Cast<RedNoisePeak?>()
            .FirstOrDefault(each => Math.Abs(each!.Value.Peak.Frequency - (1 / cycle.Period!.Value)) <= reach);
    }
}
