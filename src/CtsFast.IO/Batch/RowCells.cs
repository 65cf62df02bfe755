using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Finds the cells of a batch's columns in its JSON rows. For one thread at a time.</summary>
internal sealed class RowCells
{
    private readonly BatchColumn[] _columns;
    private readonly Node _root = new("");

    // Where each cell's JSON lies in the current row, and how many items it has if it is a list. No length is no value.
    private readonly int[] _starts;
    private readonly int[] _lengths;
    private readonly int[] _items;

    public RowCells(IReadOnlyList<BatchColumn> columns)
    {
        _columns = [.. columns];
        _starts = new int[columns.Count];
        _lengths = new int[columns.Count];
        _items = new int[columns.Count];
        for (int i = 0; i < columns.Count; i++)
        {
            Node node = _root;
            foreach (string step in columns[i].Path.Split('/'))
                node = node.Child(step);

            node.Column = i;
        }
    }

    public static byte[] CsvHeader(IReadOnlyList<BatchColumn> columns) =>
        Encoding.UTF8.GetBytes(string.Join(',', Array.ConvertAll([.. columns], column => CsvTable.Escape(column.Name))) + "\n");

    /// <summary>The value of a cell that is written as in CSV or JSON: a string, double, long or bool.</summary>
    public static object Parse(string text, ColumnType kind) => kind switch
    {
        ColumnType.Number => double.Parse(text, CultureInfo.InvariantCulture),
        ColumnType.Count => long.Parse(text, CultureInfo.InvariantCulture),
        ColumnType.Boolean => text == "true",
        _ => text,
    };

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
                values[i] = Parse(Text(row.Slice(_starts[i], _lengths[i]), i), _columns[i].Kind);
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

    private void Visit(ref Utf8JsonReader reader, Node? node)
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
                Node? child = node.Find(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan);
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

    /// <summary>A step of the columns' paths.</summary>
    private sealed class Node(string step)
    {
        private readonly byte[] _key = Encoding.UTF8.GetBytes(step);
        private readonly int _position = int.TryParse(step, CultureInfo.InvariantCulture, out int position) ? position : -1;
        private Node[] _children = [];

        public int Column { get; set; } = -1;

        public Node Child(string next)
        {
            if (Find(Encoding.UTF8.GetBytes(next)) is { } known)
                return known;

            _children = [.. _children, new Node(next)];
            return _children[^1];
        }

        public Node? Find(ReadOnlySpan<byte> key)
        {
            foreach (Node child in _children)
            {
                if (child._key.Length == key.Length && key.SequenceEqual(child._key))
                    return child;
            }

            return null;
        }

        public Node? At(int index)
        {
            foreach (Node child in _children)
            {
                if (child._position == index)
                    return child;
            }

            return null;
        }
    }
}
