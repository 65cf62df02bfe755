using CtsFast.StateSpace;

namespace CtsFast.IO;

/// <summary>The batch of ARIMA fits, of one model or of one chosen for each series. Each table is read whole.</summary>
internal sealed class ArimaBatch : BatchWork
{
    private readonly ArimaOptions _options;
    private readonly AutoArimaOptions? _auto;
    private readonly SeriesReadOptions _readOptions;
    private readonly BatchNotes _notes;
    private readonly int _steps;

    /// <param name="options">The model, less its regressors.</param>
    /// <param name="auto">How to choose a model in place of that; null not to.</param>
    /// <param name="steps">How many steps to forecast.</param>
    /// <param name="readOptions">How to read the tables, and the columns of the regressors.</param>
    /// <param name="threads">Null for one a core.</param>
    /// <param name="notify">Receives the notes.</param>
    public ArimaBatch(
        ArimaOptions options,
        AutoArimaOptions? auto,
        int steps,
        SeriesReadOptions readOptions,
        int? threads,
        Action<Notice>? notify)
        : base(notify)
    {
        (_options, _auto, _steps) = (options, auto, steps);
        (_readOptions, Threads, _notes) = (readOptions, threads, new BatchNotes(notify));
        var shape = new ArimaShape(auto is null ? options with { Period = options.Period ?? 1 } : OrderSearch.Largest);
        List<string> names = [.. Enumerable.Range(0, shape.Count).Select(shape.Name)];
        if (shape.HasMean)
            names.Add("intercept");
        if (auto is not null || options.Drift)
            names.Add("drift");
        names.AddRange(readOptions.Regressors);
        ParameterRule.Check(options.Rules, auto is null ? names : readOptions.Regressors);
        Columns = ColumnsOf(names, steps);

        List<BatchSetting> settings = BatchSettings.Of(readOptions);
        settings.Add("arima", auto is null ? options.Order : "auto");
        settings.Add("seasonal", options.Seasonal);
        settings.Add("period", options.Period);
        settings.Add("no-intercept", !options.IncludeMean);
        settings.Add("drift", options.Drift);
        settings.Add("criterion", auto?.Criterion);
        foreach (string option in (string[])["fix", "bounds", "prior"])
            settings.Add(option, string.Join('\n', options.Rules.Where(rule => rule.Option == option)));
        settings.Add("max-iterations", options.MaxIterations);
        settings.Add("steps", steps);
        Settings = settings;
    }

    public override IReadOnlyList<BatchSetting> Settings { get; }

    public override IReadOnlyList<BatchColumn> Columns { get; }

    public override int? Threads { get; }

    public override bool AreTables(BatchInput input, CancellationToken cancellation) =>
        _readOptions.Id is { } id ? !ColumnFinder.IsNone(id) : input is { IsListed: false, Files.Count: 1 };

    public override BatchItem ItemOf(BatchSource file) => new Item(file.Name, cancellation =>
    {
        using Stream stream = file.Open();
        var (items, idColumn) = ReadTable(stream, file.Name, cancellation);
        return items is [var only] ? only.Load(cancellation) : throw SeveralInOneFile(file, idColumn);
    });

    public override IEnumerable<BatchItem> Read(IReadOnlyList<BatchSource> tables, bool regroup, CancellationToken cancellation)
    {
        IEnumerable<Item> items = tables.SelectMany(source => ItemsOf(source, isAlone: tables.Count == 1, cancellation));
        return regroup
            ? items.GroupBy(item => item.Id, (id, parts) => parts.Count() == 1 ? parts.First() : Scattered(id))
            : items;
    }

    public override void Fit(BatchItem[] group, BatchRows rows, CancellationToken cancellation)
    {
        foreach (BatchItem item in group)
        {
            try
            {
                RegressedSeries data = ((Item)item).Load(cancellation);
                int? period = _options.Period ?? (_auto is null && _options.Seasonal == default ? null : data.Rows.StepsInYear);
                ArimaFit fit = _auto is null
                    ? ArimaFit.Fit(data.Values, _options with { Regressors = data.Regressors, Period = period }, cancellation)
                    : AutoArima.Fit(
                        data.Values, _auto with { Regressors = data.Regressors, Period = period }, cancellation).Best;
                OutputEstimates? forecast = _steps > 0 ? fit.Forecast(_steps, cancellation) : null;
                rows.Add(item.Id, to => Describe(to, fit, forecast, data));
            }
            catch (Exception failure)
                when (failure is InvalidFileException or IOException or InvalidInputException or ComputationException)
            {
                rows.AddFailure(item.Id, failure);
            }
        }
    }

