using CtsFast.GreyBox;

namespace CtsFast.Operations;

/// <summary>The integrator, the objective and the search of a grey-box model. A verb refuses those it has no use for.</summary>
[Section("Objective and search")]
public sealed class SdeFittingOptions
{
    private static readonly SdeOptions Engine = new();

    /// <summary>Rows beyond C standard deviations cost linearly (Huber).</summary>
    [Option("C", IsPositive = true)]
    public double? Robust { get; init; }

    /// <summary>The objective of R's ctsmr: <see cref="Robust"/> 3 and its bounds penalty.</summary>
    [Option]
    public bool Ctsmr { get; init; }

    /// <summary>The integrator's error in a step.</summary>
    [Option("TOL", IsPositive = true)]
    public double Accuracy { get; init; } = Engine.IntegrationTolerance;

    /// <summary>Stop when a step would gain less.</summary>
    [Option("GAIN", IsPositive = true)]
    public double Tolerance { get; init; } = Engine.Tolerance;

    /// <summary>The most trials from one start.</summary>
    [Option("N")]
    public int MaxIterations { get; init; } = Engine.MaxIterations;

    /// <summary>Default: one for each core. The result is the same.</summary>
    [Option("N", Lowest = 1)]
    public int? Threads { get; init; }

    /// <summary>Tell of every trial of the search.</summary>
    [Option]
    public bool Trace { get; init; }

    internal SdeOptions ForEngine()
    {
        SdeOptions preset = Ctsmr ? SdeOptions.Ctsmr : Engine;
        return preset with
        {
            HuberThreshold = Robust ?? preset.HuberThreshold,
            IntegrationTolerance = Accuracy is >= 1e-12 and <= 1e-2
                ? Accuracy
                : throw new UsageException($"{Named("accuracy")} takes a number from 1e-12 to 0.01."),
            Tolerance = Tolerance,
            MaxIterations = MaxIterations,
            Threads = Threads,
        };
    }

    /// <summary>Fits, and tells of the trials and the warnings.</summary>
    internal SdeFit Fit(Job job, SdeModel model, List<SourcedData> sets)
    {
        void Follow(SdeProgress trial)
        {
            if (Trace)
                job.Trace($"trial {trial.Iteration}, objective {Figures.Plain(trial.Objective)}");
            job.ReportTrial(trial.Iteration, trial.Objective);
        }

        var fit = SdeFit.Fit(model, SourcedData.Bare(sets), ForEngine() with { Trace = Follow }, job.Cancellation);
        foreach (FitWarning warning in fit.Warnings)
            job.Warn(warning, Advice.ForGreyBox(warning));
        return fit;
    }
}
