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

    /// <summary>Some points lie far from what the others predict. <see cref="ProcessFit.Suspects"/> lists them.</summary>
    Outliers = 8,

    /// <summary>The series jumps to another level, by far more than the model allows.</summary>
    Jump = 9,

    /// <summary>The highest order that was tried came out best.</summary>
    HighestOrder = 10,

    /// <summary>Clipping took the highest values of what look like counts.</summary>
    ClippedCounts = 11,

    /// <summary>Another lag between bands fits about as well, or the bands may be unrelated.</summary>
    DoubtfulLag = 12,
}

/// <summary>Something to know before trusting a fit.</summary>
public sealed record FitWarning
{
    private readonly Func<SeriesWording, string> _words;

    internal FitWarning(FitWarningKind kind, string message)
        : this(kind, _ => message)
    {
    }

    /// <summary>A warning that names points or lengths of time, which a front may word in its own way.</summary>
    internal FitWarning(FitWarningKind kind, Func<SeriesWording, string> words)
    {
        Kind = kind;
        _words = words;
        Option = kind switch
        {
            FitWarningKind.NotConverged => "max-iterations",
            FitWarningKind.WhiteNoise => "noise",
            FitWarningKind.ScaleFarFromSampling => "scale",
            FitWarningKind.NoNoise => "error",
            FitWarningKind.FrequencyLimit => "min-period",
            FitWarningKind.Outliers or FitWarningKind.ClippedCounts => "clip",
            _ => null,
        };
    }

    /// <summary>The kind, for programs.</summary>
    public FitWarningKind Kind { get; }

    /// <summary>Plain words, for people.</summary>
    public string Message => _words(SeriesWording.Plain);

    /// <summary>The message, with <see cref="Kind"/> as its code, and the option that may help.</summary>
    public Notice Notice => new(Kind, Message, Option) { IsWarning = true };

    /// <summary>The option that may help, as for <see cref="OptionSpelling"/>. Some kinds imply one.</summary>
    internal string? Option { get; init; }

    /// <summary>The value to give that option, if it takes one and the warning knows it.</summary>
    internal string? Setting { get; init; }

    /// <summary>Whether the kind, the message and the option are the same.</summary>
    /// <param name="other">Another warning.</param>
    public bool Equals(FitWarning? other) =>
        other is not null && (Kind, Message, Option) == (other.Kind, other.Message, other.Option);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Message);

    internal string MessageIn(SeriesWording wording) => _words(wording);
}
