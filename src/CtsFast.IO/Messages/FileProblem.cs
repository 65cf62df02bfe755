namespace CtsFast.IO;

/// <summary>The codes of an <see cref="InvalidFileException"/>. Programs test for these names, so never change one.</summary>
internal enum FileProblem
{
    Unreadable,
    NotFound,
    NotPermitted,
    NotWritten,
    UnknownFormat,
    NewerFormat,
    Damaged,
    OverLimit,
    NoTable,
    AmbiguousTable,
    NoColumn,
    AmbiguousColumn,
    AmbiguousDates,
    AmbiguousDecimal,
    BadRow,
    TooFewPoints,
    SeveralSeries,
    InvalidOption,
    InvalidContent,
    CannotResume,
    CannotMerge,
}
