namespace CtsFast.IO;

/// <summary>Makes a checked, sorted series of clean rows.</summary>
internal static class SeriesBuilder
{
    /// <summary>With <paramref name="isWholeTable"/>, the table's own notes come before those of the series.</summary>
    public static SourcedSeries Build(CleanRows rows, bool isWholeTable)
    {
        (Table table, ColumnChoice columns, RowBlock block) = (rows.Table, rows.Reader.Columns, rows.Block);
        var lines = new SourceLines(table.Source, block.Lines.AsSpan(0, block.Count).ToArray(), table.RowNoun);
        TimeSeries series = Create(rows.Reader, block, rows.HasErrors, lines);
        if (columns.Regressors.Length > 0)
            series = series.WithRegressors(rows.Regressors());
        if (series.WasReordered)
            rows.NoteSorted();

        TimeSeries merged = table.Options.MergeRepeatedTimes ? series.MergeRepeatedTimes() : series;
        if (merged.Count < series.Count)
        {
            rows.Notices.Note(
                NoteKind.RowsAveraged,
                $"Averaged the rows that share a time, which leaves {Phrases.Count(merged.Count, "point")}.");
        }

        string? errorColumn = rows.HasErrors ? columns.Error!.Title : null;
        return new SourcedSeries(merged, lines, columns.TimeTitle, columns.Numbers[0].Title, errorColumn)
        {
            Axis = rows.Axis,
            Format = table.Format,
            BandColumn = columns.Band?.Title,
            AllColumns = table.Layout.Names,
            Skipped = rows.Skipped,
            Notices = NoticeList.Join(isWholeTable ? table.Notices : null, rows.Notices),
        };
    }

    private static TimeSeries Create(RowReader reader, RowBlock block, bool hasErrors, SourceLines lines)
    {
        int count = block.Count;
        string[] bands = reader.Bands is null ? [] : new string[count];
        for (int i = 0; i < bands.Length; i++)
            bands[i] = reader.Bands!.Labels[block.Bands[i]];

        try
        {
            ReadOnlySpan<double> errors = hasErrors ? block.Numbers[1].AsSpan(0, count) : [];
            return new TimeSeries(block.Times.AsSpan(0, count), block.Numbers[0].AsSpan(0, count), errors, bands);
        }
        catch (InvalidInputException fault)
        {
            var refusal = InvalidFileException.At(lines.Locate(fault), fault);
            throw fault.Problem == InputProblem.NegativeError
                ? refusal.Adding($" {ReadOption.NoErrors} ignores the column.")
                : refusal;
        }
    }
}
