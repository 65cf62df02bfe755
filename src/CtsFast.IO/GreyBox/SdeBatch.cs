using System.IO.Hashing;
using System.Text;
using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>The batch of one grey-box model fitted to each of many data sets: one to a file, or one to an id.</summary>
internal sealed class SdeBatch : BatchWork
{
    private readonly SdeModel _model;
    private readonly SdeOptions _options;
    private readonly SeriesReadOptions _readOptions;
    private readonly BatchNotes _notes;

    public SdeBatch(SdeModel model, SdeOptions options, SeriesReadOptions readOptions, Action<Notice>? notify)
        : base(notify)
    {
        (_model, _readOptions, _notes, Threads) = (model, readOptions, new BatchNotes(notify), options.Threads);
        _options = SdeOptions.Checked(options) with { Threads = 1, Trace = null };
        List<BatchSetting> settings = BatchSettings.Of(readOptions);
        settings.Add(new BatchSetting("the model", Checksum.Text(Hash(model.Text))));
        foreach (SdeParameter parameter in model.Parameters)
            settings.Add($"set {parameter.Name}", parameter.Value);
        settings.Add("robust", options.HuberThreshold);
        settings.Add("penalty", options.BoundsPenalty);
        settings.Add("accuracy", options.IntegrationTolerance);
        settings.Add("tolerance", options.Tolerance);
        settings.Add("max-iterations", options.MaxIterations);
        Settings = settings;
        Columns = ColumnsOf(model);
    }

    public override IReadOnlyList<BatchSetting> Settings { get; }

    public override IReadOnlyList<BatchColumn> Columns { get; }

    public override int? Threads { get; }

    public override bool AreTables(BatchInput input, CancellationToken cancellation) =>
        _readOptions.Id is { } id
            ? !id.Equals("none", StringComparison.OrdinalIgnoreCase)
            : input is { IsListed: false, Files.Count: 1 };

    public override BatchItem ItemOf(BatchSource file) => new Item(file.Name, cancellation =>
    {
        using Stream stream = file.Open();
        ColumnTable table = ReadTable(stream, file.Name, cancellation);
        return table.Sets is [var set]
            ? [SdeDataReader.ToData(_model, table, set)]
            : throw SeveralInOneFile(file, table.IdColumn!);
    });

    /// <summary>
    /// Each table is read whole, so its ids are always gathered. An id in several tables has a data set from each.
    /// </summary>
    public override IEnumerable<BatchItem> Read(IReadOnlyList<BatchSource> tables, bool regroup, CancellationToken cancellation)
    {
        IEnumerable<Item> items = tables.SelectMany(source => ItemsOf(source, isAlone: tables.Count == 1, cancellation));
        return regroup
            ? items.GroupBy(item => item.Id, (id, parts) => new Item(id, stop => [.. parts.SelectMany(part => part.Load(stop))]))
            : items;
    }

    public override void Fit(BatchItem[] group, BatchRows rows, CancellationToken cancellation)
    {
        foreach (BatchItem item in group)
        {
            try
            {
                var fit = SdeFit.Fit(_model, ((Item)item).Load(cancellation), _options, cancellation);
                rows.Add(item.Id, to => SdeFitJson.WriteResults(to, fit));
            }
            catch (Exception failure)
                when (failure is InvalidFileException or IOException or InvalidInputException or ComputationException)
            {
                rows.AddFailure(item.Id, failure);
            }
        }
    }

    private static XxHash64 Hash(string text)
    {
        var hash = new XxHash64();
        hash.Append(Encoding.UTF8.GetBytes(text));
        return hash;
    }

    private static List<BatchColumn> ColumnsOf(SdeModel model)
    {
        var columns = new List<BatchColumn>
        {
            new("n", "n", ColumnType.Count) { IsPlotted = true },
            new("converged", "converged", ColumnType.Boolean),
            new("stopReason", "stopReason", ColumnType.Text),
            new("iterations", "iterations", ColumnType.Count),
            new("nll", "nll"),
            new("objective", "objective"),
            new("aic", "aic"),
            new("bic", "bic"),
            new("warnings", "warnings", ColumnType.Text),
        };
        var titles = new ColumnTitles(BatchColumn.Leading.Concat(columns).Select(column => column.Name));
        foreach (string name in model.Parameters.Where(parameter => parameter.IsEstimated).Select(parameter => parameter.Name))
        {
            columns.Insert(columns.Count - 1, new(titles.Claim(name), $"estimates/{name}") { IsPlotted = true });
            columns.Insert(columns.Count - 1, new(titles.Claim($"{name}Se"), $"standardErrors/{name}"));
        }

        return columns;
    }

    private ColumnTable ReadTable(Stream stream, string name, CancellationToken cancellation)
    {
        using var table = Table.Open(stream, name, _readOptions);
        return SeriesReader.ReadColumns(table, [.. _model.Inputs, .. _model.Outputs], [], forBatch: true, cancellation);
    }

    /// <summary>A table that cannot be read ends the run if it is alone, and is a failed row among others.</summary>
    private List<Item> ItemsOf(BatchSource source, bool isAlone, CancellationToken cancellation)
    {
        try
        {
            using Stream stream = source.OpenTable();
            ColumnTable table = ReadTable(stream, source.Name, cancellation);
            _notes.PassOn(table.Notices.OrderBy(notice => !notice.IsWarning));
            if (table.IdColumn is null)
            {
                _notes.PassOn(new Notice(
                    NoteKind.NoIds, $"{source.Name} is one data set. {ReadOption.Id} names a column that tells several apart."));
            }

            Item ItemOfSet(ColumnSet set) => new(set.Id ?? source.Name, _ => [SdeDataReader.ToData(_model, table, set)]);
            return [.. table.Sets.Select(ItemOfSet)];
        }
        catch (InvalidFileException failure) when (!isAlone)
        {
            return [new Item(source.Name, _ => throw new InvalidFileException(failure.Notice, failure))];
        }
    }

    private sealed class Item(string id, Func<CancellationToken, SdeData[]> load) : BatchItem(id)
    {
        public SdeData[] Load(CancellationToken cancellation) => load(cancellation);
    }
}