    private static Item Scattered(string id) => new(id, _ => throw new InvalidFileException(
        FileProblem.SeveralSeries, "The rows of this id lie in several tables. Put each series in one table."));

    private static List<BatchColumn> ColumnsOf(List<string> coefficients, int steps)
    {
        List<BatchColumn> columns =
        [
            new("n", "n", ColumnType.Count) { IsPlotted = true },
            .. "pdq".Select((letter, i) => new BatchColumn($"{letter}", $"order/{i}", ColumnType.Count)),
            .. "PDQ".Select((letter, i) => new BatchColumn($"seasonal{letter}", $"seasonal/{i}", ColumnType.Count)),
            new("period", "period", ColumnType.Count),
            new("converged", "converged", ColumnType.Boolean),
            new("stopReason", "stopReason", ColumnType.Text),
            new("iterations", "iterations", ColumnType.Count),
            .. ((string[])["logLikelihood", "aic", "aicc", "bic"]).Select(name => new BatchColumn(name, name)),
            new("sigma2", "sigma2") { IsPlotted = true },
            new("warnings", "warnings", ColumnType.Text),
            new("notes", "notes", ColumnType.Text),
        ];
        var titles = new ColumnTitles(BatchColumn.Leading.Concat(columns).Select(column => column.Name));
        void Insert(string name, string path, bool isPlotted = false) =>
            columns.Insert(columns.Count - 2, new(titles.Claim(name), path) { IsPlotted = isPlotted });
        foreach (string name in coefficients)
        {
            Insert(name, $"coefficients/{name}", isPlotted: true);
            Insert($"{name}Se", $"standardErrors/{name}");
        }

        for (int step = 0; step < steps; step++)
        {
            Insert($"forecast{step + 1}", $"forecast/mean/{step}");
            Insert($"forecast{step + 1}Se", $"forecast/se/{step}");
        }

        return columns;
    }

    private void Describe(ResultWriter to, ArimaFit fit, OutputEstimates? forecast, RegressedSeries data)
    {
        DiscreteFitJson.Write(to, fit);
        if (forecast is not null)
        {
            to.Key("forecast"u8).StartObject();
            to.Key("time"u8).Numbers(
                [.. Enumerable.Range(data.Values.Length, _steps).Select(t => data.Rows.Axis.FromEngine(data.Rows.TimeAt(t)))]);
            DiscreteFitJson.WriteForecast(to, forecast);
            to.EndObject();
        }

        to.Key("notes"u8).Texts([.. data.Notices.Where(notice => notice.IsWarning).Select(notice => notice.ToString(Spelling))]);
    }

    /// <summary>A bad row spoils only the series of its id.</summary>
    private (List<Item> Items, string IdColumn) ReadTable(Stream stream, string name, CancellationToken cancellation)
    {
        using var table = Table.Open(stream, name, _readOptions);
        var columns = ColumnChoice.ForEvenSeries(table, many: true);
        var reader = new RowReader(table, columns);
        RowBlock block = reader.NewBlock();
        reader.ReadAllSeries(block, cancellation);
        var rows = new CleanRows(reader, block, keepsFaults: true);
        List<Item> items = [];
        foreach (RowBlock part in reader.Ids is null ? [block] : block.SplitById(reader.Ids.Labels))
        {
            Notice? fault = part.Faults.GetValueOrDefault(0) ?? rows.FaultOf(part);
            RegressedSeries? series = fault is null ? new RegressedSeries(rows, part, new NoticeList()) : null;
            items.Add(new Item(part.Id ?? name, _ => series ?? throw new InvalidFileException(fault!)));
        }

        _notes.PassOn(NoticeList.Join(table.Notices, rows.Notices));
        return (items, ColumnChoice.Titles(columns.Id));
    }

    /// <summary>A table that cannot be read ends the run if it is alone, and is a failed row among others.</summary>
    private List<Item> ItemsOf(BatchSource source, bool isAlone, CancellationToken cancellation)
    {
        try
        {
            using Stream stream = source.OpenTable();
            var (items, idColumn) = ReadTable(stream, source.Name, cancellation);
            if (idColumn.Length == 0)
            {
                _notes.PassOn(new Notice(
                    NoteKind.NoIds,
                    $"{source.Name} has no column of ids, and is one series. {ReadOption.Id} names such a column."));
            }

            return items;
        }
        catch (InvalidFileException failure) when (!isAlone)
        {
            return [new Item(source.Name, _ => throw new InvalidFileException(failure.Notice, failure))];
        }
    }

    private sealed class Item(string id, Func<CancellationToken, RegressedSeries> load) : BatchItem(id)
    {
        public RegressedSeries Load(CancellationToken cancellation) => load(cancellation);
    }
}
