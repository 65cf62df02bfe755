using System.Buffers;
using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Puts the values of a result that lie at the columns' paths into a row, and passes over the others.</summary>
internal sealed class RowWriter(Row row) : ResultWriter
{
    private const int MostDepth = 16, NotAList = -1;

    private readonly ColumnPath _root = ColumnPath.TreeOf(row.Columns);

    // For each open object or list: its place, which is null where no column lies below, and the items of a list so far.
    private readonly ColumnPath?[] _open = new ColumnPath?[MostDepth];
    private readonly int[] _items = new int[MostDepth];
    private int _depth = -1;
    private ColumnPath? _named;

    public override ResultWriter Key(ReadOnlySpan<byte> name)
    {
        _named = _open[_depth]?.Find(name);
        return this;
    }

    /// <summary>The outermost object starts a new row.</summary>
    public override void StartObject()
    {
        if (_depth < 0)
            row.Clear();

        Open(_depth < 0 ? _root : NextPlace(), NotAList);
    }

    public override void EndObject() => _depth--;

    public override void StartList() => Open(NextPlace(), 0);

    public override void EndList()
    {
        if (_open[_depth] is { Column: >= 0 } list)
            row.Numbers[list.Column] = _items[_depth];

        _depth--;
    }

    public override void Number(double? value)
    {
        if (NextPlace() is { Column: >= 0 } place && value is { } number && double.IsFinite(number))
            row.Numbers[place.Column] = number;
    }

    public override void Count(long value) => Number(value);

    public override void Boolean(bool value) => Number(value ? 1 : 0);

    public override void Text(string? value)
    {
        if (NextPlace() is { Column: >= 0 } place)
            row.Texts[place.Column] = value;
    }

    public override void Texts(ReadOnlySpan<string> values) => Text(string.Join(' ', values!));

    /// <summary>A column of text holds the whole list, as JSON.</summary>
    public override void Numbers(ReadOnlySpan<double> values)
    {
        if (_items[_depth] == NotAList && _named is { Column: >= 0 } place && row.Columns[place.Column].Kind == ColumnType.Text)
            NestNumbers([.. values]);
        else
            base.Numbers(values);
    }

    public override void Nested(Action<ResultWriter> describe)
    {
        if (NextPlace() is not { Column: >= 0 } place)
            return;

        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, JsonOutput.Options))
        {
            describe(json);
        }

        row.Texts[place.Column] = Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private void NestNumbers(double[] values) => Nested(json => json.Numbers(values));

    private ColumnPath? NextPlace()
    {
        if (_items[_depth] == NotAList)
            return _named;

        int position = _items[_depth]++;
        return _open[_depth]?.At(position);
    }

    private void Open(ColumnPath? place, int items)
    {
        _depth++;
        (_open[_depth], _items[_depth]) = (place, items);
    }
}
