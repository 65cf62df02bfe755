using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Which ARIMA model a batch fits, in place of a continuous-time one.</summary>
[Section("ARIMA")]
public sealed class ArimaBatchOptions
{
    /// <summary>The options of the continuous-time fits that an ARIMA model takes too.</summary>
    private static readonly string[] Shared = ["criterion", "fix", "bounds", "prior", "max-iterations"];

    /// <summary>Fit an ARIMA model of these orders to each evenly spaced series; auto chooses one for each.</summary>
    [Option("p,d,q")]
    public string? Arima { get; init; }

    /// <summary>The orders of its seasonal part. Default: none.</summary>
    [Option("P,D,Q")]
    public ArimaOrder Seasonal { get; init; }

    /// <summary>The number of points in a season. Default: 12 for months and 4 for quarters.</summary>
    [Option("S", Lowest = 1)]
    public int? Period { get; init; }

    /// <summary>Add a linear trend.</summary>
    [Option]
    public bool Drift { get; init; }

    /// <summary>Take the mean as 0.</summary>
    [Option]
    public bool NoIntercept { get; init; }

    /// <summary>How many steps to forecast.</summary>
    [Option("N", Highest = 1000)]
    public int Steps { get; init; } = 0;

    internal static ArimaOrder ParseSeasonal(OptionText given) => ArimaRequest.ParseSeasonal(given);

    /// <summary>The work; null if no ARIMA model is asked for.</summary>
    internal ArimaBatch? IfAskedFor(
        Job job, FitOptions fitting, string[] given, SeriesReadOptions reading)
    {
        if (Arima is null)
        {
            string? stray = Seasonal != default ? "seasonal" : Period is not null ? "period" : Drift ? "drift"
                : NoIntercept ? "no-intercept" : Steps > 0 ? "steps" : null;
            return stray is null
                ? null
                : throw new UsageException($"{Named(stray)} needs {Named("arima")}. Add that, or leave it out.");
        }

        bool isAuto = Arima.Equals("auto", StringComparison.OrdinalIgnoreCase);
        string? clash = BatchSettings.Of(fitting).Except(BatchSettings.Of(new FitOptions()))
            .Select(setting => setting.Name[BatchSetting.OptionMark.Length..]).Except(Shared).FirstOrDefault()
            ?? (isAuto && Seasonal != default ? "seasonal" : isAuto && Drift ? "drift" : null);
        if (clash is not null)
            throw Conflict(clash);

        // The defaults are those of the verb arima, not those of the continuous-time fits.
        bool hasCriterion = given.Contains("criterion") || fitting.Criterion != new FitOptions().Criterion;
        bool hasLimit = given.Contains("max-iterations") || fitting.MaxIterations != new FitOptions().MaxIterations;
        var options = new ArimaOptions
        {
            Order = isAuto ? default : ArimaRequest.ParseSeasonal(new OptionText(job.Verb.Find("arima")!) { Values = { Arima } }),
            Seasonal = Seasonal,
            Period = Period,
            IncludeMean = !NoIntercept,
            Drift = Drift,
            Rules = fitting.Rules,
            MaxIterations = hasLimit ? fitting.MaxIterations : ArimaOptions.UsualIterations,
        };
        AutoArimaOptions? auto = isAuto ? ArimaRequest.AutoOf(options, hasCriterion ? fitting.Criterion : null) : null;
        return new ArimaBatch(options, auto, Steps, reading, fitting.Threads, job.Tell)
        {
            Spelling = job.Spelling,
        };
    }

    internal static UsageException Conflict(string option) =>
        new($"{Named("arima")} and {Named(option)} cannot be used together here. Leave one out.", "conflictingOptions");
}
