using System.Globalization;

namespace CtsFast.IO;

/// <summary>Finds the codes for missing values in a block, drops the rows that cannot be used, and says what it did.</summary>
internal sealed class RowCleaner(RowReader reader, RowBlock block)
{
    private const int LinesShown = 7;

    private static readonly string[] Reasons =
        ["", "no time", "no value", "an upper or lower limit", "a missing-value code", "no error"];

    private readonly Table _table = reader.Table;

    public NoticeList Notices { get; init; } = new();

    public List<SkippedRows> Skipped { get; } = [];

    /// <summary>Replaces codes in a column of numbers by NaN, and gives the number of values left.</summary>
    public int BlankCodes(int column, bool warns = true)
    {
        Span<double> values = block.Numbers[column].AsSpan(0, block.Count);
        MissingCodes missing = _table.MissingIn(reader.Columns.Numbers[column]);
        if (missing.HasNumbers)
            Blank(values, missing.IsDeclared, column == 0);

        var extent = Extent.Of(values);
        if (missing.FindUndeclared(values, extent) is { } isCode)
        {
            NoteCodes(Blank(values, isCode, column == 0), reader.Columns.Numbers[column]);
            extent = Extent.Of(values);
        }

        if (warns && missing.FindSuspect(values, extent) is var suspect and not double.NaN)
        {
            string code = suspect.ToString(CultureInfo.InvariantCulture);
            Notices.Warn(
                NoteKind.SuspectedCode,
                $"{code} occurs {values.Count(suspect)} times in {reader.Columns.Numbers[column].Description}, " +
                $"apart from all other values. If it stands for a missing value, add {ReadOption.MissingCode(code)}.");
        }

        return extent.Count;
    }

    /// <summary>A time may pass through any number, so it is a code only if well known and far from the others.</summary>
    public void BlankTimeCodes()
    {
        Span<double> times = block.Times.AsSpan(0, block.Count);
        if (reader.Columns.Time is not [{ IsNumeric: true } column] || !AnyNotAbove(times, -999))
            return;

        var rest = Extent.Of(times, time => time is -999 or -9999 or -99999);
        bool IsFar(double time) => !_table.Missing.KeepsWellKnown && (rest.Lowest >= 0 || time < rest.Lowest - (2 * rest.Range));
        NoteCodes(Blank(times, time => time is -999 or -9999 or -99999 && rest.Count > 1 && IsFar(time), isValue: false), column);
    }

    /// <summary>Drops the rows that lack a time or one of the first <paramref name="required"/> numbers.</summary>
    public void DropIncomplete(int required)
    {
        int count = block.Count;
        bool hasGaps = AnyNotAbove(block.Times.AsSpan(0, count), double.NegativeInfinity);
        for (int i = 0; i < required; i++)
            hasGaps |= AnyNotAbove(block.Numbers[i].AsSpan(0, count), double.NegativeInfinity);

        if (!hasGaps)
            return;

        int[] counts = new int[Reasons.Length];
        var lines = new List<int>?[Reasons.Length];
        block.Count = 0;
        for (int row = 0; row < count; row++)
        {
            int reason = (int)Reason(row, required);
            if (reason == 0)
            {
                block.Append(block, row);
            }
            else if (counts[reason]++ < LinesShown)
            {
                (lines[reason] ??= []).Add(block.Lines[row]);
            }
        }

        for (int reason = 1; reason < Reasons.Length; reason++)
        {
            if (lines[reason] is not { } shown)
                continue;

            Sentence remedy = reason == (int)SkipReason.NoError ? Sentence.Of($" {ReadOption.NoErrors} keeps them.") : "";
            string place = Phrases.Lines(shown, _table.RowNoun, counts[reason]);
            Skipped.Add(new SkippedRows(Reasons[reason], counts[reason]));
            Notices.Note(
                NoteKind.RowsSkipped, $"Skipped {Phrases.Count(counts[reason], "row")} with {Reasons[reason]}: {place}.{remedy}");
        }
    }

    public InvalidFileException NothingLeft()
    {
        List<string> skipped = Skipped.ConvertAll(rows => $"{Phrases.Count(rows.Count, "row")} with {rows.Reason}");
        string reason = skipped.Count > 0 ? $" ({Phrases.List(skipped)})" : "";
        Sentence remedy = _table.Conditions.Count > 0 && skipped.Count == 0
            ? Sentence.Of($"Check {ReadOption.Where}. {string.Join(' ', _table.Conditions.ConvertAll(each => each.Hint()))}")
            : Sentence.Of($"Check the file, and {ReadOption.PointColumns}.");
        return new InvalidFileException(
            FileProblem.TooFewPoints, $"{_table.Source}: too few points, as there is no usable row{reason}. {remedy}");
    }

    /// <summary>Refuses an infinite number, for the readings that do not go through a <see cref="TimeSeries"/>.</summary>
    public void RequireFinite()
    {
        foreach (double[] column in (double[][])[block.Times, .. block.Numbers])
        {
            int row = column.AsSpan(0, block.Count).IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
            if (row >= 0)
            {
                throw new InvalidFileException(
                    FileProblem.BadRow,
                    $"{_table.Place(block.Lines[row])}: a number is not finite. Correct it, or write NA.");
            }
        }
    }

    /// <summary>The rows in order of time, with ties in the order of the file.</summary>
    public int[] TimeOrder()
    {
        int[] order = new int[block.Count];
        bool sorted = true;
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
            sorted &= i == 0 || block.Times[i - 1] <= block.Times[i];
        }

        if (!sorted)
        {
            Array.Sort(order, (a, b) => block.Times[a] == block.Times[b] ? a - b : block.Times[a].CompareTo(block.Times[b]));
            NoteSorted();
        }

        return order;
    }

    public void NoteSorted() => Notices.NoteOnce(NoteKind.RowsSorted, _table.Options.Ages
        ? "The rows were sorted from the oldest to the youngest."
        : "The rows were not in rising order of time, and were sorted.");

    /// <summary>Whether any value is NaN, or at or below a bound.</summary>
    private static bool AnyNotAbove(ReadOnlySpan<double> values, double bound)
    {
        foreach (double value in values)
        {
            if (!(value > bound))
                return true;
        }

        return false;
    }

    private SkipReason Reason(int row, int required)
    {
        if (double.IsNaN(block.Times[row]))
            return SkipReason.NoTime;

        if (required > 0 && block.Reasons[row] != SkipReason.None)
            return block.Reasons[row];

        return required > 1 && double.IsNaN(block.Numbers[1][row]) ? SkipReason.NoError : SkipReason.None;
    }

    /// <summary>Gives the first few codes that it met.</summary>
    private List<string> Blank(Span<double> values, Predicate<double> isCode, bool isValue)
    {
        var codes = new List<string>();
        double last = double.NaN;
        for (int row = 0; row < values.Length; row++)
        {
            if (!isCode(values[row]))
                continue;

            if (values[row] != last && codes.Count < LinesShown)
            {
                last = values[row];
                string code = last.ToString("g7", CultureInfo.InvariantCulture);
                codes.AddRange(codes.Contains(code) ? [] : [code]);
            }

            values[row] = double.NaN;
            block.Reasons[row] = isValue ? SkipReason.Code : block.Reasons[row];
        }

        return codes;
    }

    private void NoteCodes(List<string> codes, ColumnProfile column)
    {
        foreach (string code in codes)
        {
            Notices.Note(
                NoteKind.MissingCode,
                $"Took {code}, far from the rest of {column.Description}, as a missing-value code. " +
                $"{ReadOption.MissingCode("none")} keeps it.");
        }
    }
}
