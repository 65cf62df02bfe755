namespace CtsFast.Numerics;

/// <summary>What became of a trial point.</summary>
internal enum Placement
{
    /// <summary>The objective has no finite value there.</summary>
    Rejected,

    Evaluated,

    /// <summary>
    /// The point was rewritten as a distant, equivalent one, so what was learnt of the curvature no longer holds.
    /// </summary>
    Relabelled,
}

/// <summary>A negative log-likelihood to minimise within a box, with its gradient and an estimate of its curvature.</summary>
internal interface IScoringProblem
{
    ReadOnlySpan<double> Lower { get; }

    ReadOnlySpan<double> Upper { get; }

    /// <summary>The longest step to take, however well the last one went.</summary>
    double LongestStep => 8;

    /// <summary>Evaluates a point, which it may adjust. The information is positive semi-definite and row-major.</summary>
    Placement Evaluate(Span<double> point, out double value, Span<double> gradient, Span<double> information);

    /// <summary>The point evaluated last is the best so far.</summary>
    void Accept();

    /// <summary>Turns to more accurate, dearer gradients. False if there are none.</summary>
    bool Refine();
}
