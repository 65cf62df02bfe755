namespace CtsFast.Operations;

/// <summary>Whether to draw from the posterior, and how many draws to take.</summary>
[Section("Posterior")]
public sealed class SamplingOptions
{
    /// <summary>Draw from the posterior, in place of taking the best fit's parameters as known.</summary>
    [Option]
    public bool Posterior { get; init; }

    /// <summary>The number of draws to keep, over all chains. Default: 4000.</summary>
    [Option("N", Lowest = 1, Highest = PosteriorOptions.MostDraws)]
    public int? Draws { get; init; }

    /// <summary>A whole number that picks the draws, which are the same on any number of threads. Default: 0.</summary>
    [Option("S")]
    public long? Seed { get; init; }

    /// <summary>Samples a series, and tells of the warnings that concern the draws.</summary>
    internal static ProcessPosterior Sample(Job job, TimeSeries series, FitOptions fitOptions, PosteriorOptions options)
    {
        var posterior = ProcessPosterior.Sample(series, fitOptions, options, job.Cancellation);
        FittingOptions.TellOf(job, posterior.Fit, posterior.FitWarnings);
        job.Tell(posterior.Warnings);
        return posterior;
    }

    internal PosteriorOptions ForEngine(int effort) =>
        new() { Draws = Draws ?? PosteriorOptions.UsualDraws, Seed = Seed ?? 0, Effort = effort };

    /// <summary>For a verb that samples only when it is told to.</summary>
    internal PosteriorOptions? IfAskedFor(int effort) => Posterior ? ForEngine(effort)
        : Draws is null && Seed is null ? null
        : throw new UsageException($"{Named(Draws is null ? "seed" : "draws")} needs {Named("posterior")}.");
}
