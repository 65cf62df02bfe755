using CtsFast.Batch;

namespace CtsFast.IO;

/// <summary>The batch of CAR and CARMA fits, with their posteriors if those are asked for.</summary>
internal sealed class ProcessBatch : BatchWork
{
    private readonly FitOptions _options;
    private readonly PosteriorOptions? _sampling;
    private readonly SeriesItems _tables;

    public ProcessBatch(
        FitOptions options, SeriesReadOptions readOptions, Action<Notice>? notify, PosteriorOptions? sampling = null)
        : base(notify)
    {
        _options = BatchFit.Prepare(options);
        (_sampling = sampling)?.Check();
        _tables = new SeriesItems(readOptions, notify);
        Settings = [.. BatchSettings.Of(options), .. BatchSettings.Of(sampling), .. BatchSettings.Of(readOptions)];
        Columns = MeanColumns.For(options, readOptions, hasPosterior: sampling is not null);
    }

    public override IReadOnlyList<BatchSetting> Settings { get; }

    public override IReadOnlyList<BatchColumn> Columns { get; }

    public override int? Threads => _options.Threads;

    /// <summary>
    /// Words a failed row, given its series if particular lines are at fault. A front may add advice of its own.
    /// </summary>
    public Func<InvalidInputException, SourcedSeries?, string> Explain { get; init; } =
        (fault, data) => data is null ? fault.Message : $"{data.Lines.Locate(fault)}: {fault.Cause} {fault.Remedy}";

    public override bool AreTables(BatchInput input, CancellationToken cancellation) => _tables.AreTables(input, cancellation);

    public override BatchItem ItemOf(BatchSource file) => new SeriesItem(file.Name) { File = file };

    public override IEnumerable<BatchItem> Read(
        IReadOnlyList<BatchSource> tables, bool regroup, CancellationToken cancellation) =>
        _tables.Read(tables, regroup, cancellation);

    public override void Fit(BatchItem[] group, BatchRows rows, CancellationToken cancellation)
    {
        SeriesItem[] items = Array.ConvertAll(group, item => Load((SeriesItem)item, cancellation));
        SeriesItem[] readable = Array.FindAll(items, item => item.Data is not null);
        BatchResult<SeriesItem>[] results =
            _sampling is null ? BatchFit.FitGroup(readable, item => item.Data!.Series, _options, cancellation) : [];
        int next = 0;
        foreach (SeriesItem item in items)
        {
            if (item.Data is not { } data)
            {
                rows.AddFailure(item.Id, item.Failure!);
                continue;
            }

            if (_sampling is not null)
                Sample(item.Id, data, rows, cancellation);
            else if (results[next++] is { Fit: { } fit })
                rows.Add(item.Id, to => Describe(to, fit, data));
            else
                AddFailure(item.Id, results[next - 1].Failure!, data, rows);
        }
    }

    /// <summary>
    /// One series fills the lanes with its own chains. All take the same seed, so a row is that of a run alone.
    /// </summary>
    private void Sample(string id, SourcedSeries data, BatchRows rows, CancellationToken cancellation)
    {
        try
        {
            var posterior = ProcessPosterior.Sample(data.Series, _options with { Threads = 1 }, _sampling, cancellation);
            EngineMetrics.CountBatchSeries(fitted: true);
            rows.Add(id, to => Describe(to, posterior, data));
        }
        catch (Exception failure) when (failure is InvalidInputException or ComputationException)
        {
            EngineMetrics.CountBatchSeries(fitted: false);
            AddFailure(id, failure, data, rows);
        }
    }

    private void AddFailure(string id, Exception failure, SourcedSeries data, BatchRows rows)
    {
        if (failure is InvalidInputException fault)
            rows.AddFailure(id, fault, Explain(fault, fault.Rows.IsEmpty ? null : data));
        else
            rows.AddFailure(id, failure);
    }

    private void Describe(ResultWriter to, ProcessPosterior posterior, SourcedSeries data)
    {
        FitJson.WriteProperties(to, posterior, data, Spelling, isRow: true);

        // The names of the bands are not known when the columns are made, so one cell holds all of theirs.
        if (!data.Series.BandNames.IsEmpty)
        {
            to.Key("bandParameters"u8).Nested(bands =>
            {
                bands.StartObject();
                PosteriorJson.WriteSummaries(bands, posterior.Parameters.Where(parameter => parameter.Name.EndsWith(']')));
                bands.EndObject();
            });
        }

        DescribeReading(to, data);
    }

    private void Describe(ResultWriter to, ProcessFit fit, SourcedSeries data)
    {
        FitJson.WriteProperties(to, fit, data, isRow: true);
        DescribeReading(to, data);
    }

    private void DescribeReading(ResultWriter to, SourcedSeries data)
    {
        to.Key("skipped"u8).Count(data.Skipped.Count == 0 ? 0 : data.SkippedRows);
        to.Key("notes"u8).Texts(data.Notices.IsEmpty ? [] : WarningsFirst(data));
    }

    private string[] WarningsFirst(SourcedSeries data) =>
        [.. data.Notices.OrderBy(notice => !notice.IsWarning).Select(notice => notice.ToString(Spelling))];

    private SeriesItem Load(SeriesItem item, CancellationToken cancellation)
    {
        if (item.File is not { } file)
            return item;

        try
        {
            return new SeriesItem(item.Id) { Data = _tables.ReadOne(file, cancellation) };
        }
        catch (Exception failure) when (failure is InvalidFileException or IOException)
        {
            return new SeriesItem(item.Id) { Failure = failure };
        }
    }
}
