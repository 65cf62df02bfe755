namespace CtsFast;

/// <summary>Why a search stopped.</summary>
public enum StopReason
{
    /// <summary>A further step was expected to gain less than the tolerance.</summary>
    Converged = 0,

    /// <summary>
    /// The likelihood stopped rising, on a ridge, at a boundary or at the limit of rounding. The result is usable.
    /// </summary>
    Plateau = 1,

    /// <summary>The iteration limit was reached while the likelihood was still rising.</summary>
    IterationLimit = 2,

    /// <summary>No step could be found that raises the likelihood, although its slope is not zero.</summary>
    Stalled = 3,

    /// <summary>The likelihood grows without limit, as it does for a series that has no noise.</summary>
    NoMaximum = 4,
}
