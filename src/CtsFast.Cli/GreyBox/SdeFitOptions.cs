using System.Diagnostics;
using CtsFast.GreyBox;

namespace CtsFast.Cli;

/// <summary>How much of <see cref="SdeOptions"/> a verb has use for. Each includes the ones before.</summary>
internal enum SdeFlags
{
    Integration,
    Objective,
    Search,
    TracedSearch,
}

/// <summary>The flags of the integrator, the objective and the search, and a fit that shows its progress.</summary>
internal sealed class SdeFitOptions
{
    private const string Section = "Objective and search";

    private readonly Flag _robust;
    private readonly Flag _ctsmr;
    private readonly Flag _accuracy;
    private readonly Flag _tolerance;
    private readonly Flag _maxIterations;
    private readonly Flag _threads;
    private readonly Flag _trace;

    public SdeFitOptions(Verb verb, SdeFlags wanted = SdeFlags.TracedSearch)
    {
        Flag Declare(SdeFlags level, string name, string? valueName, string description) => level <= wanted
            ? verb.AddFlag(name, valueName, description, wanted == SdeFlags.Integration ? Flag.OwnSection : Section)
            : new Flag(name, valueName, description);

        _robust = Declare(SdeFlags.Objective, "--robust", "C", "Rows beyond C standard deviations cost linearly (Huber).");
        _ctsmr = Declare(SdeFlags.Objective, "--ctsmr", null, "The objective of R's ctsmr: --robust 3 and its bounds penalty.");
        _accuracy = Declare(SdeFlags.Integration, "--accuracy", "TOL", "The integrator's error in a step. Default: 1e-8.");
        _tolerance = Declare(SdeFlags.Search, "--tolerance", "GAIN", "Stop when a step would gain less. Default: 1e-7.");
        _maxIterations = Declare(SdeFlags.Search, "--max-iterations", "N", "The most trials from one start. Default: 500.");
        _threads = Declare(SdeFlags.Objective, "--threads", "N", "Default: one for each core. The result is the same.");
        _trace = Declare(SdeFlags.TracedSearch, "--trace", null, "Print every trial of the search on stderr.");
    }

    public SdeOptions Read(Call call)
    {
        SdeOptions options = call.Has(_ctsmr) ? SdeOptions.Ctsmr : new SdeOptions();
        double accuracy = call.PositiveNumber(_accuracy) ?? options.IntegrationTolerance;
        return options with
        {
            HuberThreshold = call.PositiveNumber(_robust) ?? options.HuberThreshold,
            IntegrationTolerance = accuracy is >= 1e-12 and <= 1e-2
                ? accuracy
                : throw new UsageException("--accuracy takes a number from 1e-12 to 0.01."),
            Tolerance = call.PositiveNumber(_tolerance) ?? options.Tolerance,
            MaxIterations = call.Integer(_maxIterations, 0) ?? options.MaxIterations,
            Threads = call.Integer(_threads, 1),
        };
    }

    /// <summary>Fits, and prints the warnings. A fit of more than a second reports on its way, ever less often.</summary>
    public SdeFit Fit(Call call, SdeModel model, List<SourcedData> sets)
    {
        var clock = Stopwatch.StartNew();
        bool traces = call.Has(_trace);
        double due = 1;
        void Show(SdeProgress progress)
        {
            double seconds = clock.Elapsed.TotalSeconds;
            if (!traces && seconds < due)
                return;
            due = seconds + Math.Min(0.5 * seconds, call.Terminal.IsInteractive ? 2 : 60);
            call.Terminal.Message(
                $"{(traces ? "trace" : "progress")}: trial {progress.Iteration}, objective {Figures.Plain(progress.Objective)}");
        }

        var fit = SdeFit.Fit(model, SdeDataOptions.Bare(sets), Read(call) with { Trace = Show }, call.Cancellation);
        foreach (FitWarning warning in fit.Warnings)
            call.Terminal.Warning(
                warning.Message + (warning.Kind == FitWarningKind.NotConverged ? " See --max-iterations and --set." : ""));
        return fit;
    }
}
