using CtsFast.Batch;

namespace CtsFast.IO;

/// <summary>The batch of CAR and CARMA fits.</summary>
internal sealed class ProcessBatch : BatchWork
{
    private readonly FitOptions _options;
    private readonly SeriesItems _tables;

    public ProcessBatch(FitOptions options, SeriesReadOptions readOptions, Action<Notice>? notify)
        : base(notify)
    {
        _options = BatchFit.Prepare(options);
        _tables = new SeriesItems(readOptions, notify);
        Settings = [.. BatchSettings.Of(options), .. BatchSettings.Of(readOptions)];
        Columns = ProcessColumns.For(options, hasBands: readOptions.Band is not null);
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
        BatchResult<SeriesItem>[] results = BatchFit.FitGroup(readable, item => item.Data!.Series, _options, cancellation);
        int next = 0;
        foreach (SeriesItem item in items)
        {
            if (item.Data is not { } data)
            {
                rows.AddFailure(item.Id, item.Failure!);
                continue;
            }

            BatchResult<SeriesItem> result = results[next++];
            if (result.Fit is { } fit)
                rows.Add(item.Id, to => Describe(to, fit, data));
            else if (result.Failure is InvalidInputException fault)
                rows.AddFailure(item.Id, fault, Explain(fault, fault.Rows.IsEmpty ? null : data));
            else
                rows.AddFailure(item.Id, result.Failure!);
        }
    }

    private void Describe(ResultWriter to, ProcessFit fit, SourcedSeries data)
    {
        FitJson.WriteProperties(to, fit, data);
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
