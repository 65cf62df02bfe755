using System.Globalization;

namespace CtsFast.IO;

/// <summary>Replaces the codes for missing values in a block by NaN, and says which it found or suspects.</summary>
internal sealed class CodeBlanker(RowReader reader, RowBlock block, NoticeList notices)
{
    private const int CodesShown = 7;

    /// <summary>Replaces codes in a column of numbers by NaN, and gives the number of values left.</summary>
    public int BlankCodes(int column, bool warns = true)
    {
        Span<double> values = block.Numbers[column].AsSpan(0, block.Count);
        MissingCodes missing = reader.Table.MissingIn(reader.Columns.Numbers[column]);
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
            notices.Warn(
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
        if (reader.Columns.Time is not [{ IsNumeric: true } column] || !Extent.AnyNotAbove(times, -999))
            return;

        var rest = Extent.Of(times, time => time is -999 or -9999 or -99999);
        bool keepsCodes = reader.Table.Missing.KeepsWellKnown;
        bool IsFar(double time) => !keepsCodes && (rest.Lowest >= 0 || time < rest.Lowest - (2 * rest.Range));
        NoteCodes(Blank(times, time => time is -999 or -9999 or -99999 && rest.Count > 1 && IsFar(time), isValue: false), column);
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

            if (values[row] != last && codes.Count < CodesShown)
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
            notices.Note(
                NoteKind.MissingCode,
                $"Took {code}, far from the rest of {column.Description}, as a missing-value code. " +
                $"{ReadOption.MissingCode("none")} keeps it.");
        }
    }
}
