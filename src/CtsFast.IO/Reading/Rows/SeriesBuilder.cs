namespace CtsFast.IO;

/// <summary>Makes a checked, sorted series of the rows in a block.</summary>
internal static class SeriesBuilder
{
    /// <summary>With <paramref name="isWholeTable"/>, the table's own notes come before those of the series.</summary>
    public static SourcedSeries Build(RowReader reader, RowBlock block, bool isWholeTable)
    {
        Table table = reader.Table;
        List<ColumnProfile> numbers = reader.Columns.Numbers;
        var cleaner = new RowCleaner(reader, block);
        cleaner.BlankTimeCodes();
        TimeAxis axis = reader.SettleTimes(block);
        int values = cleaner.BlankCodes(0);
        bool hasErrors = numbers.Count > 1 && KeepsErrors(reader, cleaner, values);
        cleaner.DropIncomplete(hasErrors ? 2 : 1);
        if (block.Count == 0)
            throw cleaner.NothingLeft();

        var lines = new SourceLines(table.Source, block.Lines.AsSpan(0, block.Count).ToArray(), table.RowNoun);
        TimeSeries series = Create(reader, block, hasErrors, lines);
        if (series.WasReordered)
            cleaner.NoteSorted();

        TimeSeries merged = table.Options.MergeRepeatedTimes ? series.MergeRepeatedTimes() : series;
        if (merged.Count < series.Count)
        {
            cleaner.Notices.Note(
                NoteKind.RowsAveraged,
                $"Averaged the rows that share a time, which leaves {Phrases.Count(merged.Count, "point")}.");
        }

        return new SourcedSeries(merged, lines, reader.Columns.TimeTitle, numbers[0].Title, hasErrors ? numbers[1].Title : null)
        {
            Axis = axis,
            Format = table.Format,
            BandColumn = reader.Columns.Band?.Title,
            AllColumns = table.Layout.Names,
            Skipped = cleaner.Skipped,
            Notices = NoticeList.Join(isWholeTable ? table.Notices : null, cleaner.Notices),
        };
    }

    /// <summary>Refuses a table with several ids, for a reading of one series.</summary>
    public static void RequireOneId(RowReader reader)
    {
        if (reader.Ids is not { Labels.Count: > 1 } ids)
            return;

        ColumnProfile[] columns = reader.Columns.Id;
        string[] parts = ids.Labels[0].Split('/', columns.Length);
        var conditions = new List<Sentence>();
        for (int i = 0; i < columns.Length; i++)
        {
            string name = columns[i].Name == "" ? $"{columns[i].Index + 1}" : columns[i].Name;
            conditions.Add($"{ReadOption.Keeping($"{name}={parts[i]}")}");
        }

        throw new InvalidFileException(
            FileProblem.SeveralSeries,
            $"{reader.Table.Source} holds {ids.Labels.Count} series: " +
            $"{Phrases.List(ids.Labels.ConvertAll(Phrases.Quote), limit: 5)}. " +
            $"Choose one, as with {Sentence.Join(" ", conditions)}, or fit them all with batch.");
    }

    /// <summary>Errors that nobody asked for must not cost most of the rows, and an empty column is no errors at all.</summary>
    private static bool KeepsErrors(RowReader reader, RowCleaner cleaner, int values)
    {
        int errors = cleaner.BlankCodes(1, warns: false);
        if (values == 0 || (errors > 0 && (reader.Table.Options.Error is not null || 2 * errors >= values)))
            return true;

        string column = reader.Columns.Numbers[1].Description;
        cleaner.Notices.Note(NoteKind.ColumnUnused, errors == 0
            ? $"No errors are used, as {column} is empty."
            : Sentence.Of(
                $"No errors are used, as {column} is mostly empty. " +
                $"Naming it with {ReadOption.Error} keeps only the rows that have one."));
        return false;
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
