namespace CtsFast.Estimation;

/// <summary>What a search wants to know of a point. Each of the last two includes those before it.</summary>
internal enum Wanted
{
    /// <summary>A rough value, by which to rank starts. The problem may first improve the point, where that is cheap.</summary>
    Score,

    Value,

    Gradient,

    Information,
}

/// <summary>
/// A point that a search asks about, and the answer. A problem may derive from it, to keep more of what it found.
/// </summary>
internal class Trial(Problem problem)
{
    private double[]? _gradient, _information;

    public Problem Problem { get; } = problem;

    /// <summary>
    /// In the coordinates of the problem's space. The problem may replace it by an equivalent or a feasible one.
    /// </summary>
    public double[] Point { get; } = new double[problem.Space.Count];

    /// <summary>The problem raises this where it gives more than was asked.</summary>
    public Wanted Wanted { get; set; }

    /// <summary>Whether to take central differences, which are more accurate and twice as costly.</summary>
    public bool Precise { get; set; }

    /// <summary>
    /// Whether the problem may turn to a far slower method, where its usual one fails. If not, it rejects the point.
    /// </summary>
    public bool AllowsFallback { get; set; }

    /// <summary>An evaluated trial nearby, of the same family, whose findings can speed this one up.</summary>
    public Trial? Near { get; set; }

    /// <summary>The negative log-likelihood, up to a constant, with the priors' share. +∞ rejects the point.</summary>
    public double Value { get; set; } = double.PositiveInfinity;

    /// <summary>The priors' share of <see cref="Value"/>.</summary>
    public double PriorCost { get; set; }

    public double[] Gradient => _gradient ??= new double[Point.Length];

    /// <summary>An estimate of the curvature: positive semi-definite and row-major.</summary>
    public double[] Information => _information ??= new double[Point.Length * Point.Length];

    /// <summary>Whether the point became a distant, equivalent one, so that what was learnt of the curvature is void.</summary>
    public bool Relabelled { get; set; }

    /// <summary>
    /// Whether the point presses against a curved limit of the problem's own, which only the information can follow.
    /// </summary>
    public bool Pinned { get; set; }

    /// <summary>Whether the usual method failed here.</summary>
    public bool NeededFallback { get; set; }

    /// <summary>Whether the model is all but deterministic here, so that a likelihood that still rises has no maximum.</summary>
    public bool Degenerate { get; set; }

    public bool IsUsable => Value < double.PositiveInfinity;

    /// <summary>Makes this a new question about a point, which is first brought within the bounds.</summary>
    public Trial Ask(ReadOnlySpan<double> point, Wanted wanted, Trial? near)
    {
        ReadOnlySpan<double> lower = Problem.Space.Lower, upper = Problem.Space.Upper;
        for (int i = 0; i < Point.Length; i++)
            Point[i] = point[i] < lower[i] ? lower[i] : point[i] > upper[i] ? upper[i] : point[i];
        (Wanted, Near, Value) = (wanted, near, double.PositiveInfinity);
        Relabelled = Pinned = NeededFallback = Degenerate = false;
        return this;
    }
}
