using CtsFast.StateSpace;

namespace CtsFast.IO;

/// <summary>
/// An evenly spaced series with its regressors. Where it has any, the rows after the last value are no part of the series: they
/// carry the regressors for a forecast, for as long as each has a value.
/// </summary>
internal sealed class RegressedSeries
{
    public RegressedSeries(CleanRows rows, RowBlock block, NoticeList notices)
    {
        Rows = new EvenSeries(rows, block, notices, out int[] order);
        double[] values = [.. Rows.Values];
        double[][] columns = Array.ConvertAll(block.Numbers[1..], column => Array.ConvertAll(order, row => column[row]));
        bool IsComplete(int t) => Array.TrueForAll(columns, column => !double.IsNaN(column[t]));
        int count = columns.Length == 0 ? values.Length : Array.FindLastIndex(values, double.IsFinite) + 1, end = count, lost = 0;
        while (end < values.Length && IsComplete(end))
            end++;
        for (int t = 0; t < count; t++)
        {
            if (!IsComplete(t) && !double.IsNaN(values[t]))
                (values[t], lost) = (double.NaN, lost + 1);
        }

        if (lost > 0)
        {
            notices.Warn(
                NoteKind.RowsSkipped,
                $"A regressor is empty in {Phrases.Count(lost, "row")}, whose values count as missing. Fill it in to use them.");
        }

        Values = values[..count];
        string NameOf(int j) => rows.Table.Options.Regressors[j] is var asked && asked.All(char.IsAsciiDigit)
            ? rows.Reader.Columns.Regressors[j].Title
            : asked;
        Regressors = [.. columns.Select((column, j) => new Regressor(NameOf(j), DifferencedSeries.Interpolate(column[..end])))];
        Notices = [.. NoticeList.Join(rows.Table.Notices, notices)];
    }

    /// <summary>All the rows, with their times.</summary>
    public EvenSeries Rows { get; }

    public double[] Values { get; }

    public Regressor[] Regressors { get; }

    public Notice[] Notices { get; }

    /// <summary>The steps of a forecast that nobody gave a length: as many as the regressors reach, or else the usual.</summary>
    public int UsualSteps(int usual) => Regressors is [var first, ..] ? first.Values.Length - Values.Length : usual;

    public static RegressedSeries Read(
        Stream stream, string source, SeriesReadOptions options, CancellationToken cancellation)
    {
        using var table = Table.Open(stream, source, options);
        var rows = CleanRows.Read(table, ColumnChoice.ForEvenSeries(table), cancellation);
        return new RegressedSeries(rows, rows.Block, rows.Notices);
    }
}
