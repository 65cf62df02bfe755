namespace CtsFast.IO;

/// <summary>A series of a batch: still in its file, or read, or unreadable.</summary>
internal sealed class SeriesItem(string id) : BatchItem(id)
{
    public BatchSource? File { get; init; }

    public SourcedSeries? Data { get; init; }

    public Exception? Failure { get; init; }

    /// <summary>One series of the pieces that an id has in several tables.</summary>
    public static SeriesItem Join(List<SeriesItem> items, bool mergeRepeatedTimes)
    {
        if (items.Count == 1 || items.Exists(item => item.Failure is not null))
            return items.Find(item => item.Failure is not null) ?? items[0];

        List<SourcedSeries> pieces = items.ConvertAll(item => item.Data!);
        SourcedSeries first = pieces[0];
        string source = Phrases.List(pieces.ConvertAll(piece => piece.Source), limit: 3);
        bool lacksErrors = first.Series.Errors.IsEmpty;
        if (pieces.Exists(piece => piece.Series.Errors.IsEmpty != lacksErrors || piece.Axis.IsDates != first.Axis.IsDates))
        {
            string message = $"{source}: only some have errors or dates for this id. Give all the tables the same columns.";
            return new SeriesItem(items[0].Id) { Failure = new InvalidFileException(FileProblem.NoColumn, message) };
        }

        var series = new TimeSeries(
            [.. pieces.SelectMany(piece => piece.Series.Times)],
            [.. pieces.SelectMany(piece => piece.Series.Values)],
            [.. pieces.SelectMany(piece => piece.Series.Errors)],
            [.. pieces.SelectMany(piece => piece.Series.BandIndices.Select(band => piece.Series.BandNames[band]))]);
        int[] lines = [.. pieces.SelectMany(piece => Enumerable.Range(0, piece.Series.Count).Select(piece.LineOf))];
        var places = new SourceLines(source, lines, "line");
        series = mergeRepeatedTimes ? series.MergeRepeatedTimes() : series;
        return new SeriesItem(items[0].Id)
        {
            Data = new SourcedSeries(series, places, first.TimeColumn, first.ValueColumn, first.ErrorColumn)
            {
                Axis = first.Axis,
                Skipped = [.. pieces.SelectMany(piece => piece.Skipped)],
                Notices = [.. pieces.SelectMany(piece => piece.Notices).DistinctBy(notice => notice.Message)],
            },
        };
    }
}
