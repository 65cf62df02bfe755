using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>A table's times in the order of its rows, with any errors and bands. It needs no values.</summary>
internal sealed record ListedTimes(TimeAxis Axis, double[] Times, double[] Errors, string[] Bands, ImmutableArray<Notice> Notices)
{
    public Regressor[] Regressors { get; private init; } = [];

    /// <summary>
    /// Reads a seekable stream. The options may have been meant for another table, so one that names a column that this table
    /// lacks is passed over if <paramref name="optionsAreShared"/>.
    /// </summary>
    public static ListedTimes Read(
        Stream stream, string source, SeriesReadOptions options, bool optionsAreShared, CancellationToken cancellation)
    {
        string? errorColumn;
        using (var probe = Table.Open(stream, source, options with { Where = [] }))
        {
            options = optionsAreShared ? Applicable(probe, options) : options;
        }

        stream.Position = 0;
        using (var probe = Table.Open(stream, source, options))
        {
            errorColumn = ErrorColumn(probe);
        }

        stream.Position = 0;
        using var table = Table.Open(stream, source, options);
        ColumnProfile? error = errorColumn is null ? null : table.Find(errorColumn, ReadOption.Error);
        var rows = CleanRows.Read(table, ColumnChoice.ForTimes(table, error), cancellation);
        (RowReader reader, RowBlock block) = (rows.Reader, rows.Block);
        double[] errors = rows.HasErrors ? Array.ConvertAll(block.Numbers[0][..block.Count], e => double.IsNaN(e) ? 0 : e) : [];
        string[] bands = reader.Bands is { } labels ? Array.ConvertAll(block.Bands[..block.Count], i => labels.Labels[i]) : [];
        ImmutableArray<Notice> notices = NoticeList.Join(table.Notices, rows.Notices);
        return new ListedTimes(rows.Axis, block.Times[..block.Count], errors, bands, notices) { Regressors = rows.Regressors() };
    }

    private static SeriesReadOptions Applicable(Table table, SeriesReadOptions options)
    {
        bool Has(string names) => Array.TrueForAll(names.Split(','), name => table.TryFind(name) is not null);
        string? Kept(string? names) =>
            names is null || names.Equals("none", StringComparison.OrdinalIgnoreCase) || Has(names) ? names : null;
        return options with
        {
            Time = Kept(options.Time),
            Value = Kept(options.Value),
            Error = Kept(options.Error),
            Band = Kept(options.Band),
            Id = Kept(options.Id),
            Where = [.. options.Where.Where(condition => Has(condition.Split('=')[0]))],
        };
    }

    /// <summary>The column that was named, or that a series would take, or else the only one with the name of an error.</summary>
    private static string? ErrorColumn(Table table)
    {
        if (table.Options.Error is { } named)
            return named.Equals("none", StringComparison.OrdinalIgnoreCase) ? null : named;

        try
        {
            if (ColumnChoice.ForSeries(table, many: false).Error is { } error)
                return error.Title;
        }
        catch (InvalidFileException)
        {
            // The table holds no one series, which it need not.
        }

        return Array.FindAll(table.Columns, column => ColumnNames.IsError(column.Key) && !column.IsText) is [var only]
            ? only.Title
            : null;
    }
}
