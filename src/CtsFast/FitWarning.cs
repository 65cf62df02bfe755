namespace CtsFast;

/// <summary>The kinds of <see cref="FitWarning"/>.</summary>
public enum FitWarningKind
{
    /// <summary>The search did not reach an optimum.</summary>
    NotConverged,

    /// <summary>An estimate lies on the edge of what the model allows, or of what the data can bound.</summary>
    Boundary,

    /// <summary>The series seems to hold white noise that the model has no term for.</summary>
    WhiteNoise,

    /// <summary>The scale κ is far from the sampling rate.</summary>
    ScaleFarFromSampling,

    /// <summary>The data cannot tell some parameters apart, so their standard errors mean little.</summary>
    NotIdentified,

    /// <summary>Other optima fit about as well, or few starts found this one.</summary>
    RivalOptima,
}

/// <summary>Something to know before trusting a fit.</summary>
/// <param name="Kind">The kind, for programs.</param>
/// <param name="Message">Plain words, for people.</param>
public sealed record FitWarning(FitWarningKind Kind, string Message);
