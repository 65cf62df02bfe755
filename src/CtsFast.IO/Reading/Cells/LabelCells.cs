using System.Runtime.CompilerServices;
using System.Text;

namespace CtsFast.IO;

/// <summary>Reads the labels (ids, bands) in one column or several, and numbers them in the order in which they appear.</summary>
internal sealed class LabelCells(ColumnProfile[] columns)
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly byte[]?[] _last = new byte[]?[columns.Length];
    private readonly int[] _lengths = new int[columns.Length];
    private int _number;

    public ColumnProfile Column => columns[0];

    public List<string> Labels { get; } = [];

    /// <summary>Whether a row's cells are byte for byte those that were last remembered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAsBefore(RowCursor row)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<byte> cell = row[columns[i].Index];
            if (_last[i] is not { } last || cell.Length != _lengths[i])
                return false;

            // Labels are short, and a call to compare them would cost more than this loop.
            for (int at = 0; at < cell.Length; at++)
            {
                if (cell[at] != last[at])
                    return false;
            }
        }

        return true;
    }

    public void Remember(RowCursor row)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<byte> cell = row[columns[i].Index];
            if (!(_last[i]?.Length >= cell.Length))
                _last[i] = new byte[2 * cell.Length];

            cell.CopyTo(_last[i]);
            _lengths[i] = cell.Length;
        }
    }

    /// <summary>The label of a row. Those of several columns are joined by slashes.</summary>
    public string Text(RowCursor row) => columns.Length == 1 ? row.Text(columns[0].Index) : Joined(row);

    /// <summary>The place of a row's label in <see cref="Labels"/>, where a new one is added.</summary>
    public int Number(RowCursor row)
    {
        if (IsAsBefore(row))
            return _number;

        Remember(row);
        if (columns.Length == 1 && TryFind(row[columns[0].Index]))
            return _number;

        string label = Text(row);
        if (!_numbers.TryGetValue(label, out _number))
        {
            _numbers[label] = _number = Labels.Count;
            Labels.Add(label);
        }

        return _number;
    }

    private string Joined(RowCursor row) => string.Join('/', Array.ConvertAll(columns, column => row.Text(column.Index)));

    private bool TryFind(ReadOnlySpan<byte> cell)
    {
        Span<char> text = stackalloc char[64];
        return Encoding.UTF8.TryGetChars(cell, text, out int length)
            && _numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text[..length], out _number);
    }
}
