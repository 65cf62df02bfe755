namespace CtsFast.GreyBox;

/// <summary>The state of a search after a trial.</summary>
public readonly record struct SdeProgress
{
    internal SdeProgress(int iteration, double objective)
    {
        Iteration = iteration;
        Objective = objective;
    }

    /// <summary>The number of trials so far.</summary>
    public int Iteration { get; }

    /// <summary>The lowest objective so far.</summary>
    public double Objective { get; }
}

/// <summary>The objective of a grey-box model, and how it is computed and minimised. The default is plain Gaussian.</summary>
public sealed record SdeOptions
{
    /// <summary>The objective of R's ctsmr: a Huber threshold of 3 and a bounds penalty of 1e-4.</summary>
    public static SdeOptions Ctsmr { get; } = new() { HuberThreshold = 3, BoundsPenalty = 1e-4 };

    /// <summary>
    /// A row whose standardised innovation is longer than this costs linearly, not quadratically. Null: none does.
    /// </summary>
    public double? HuberThreshold { get; init; }

    /// <summary>λ in the penalty λ·Σ(|lo|/(p − lo) + |hi|/(hi − p) − 1), which keeps estimates off their bounds.</summary>
    public double BoundsPenalty { get; init; }

    /// <summary>
    /// The error allowed in a step of the integrator, relative to the states' standard deviations: 1e-12 to 1e-2.
    /// </summary>
    public double IntegrationTolerance { get; init; } = 1e-8;

    /// <summary>The search stops when a further step is expected to gain less than this.</summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>The most trials that the search makes from one start.</summary>
    public int MaxIterations { get; init; } = 500;

    /// <summary>The most threads to use; null means one for each core. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Called after every trial of a fit, on the caller's thread.</summary>
    public Action<SdeProgress>? Trace { get; init; }

    internal static SdeOptions Checked(SdeOptions? options)
    {
        options ??= new SdeOptions();
        Require(options.HuberThreshold is null or > 0, "The Huber threshold", "above 0", "robust");
        Require(options.BoundsPenalty is >= 0 and < double.PositiveInfinity, "The bounds penalty", "of 0 or more");
        Require(
            options.IntegrationTolerance is >= 1e-12 and <= 1e-2, "The integration tolerance", "from 1e-12 to 0.01", "accuracy");
        Require(options.Tolerance is > 0 and < double.PositiveInfinity, "The tolerance", "above 0", "tolerance");
        Require(options.MaxIterations >= 0, "The iteration limit", "of 0 or more", "max-iterations");
        Require(options.Threads is null or > 0, "The number of threads", "above 0", "threads");
        return options;
    }

    internal static void Require(bool holds, string what, string range, string? option = null)
    {
        if (!holds)
            throw InvalidInputException.About(option, $"{what} is out of range.", $"Give a number {range}.");
    }
}
