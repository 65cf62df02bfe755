namespace CtsFast;

/// <summary>The kinds of <see cref="FitWarning"/>.</summary>
public enum FitWarningKind
{
    /// <summary>The search did not reach an optimum.</summary>
    NotConverged = 0,

    /// <summary>An estimate lies on the edge of what the model allows, or of what the data can bound.</summary>
    Boundary = 1,

    /// <summary>The series seems to hold white noise that the model has no term for.</summary>
    WhiteNoise = 2,

    /// <summary>The scale κ is far from the sampling rate.</summary>
    ScaleFarFromSampling = 3,

    /// <summary>The data cannot tell some parameters apart, so their standard errors mean little.</summary>
    NotIdentified = 4,

    /// <summary>Other optima fit about as well, or few starts found this one.</summary>
    RivalOptima = 5,

    /// <summary>The series has no noise, so its likelihood has no maximum.</summary>
    NoNoise = 6,

    /// <summary>A cycle is held at the shortest period allowed.</summary>
    FrequencyLimit = 7,
}

/// <summary>Something to know before trusting a fit.</summary>
public sealed record FitWarning
{
    internal FitWarning(FitWarningKind kind, string message)
    {
        Kind = kind;
        Message = message;
        Option = kind switch
        {
            FitWarningKind.NotConverged => "max-iterations",
            FitWarningKind.WhiteNoise => "noise",
            FitWarningKind.ScaleFarFromSampling => "scale",
            FitWarningKind.NoNoise => "error",
            FitWarningKind.FrequencyLimit => "min-period",
            _ => null,
        };
    }

    /// <summary>The kind, for programs.</summary>
    public FitWarningKind Kind { get; }

    /// <summary>Plain words, for people.</summary>
    public string Message { get; }

    /// <summary>The message, with <see cref="Kind"/> as its code, and the option that may help.</summary>
    public Notice Notice => new(Kind, Message, Option) { IsWarning = true };

    /// <summary>The option that may help, as for <see cref="OptionSpelling"/>. Some kinds imply one.</summary>
    internal string? Option { get; init; }
}
