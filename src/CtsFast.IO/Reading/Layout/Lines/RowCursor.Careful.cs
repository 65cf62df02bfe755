namespace CtsFast.IO;

// The rows that the vectorised split does not take: quoted cells, and columns set apart by spaces or by position.
internal sealed partial class RowCursor
{
    private const int NotQuoted = -1;
    private const int BeyondWindow = -2;

    /// <summary>Where each column starts in an aligned table. They settle a row that has too few or too many words.</summary>
    public int[]? Fences { get; set; }

    /// <summary>Whether the fences hold for every row, as in an IPAC table.</summary>
    public bool IsFixedWidth { get; set; }

    /// <summary>The column, of a table split at spaces, in which a date and the clock after it make one cell.</summary>
    public int DateAndClockColumn { get; set; } = -1;

    /// <summary>The first position of a cell in its line, and the one after its last.</summary>
    public (int From, int To) Reach(int column) => (_starts[column] - Start, _ends[column] - Start);

    private void SplitCarefully()
    {
        while (!TrySplit())
        {
            Refill(Start);
            _bytes = buffer.Bytes;
            Start = 0;
        }

        if (_hadQuotes)
        {
            ReadOnlySpan<byte> row = Raw;
            _nextLine += row.Count((byte)'\n') + row.Count((byte)'\r') - row.Count("\r\n"u8);
        }

        if (Fences is { } fences && (IsFixedWidth || (Count != fences.Length && FitsBetween(fences))))
            SplitAt(fences);
    }

    /// <summary>False if a quoted cell runs past the window, which then has to move.</summary>
    private bool TrySplit()
    {
        byte[] bytes = _bytes;
        bool spaced = Separator == Spaces;
        Count = 0;
        for (int at = Start; ; at++)
        {
            at = SkipBlanks(at);
            if (spaced && Count > 0 && (IsLineEnd(bytes[at]) || (bytes[at] == '#' && StartsComment(at))))
            {
                EndRow(LineEnd(at));
                return true;
            }

            int start = at;
            int close = bytes[at] == '"' && !IsFixedWidth ? ClosingQuote(at) : NotQuoted;
            if (close == BeyondWindow)
                return false;

            if (close == NotQuoted)
            {
                while (!EndsCell(bytes[at]))
                    at++;

                AddCell(start, at);
            }
            else
            {
                _hadQuotes = true;
                AddCell(start + 1, close);
                at = spaced ? close + 1 : SkipBlanks(close + 1);
            }

            if (IsLineEnd(bytes[at]))
            {
                EndRow(at);
                return true;
            }
        }
    }

    private static bool IsLineEnd(byte next) => next is (byte)'\n' or (byte)'\r';

    private bool EndsCell(byte next) => next == Separator || (next < ' ' && (IsLineEnd(next) || IsBlank(next)));

    private bool IsBlank(byte next) => next == ' ' || (next == '\t' && Separator == Spaces);

    private int SkipBlanks(int at)
    {
        while (IsBlank(_bytes[at]))
            at++;

        return at;
    }

    /// <summary>The quote that closes a cell. One that is never closed, or that text follows, is an ordinary character.</summary>
    private int ClosingQuote(int open)
    {
        for (int at = open + 1; ; at += 2)
        {
            int distance = _bytes.AsSpan(at, buffer.Limit - at).IndexOf((byte)'"');
            if (distance < 0)
                return StaysInWindow || buffer.ReachedEnd ? NotQuoted : BeyondWindow;

            at += distance;
            if (_bytes[at + 1] != '"')
                return EndsCell(_bytes[Separator == Spaces ? at + 1 : SkipBlanks(at + 1)]) ? at : NotQuoted;
        }
    }

    private void AddCell(int start, int end)
    {
        if (Separator == Spaces && Count > 0 && start > _ends[Count - 1] && ContinuesTime(_bytes.AsSpan(start, end - start)))
        {
            _ends[Count - 1] = end;
            return;
        }

        if (Count == _starts.Length)
        {
            Array.Resize(ref _starts, Math.Min(2 * Count, ReadLimits.Columns + 1));
            Array.Resize(ref _ends, _starts.Length);
        }

        if (Count >= ReadLimits.Columns)
            ReadLimits.CheckColumns(Count + 1, $"{source}, line {Line}");

        _starts[Count] = start;
        _ends[Count++] = end;
    }

    /// <summary>Whether a word belongs to the cell before it: AM or PM to a clock, or a clock to its date.</summary>
    private bool ContinuesTime(ReadOnlySpan<byte> word) =>
        word is [var half, (byte)'M' or (byte)'m'] && (half | 0x20) is 'a' or 'p'
            ? this[Count - 1].Contains((byte)':')
            : Count == DateAndClockColumn + 1 && word.Contains((byte)':');

    private bool FitsBetween(int[] fences)
    {
        ReadOnlySpan<byte> row = Raw;
        foreach (int fence in fences)
        {
            if (fence > 0 && fence < row.Length && row[fence - 1] != ' ' && row[fence] != ' ')
                return false;
        }

        return !_hadQuotes && !row.Contains((byte)'\t');
    }

    private void SplitAt(int[] fences)
    {
        int length = Raw.Length;
        Count = 0;

        // A last line that stops short with no line end was cut, and must not pass for one with empty cells.
        for (int i = 0; i < fences.Length && (i == 0 || fences[i] < length || !IsUnterminated); i++)
        {
            int end = i + 1 < fences.Length ? Math.Min(fences[i + 1], length) : length;
            AddCell(Start + Math.Min(fences[i], length), Start + end);
        }
    }
}
