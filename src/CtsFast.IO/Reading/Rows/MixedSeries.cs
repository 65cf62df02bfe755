namespace CtsFast.IO;

/// <summary>What is said of a table whose rows belong to several series, where one was asked for.</summary>
internal static class MixedSeries
{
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

    /// <summary>The note on a column that is not in use, and has turned out to hold several labels.</summary>
    public static Sentence Doubt(LabelCells watched, TableUse use)
    {
        ColumnProfile column = watched.Column;
        string name = column.Name.Length > 0 ? column.Name : $"{column.Index + 1}";
        string labels = Phrases.List(watched.Labels.ConvertAll(Phrases.Quote), limit: 5);
        Sentence other = use == TableUse.DataSets ? Sentence.Of($", or make each a data set with {ReadOption.Id.Is(name)}")
            : ColumnNames.IsBand(column.Key) ? Sentence.Of($", or fit them together with {ReadOption.Band.Is(name)}")
            : "";
        return $"The rows mix several values of {column.Description}: {labels}. If these are different series, " +
            $"keep one with {ReadOption.Keeping($"{name}={watched.Labels[0]}")}{other}.";
    }
}
