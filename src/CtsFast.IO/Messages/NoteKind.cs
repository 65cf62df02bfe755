namespace CtsFast.IO;

/// <summary>The codes of the reader's and a batch's notes and warnings. Programs test for them, so never change one.</summary>
internal enum NoteKind
{
    TableChosen,
    TextPassedOver,
    QuotesRemoved,
    ColumnsChosen,
    ColumnUnused,
    TimesInterpreted,
    PackedTimes,
    DateOrderAssumed,
    DecimalAssumed,
    Percentages,
    MissingCode,
    SuspectedCode,
    RowsSkipped,
    RowsSorted,
    RowsAveraged,
    MixedSeries,
    MissingValuesKept,
    UnevenTimes,
    NoIds,
    Regrouped,
    Resumed,
    RunDropped,
}
