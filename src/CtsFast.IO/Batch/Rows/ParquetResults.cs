using Parquet;
using Parquet.Schema;

namespace CtsFast.IO;

/// <summary>A batch's rows in Parquet. Row groups have a fixed size, so that the bytes depend on the rows alone.</summary>
internal static class ParquetResults
{
    /// <summary>Small, because a merge holds a group of every shard.</summary>
    private const int RowsInGroup = 8192;

    public static void Write(Stream stream, IReadOnlyList<BatchColumn> columns, IEnumerable<object?[]> rows)
    {
        var writer = new ParquetTableWriter(stream);
        writer.Append(ToTable(columns, []));
        foreach (object?[][] group in rows.Chunk(RowsInGroup))
            writer.Append(ToTable(columns, group));

        writer.Finish();
    }

    public static IEnumerable<object?[]> Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        ParquetReader reader = Blocking.Wait(() => ParquetReader.CreateAsync(stream, leaveStreamOpen: true));
        for (int group = 0; group < reader.RowGroupCount; group++)
        {
            int index = group;
            Array[] columns = Blocking.Wait(() => ReadGroupAsync(reader, index));
            for (int row = 0; row < columns[0].Length; row++)
                yield return Array.ConvertAll(columns, column => column.GetValue(row));
        }
    }

    public static ResultTable ToTable(IReadOnlyList<BatchColumn> columns, object?[][] rows)
    {
        var table = new ResultTable();
        foreach ((int i, BatchColumn column) in columns.Index())
        {
            table.Add(column.Kind switch
            {
                ColumnType.Number => new NumberColumn(column.Name, Array.ConvertAll(rows, row => (double?)row[i] ?? double.NaN)),
                ColumnType.Count => new CountColumn(column.Name, Array.ConvertAll(rows, row => (long?)row[i])),
                ColumnType.Boolean => new OptionalBooleanColumn(column.Name, Array.ConvertAll(rows, row => (bool?)row[i])),
                _ => new TextColumn(column.Name, Array.ConvertAll(rows, row => (string?)row[i])),
            });
        }

        return table;
    }

    private static async Task<Array[]> ReadGroupAsync(ParquetReader reader, int index)
    {
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
        var columns = new List<Array>();
        foreach (DataField field in reader.Schema.DataFields)
        {
            columns.Add(await (Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => ReadAsync<double>(group, field),
                TypeCode.Int64 => ReadAsync<long>(group, field),
                TypeCode.Boolean => ReadAsync<bool>(group, field),
                _ => ReadTextAsync(group, field),
            }));
        }

        return [.. columns];
    }

    private static async Task<Array> ReadAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        var values = new T?[group.RowCount];
        await group.ReadAsync<T>(field, values.AsMemory());
        return values;
    }

    private static async Task<Array> ReadTextAsync(ParquetRowGroupReader group, DataField field)
    {
        var values = new string?[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }
}
