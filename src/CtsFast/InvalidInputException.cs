using System.Collections.Immutable;

namespace CtsFast;

/// <summary>The kind of fault in a caller's data, model or options.</summary>
public enum InputProblem
{
    /// <summary>An option or argument is out of range, or contradicts another.</summary>
    InvalidOption = 0,

    /// <summary>Arrays that belong together differ in length or shape.</summary>
    ShapeMismatch = 1,

    /// <summary>A number is infinite or NaN.</summary>
    NotFinite = 2,

    /// <summary>A measurement error is below zero.</summary>
    NegativeError = 3,

    /// <summary>Two points share a time, and nothing in the model lets them differ.</summary>
    RepeatedTimes = 4,

    /// <summary>All values are equal.</summary>
    NoVariation = 5,

    /// <summary>There are not enough points for what was asked.</summary>
    TooFewPoints = 6,

    /// <summary>A model is malformed.</summary>
    InvalidModel = 7,

    /// <summary>A model has no stationary distribution.</summary>
    NotStationary = 8,

    /// <summary>A file or text cannot be read.</summary>
    Unreadable = 9,

    /// <summary>A time lies before the last one that an online filter has seen.</summary>
    EarlierTime = 10,
}

/// <summary>The data, model or options cannot be used. The message is the cause followed by the remedy.</summary>
public sealed class InvalidInputException : ArgumentException, IUnusableInput
{
    /// <summary>Describes a fault in the input.</summary>
    /// <param name="problem">The kind of fault.</param>
    /// <param name="cause">A sentence that says what is wrong.</param>
    /// <param name="remedy">A sentence that says what to do about it.</param>
    /// <param name="rows">The positions of the points at fault, if any.</param>
    public InvalidInputException(InputProblem problem, string cause, string remedy, params ReadOnlySpan<int> rows)
        : base($"{Locate(cause, rows)} {remedy}")
    {
        ArgumentNullException.ThrowIfNull(cause);
        ArgumentNullException.ThrowIfNull(remedy);
        Problem = problem;
        Cause = cause;
        Remedy = remedy;
        Advice = remedy;
        Rows = [.. rows];
    }

    /// <summary>The kind of fault.</summary>
    public InputProblem Problem { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <summary>Zero-based positions of the points at fault in the caller's arrays; empty where no point is.</summary>
    public ImmutableArray<int> Rows { get; }

    /// <summary>The message, with <see cref="Problem"/> as its code, and the option that it concerns.</summary>
    public Notice Notice => new(Problem, $"{Locate(Cause, Rows.AsSpan())} {Advice}", Option);

    /// <summary>The option at fault, as for <see cref="OptionSpelling"/>.</summary>
    internal string? Option { get; init; }

    /// <summary>The remedy, before its options are spelt.</summary>
    internal Sentence Advice { get; private init; }

    /// <summary>An option is out of range, or contradicts another.</summary>
    internal static InvalidInputException About(string? option, string cause, string remedy) =>
        new(InputProblem.InvalidOption, cause, remedy) { Option = option };

    /// <summary>A fault whose remedy mentions options.</summary>
    internal static InvalidInputException Advising(
        InputProblem problem, string cause, Sentence remedy, params ReadOnlySpan<int> rows) =>
        new(problem, cause, remedy.Spell(null), rows) { Advice = remedy };

    private static string Locate(string cause, ReadOnlySpan<int> rows) =>
        rows.IsEmpty ? cause : $"{cause} (See index {string.Join(", ", rows[..Math.Min(rows.Length, 5)].ToArray())}.)";
}
