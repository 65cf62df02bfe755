using Parquet;
using Parquet.Schema;

namespace CtsFast.IO;

/// <summary>
/// Writes tables of the same columns to one Parquet file, a row group for each, so that rows can be streamed in bounded
/// memory. What does not exist is null, and a date is a timestamp in UTC. The file is whole only after <see cref="Finish"/>.
/// </summary>
internal sealed class ParquetTableWriter(Stream stream)
{
    private const int RowsInGroup = 1 << 17;

    private ParquetWriter? _writer;
    private DataField[] _fields = [];

    /// <summary>Key-value pairs for the file's footer.</summary>
    public Dictionary<string, string> Metadata { get; } = [];

    public static void Write(Stream stream, ResultTable table)
    {
        var writer = new ParquetTableWriter(stream);
        writer.Append(table);
        writer.Finish();
    }

    /// <summary>The first table, which may be empty, sets the columns. Some thousands of rows make a good row group.</summary>
    public void Append(ResultTable table) => Blocking.Wait(() => AppendAsync(table));

    /// <summary>Writes the footer, and leaves the stream open.</summary>
    public void Finish()
    {
        ParquetWriter writer = _writer ?? throw new InvalidOperationException("No table was appended.");
        writer.CustomMetadata = Metadata;
        Blocking.Wait(() => writer.DisposeAsync().AsTask());
    }

    private static DataField FieldOf(ResultColumn column) => column switch
    {
        NumberColumn => new DataField<double?>(column.Name),
        BooleanColumn => new DataField<bool>(column.Name),
        OptionalBooleanColumn => new DataField<bool?>(column.Name),
        CountColumn => new DataField<long?>(column.Name),
        DateColumn => new DateTimeDataField(column.Name, DateTimeFormat.Timestamp, true, DateTimeTimeUnit.Micros, true),
        _ => new DataField<string>(column.Name, nullable: true),
    };

    private static Task WriteAsync(ParquetRowGroupWriter group, DataField field, ResultColumn column, Range rows) => column switch
    {
        NumberColumn numbers => group.WriteAsync<double>(
            field, Array.ConvertAll(numbers.Values[rows], value => double.IsFinite(value) ? value : (double?)null).AsMemory()),
        BooleanColumn answers => group.WriteAsync<bool>(field, answers.Values.AsMemory(rows)),
        OptionalBooleanColumn answers => group.WriteAsync<bool>(field, answers.Values.AsMemory(rows)),
        CountColumn counts => group.WriteAsync<long>(field, counts.Values.AsMemory(rows)),
        DateColumn dates => group.WriteAsync<DateTime>(field, Array.ConvertAll(dates.Times[rows], dates.Axis.ToDate).AsMemory()),
        _ => group.WriteAsync(field, ((TextColumn)column).Values[rows]),
    };

    private async Task AppendAsync(ResultTable table)
    {
        if (_writer is null)
        {
            _fields = [.. table.Columns.Select(FieldOf)];
            _writer = await ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream);
        }

        if (!table.Columns.Select(column => column.Name).SequenceEqual(_fields.Select(field => field.Name)))
            throw new ArgumentException("The table has other columns than the first.", nameof(table));

        for (int start = 0; start < table.RowCount; start += RowsInGroup)
        {
            using ParquetRowGroupWriter group = _writer.CreateRowGroup();
            for (int i = 0; i < _fields.Length; i++)
                await WriteAsync(group, _fields[i], table.Columns[i], start..Math.Min(start + RowsInGroup, table.RowCount));
        }
    }
}
