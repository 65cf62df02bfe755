using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// Reads the cells of a batch's columns back from rows that are stored as JSON Lines, to merge them into a table or to report on
/// them. It agrees with <see cref="RowWriter"/>. For one thread at a time.
/// </summary>
internal sealed class JsonRowReader
{
    private readonly BatchColumn[] _columns;
    private readonly ColumnPath _root;

    // Where each cell's JSON lies in the current row, and how many items it has if it is a list. No length is no value.
    private readonly int[] _starts;
    private readonly int[] _lengths;
    private readonly int[] _items;

    public JsonRowReader(IReadOnlyList<BatchColumn> columns)
    {
        _columns = [.. columns];
        _root = ColumnPath.TreeOf(columns);
        _starts = new int[columns.Count];
        _lengths = new int[columns.Count];
        _items = new int[columns.Count];
    }

    public void WriteCsv(ReadOnlySpan<byte> row, IBufferWriter<byte> csv)
    {
        Locate(row);
        for (int i = 0; i < _columns.Length; i++)
        {
            ReadOnlySpan<byte> json = row.Slice(_starts[i], _lengths[i]);
            if (json is [(byte)'"' or (byte)'[' or (byte)'{', ..])
                json = Encoding.UTF8.GetBytes(CsvTable.Escape(Text(json, i)));

            Span<byte> cell = csv.GetSpan(json.Length + 1);
            json.CopyTo(cell);
            cell[json.Length] = (byte)(i == _columns.Length - 1 ? '\n' : ',');
            csv.Advance(json.Length + 1);
        }
    }

    /// <summary>The values of a row, with null for what it lacks.</summary>
    public object?[] Values(ReadOnlySpan<byte> row)
    {
        Locate(row);
        var values = new object?[_columns.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (_lengths[i] > 0)
                values[i] = CsvRows.Parse(Text(row.Slice(_starts[i], _lengths[i]), i), _columns[i].Kind);
        }

        return values;
    }

    private string Text(ReadOnlySpan<byte> json, int column)
    {
        if (json[0] == '[' && _columns[column].Kind == ColumnType.Count)
            return _items[column].ToString(CultureInfo.InvariantCulture);

        if (json is not ([(byte)'"', ..] or [(byte)'[', (byte)'"' or (byte)']', ..]))
            return Encoding.UTF8.GetString(json);

        string? text = null;
        for (var reader = new Utf8JsonReader(json); reader.Read();)
        {
            if (reader.TokenType == JsonTokenType.String)
                text = text is null ? reader.GetString() : $"{text} {reader.GetString()}";
        }

        return text ?? "";
    }

    private void Locate(ReadOnlySpan<byte> row)
    {
        Array.Clear(_starts);
        Array.Clear(_lengths);
        var reader = new Utf8JsonReader(row);
        reader.Read();
        Visit(ref reader, _root);
    }

    private void Visit(ref Utf8JsonReader reader, ColumnPath? node)
    {
        if (node is null || reader.TokenType == JsonTokenType.Null)
        {
            reader.Skip();
            return;
        }

        int start = (int)reader.TokenStartIndex;
        int items = 0;
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
            {
                ReadOnlySpan<byte> key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;
                ColumnPath? child = node.Find(key);
                reader.Read();
                Visit(ref reader, child);
            }
        }
        else if (reader.TokenType == JsonTokenType.StartArray)
        {
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                Visit(ref reader, node.At(items++));
        }

        if (node.Column is >= 0 and var column)
            (_starts[column], _lengths[column], _items[column]) = (start, (int)reader.BytesConsumed - start, items);
    }
}
