using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CtsFast.IO;

/// <summary>Steps through UTF-8 text a row at a time, and shows the cells in place. It allocates nothing for a row.</summary>
internal sealed partial class RowCursor(LineBuffer buffer, string source)
{
    public const byte Spaces = (byte)' ';

    /// <summary>Made at the first comment, since that takes milliseconds.</summary>
    private SearchValues<byte>? _cellEnds;
    private byte[] _bytes = [];
    private int[] _starts = new int[64];
    private int[] _ends = new int[64];
    private int _position;
    private int _nextLine = 1;
    private bool _hadQuotes;

    public byte Separator { get; set; }

    public bool HasComments { get; set; } = true;

    /// <summary>While set, the cursor stops at the end of the window, so that it can go back to any row in it.</summary>
    public bool StaysInWindow { get; set; } = true;

    public LineBuffer Buffer => buffer;

    public int Line { get; private set; }

    /// <summary>Where the row starts in the window.</summary>
    public int Start { get; private set; }

    /// <summary>Where the next row starts in the window.</summary>
    public int NextStart => _position;

    /// <summary>The number of cells; 0 for a comment.</summary>
    public int Count { get; private set; }

    public bool IsComment => Count == 0;

    public bool IsUnterminated => buffer.IsUnterminated(_position);

    public bool HadQuotes => _hadQuotes;

    public ReadOnlySpan<byte> Raw => _bytes.AsSpan(Start, _position - Start).TrimEnd("\r\n"u8);

    /// <summary>A cell without its quotes and the spaces around it; empty past the end of the row.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (column >= Count)
                return [];

            var cell = new ReadOnlySpan<byte>(_bytes, _starts[column], _ends[column] - _starts[column]);
            return cell.IsEmpty || (cell[0] > ' ' && cell[^1] > ' ') ? cell : Trim(cell);
        }
    }

    /// <summary>Reads a cell that is a plain decimal. False says nothing about any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPlainNumber(int column, byte mark, out double number)
    {
        number = 0;
        return column < Count
            && NumberText.TryCell(ref _bytes[_starts[column]], _ends[column] - _starts[column], mark, out number);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayStartComment(byte first) => first is < (byte)'-' or (byte)'/' or (byte)'`';

    /// <summary>Marks the line ends and quotes, at which a plain split stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Stops(Vector128<byte> text) => Vector128.Equals(text, Vector128.Create((byte)'\n'))
        | Vector128.Equals(text, Vector128.Create((byte)'\r'))
        | Vector128.Equals(text, Vector128.Create((byte)'"'));

    /// <summary>Where a cell lies in the window, with any spaces around it.</summary>
    public (int Start, int Length) Place(int column) => (_starts[column], _ends[column] - _starts[column]);

    public string Text(int column)
    {
        string text = Cells.Decode(this[column]).Trim().Trim('\uFEFF');
        return _hadQuotes ? text.Replace("\"\"", "\"", StringComparison.Ordinal) : text;
    }

    public string[] Texts()
    {
        string[] texts = new string[Count];
        for (int i = 0; i < texts.Length; i++)
            texts[i] = Text(i);

        return texts;
    }

    /// <summary>Whether all cells from a column on are empty.</summary>
    public bool IsEmptyFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
            column++;

        return column >= Count;
    }

    /// <summary>Whether the row is only drawn, as "-----" or "|:--|--:|" is.</summary>
    public bool IsRule() =>
        (Raw.IndexOf("---"u8) >= 0 || Raw.IndexOf("==="u8) >= 0) && Raw.TrimStart("-=_+|:~ \t,;"u8).IsEmpty;

    /// <summary>Makes the row at a position in the window the next one.</summary>
    public void Seek(int position, int line)
    {
        _position = position;
        _nextLine = line;
    }

    /// <summary>Makes the present row the next one too.</summary>
    public void Repeat() => Seek(Start, Line);

    public bool Next()
    {
        if (_position >= buffer.Limit && !Refill(_position))
            return false;

        if (_bytes != buffer.Bytes)
            _bytes = buffer.Bytes;

        Start = _position;
        Line = _nextLine;
        _nextLine += _nextLine < int.MaxValue ? 1 : 0;
        _hadQuotes = false;
        if (MayStartComment(_bytes[Start]) && HasComments && SkipComment())
            return true;

        if (Separator == Spaces || !SplitPlain())
            SplitCarefully();

        return true;
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell) => cell.Trim(" \t\0\r\n\f\u001A"u8);

    private bool Refill(int keepFrom)
    {
        if (StaysInWindow || buffer.ReachedEnd)
            return false;

        buffer.Advance(keepFrom, _nextLine);
        _position = 0;
        return buffer.Limit > 0;
    }

    /// <summary>Splits a row sixteen bytes at a time. False if it holds a quote, or more cells than there is room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SplitPlain()
    {
        (byte[] bytes, int[] starts, int[] ends) = (_bytes, _starts, _ends);
        byte separator = Separator;
        int count = 0;
        int start = Start;
        for (int block = start; ; block += Vector128<byte>.Count)
        {
            var next = Vector128.Create(bytes, block);
            Vector128<byte> hits = Vector128.Equals(next, Vector128.Create(separator)) | Stops(next);
            for (uint mask = hits.ExtractMostSignificantBits(); mask != 0; mask &= mask - 1)
            {
                int at = block + BitOperations.TrailingZeroCount(mask);
                byte found = bytes[at];
                if (found == '"' || (uint)count >= (uint)starts.Length)
                    return false;

                starts[count] = start;
                ends[count++] = at;
                start = at + 1;
                if (found != separator)
                {
                    Count = count;
                    EndRow(at);
                    return true;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRow(int lineEnd)
    {
        _position = lineEnd + 1;
        if (_bytes[lineEnd] == '\r' && _position < buffer.Limit && _bytes[_position] == '\n')
            _position++;
    }

    private int LineEnd(int from) => from + _bytes.AsSpan(from, buffer.Limit - from).IndexOfAny((byte)'\n', (byte)'\r');

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool SkipComment()
    {
        int at = Start;
        while (_bytes[at] is (byte)' ' or (byte)'\t' && (_bytes[at] != Separator || Separator == Spaces))
            at++;

        if (!StartsComment(at))
            return false;

        Count = 0;
        EndRow(LineEnd(at));
        return true;
    }

    private bool StartsComment(int at)
    {
        ReadOnlySpan<byte> rest = _bytes.AsSpan(at, buffer.Limit - at);
        return rest[0] == '#'
            ? !Cells.IsSpreadsheetError(rest[..rest.IndexOfAny(_cellEnds ??= SearchValues.Create(" \t,;|\r\n"u8))])
            : rest[0] is (byte)'%' or (byte)'!' || rest.StartsWith("//"u8) || rest.StartsWith("```"u8);
    }
}
