namespace CtsFast.IO;

/// <summary>One series of a long table, or the reason why it could not be read. Immutable.</summary>
public sealed class SeriesEntry
{
    internal SeriesEntry(string? id, SourcedSeries? data, Notice? failure, bool isRepeat)
    {
        Id = id;
        Data = data;
        Failure = failure;
        IsRepeat = isRepeat;
    }

    /// <summary>The id; null if the table has no column of ids, and so is one series.</summary>
    public string? Id { get; }

    /// <summary>The series; null if it could not be read.</summary>
    public SourcedSeries? Data { get; }

    /// <summary>The place, the cause and the remedy, if it could not be read.</summary>
    public string? FailureMessage => Failure?.Message;

    /// <summary>The same, with its code and the option that it concerns.</summary>
    public Notice? Failure { get; }

    /// <summary>
    /// Whether an earlier entry had this id too. The table is then not grouped by id, both entries hold only part of
    /// the series, and it has to be opened again and gathered.
    /// </summary>
    public bool IsRepeat { get; }

    /// <summary>The series, in the form that <see cref="Batch.BatchFit"/> asks of an item.</summary>
    /// <exception cref="InvalidFileException">It could not be read, or is a <see cref="IsRepeat">repeat</see>.</exception>
    public TimeSeries GetSeries() => IsRepeat
        ? throw new InvalidFileException(
            FileProblem.SeveralSeries, $"The rows of {Phrases.Quote(Id!)} lie apart. Read the table again, with gather: true.")
        : Data?.Series ?? throw new InvalidFileException(Failure!);
}
