namespace CtsFast.IO;

/// <summary>A window on a stream that always ends at a line end, so that a row can be split with no test for the end.</summary>
internal sealed class LineBuffer(Stream stream, string source)
{
    /// <summary>Spare bytes after the data, for a last line end and for whole vector loads.</summary>
    private const int Padding = 64;

    private byte[] _bytes = new byte[(1 << 14) + Padding];
    private int _filled;
    private bool _addedLineEnd;
    private bool _unquotes;

    public byte[] Bytes => _bytes;

    /// <summary>The position after the last whole line.</summary>
    public int Limit { get; private set; }

    public bool ReachedEnd { get; private set; }

    /// <summary>Whether the line that ends before a position is the last, and had no line end of its own.</summary>
    public bool IsUnterminated(int position) => _addedLineEnd && position >= Limit;

    /// <summary>Reads on until the window holds that many bytes or the whole stream.</summary>
    public void Extend(int size)
    {
        while (!ReachedEnd && _filled < size)
            Fill();
    }

    /// <summary>From the first line on, takes off the quotes around whole rows, if the text has such. False if not.</summary>
    public bool TryUnquoteLines()
    {
        _unquotes = QuotedLines.Fill(_bytes.AsSpan(0, Limit));
        if (_unquotes)
            QuotedLines.Unquote(_bytes.AsSpan(0, Limit));

        return _unquotes;
    }

    /// <summary>Drops what lies before a position, and reads at least one more line if there is one.</summary>
    public void Advance(int position, int line)
    {
        _bytes.AsSpan(position, _filled - position).CopyTo(_bytes);
        _filled -= position;
        Limit -= position;
        for (int before = Limit; Limit == before && !ReachedEnd;)
        {
            if (_filled >= ReadLimits.LineBytes)
                throw TooLong(line);

            Fill();
        }
    }

    public InvalidFileException TooLong(int line) => new(
        FileProblem.OverLimit,
        $"{source}, line {line}: the row is longer than the limit of {ReadLimits.LineBytes >> 20} MB. " +
        "Check for a quote that is not closed, and give one point a line.");

    private void Fill()
    {
        if (_filled >= _bytes.Length - Padding)
            Array.Resize(ref _bytes, (2 * _filled) + Padding);

        Span<byte> free = _bytes.AsSpan(_filled, _bytes.Length - Padding - _filled);
        int count = stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
        _filled += count;
        ReachedEnd = count < free.Length;
        if (ReachedEnd && _filled > 0 && _bytes[_filled - 1] is not ((byte)'\n' or (byte)'\r'))
        {
            _bytes[_filled++] = (byte)'\n';
            _addedLineEnd = true;
        }

        // A carriage return at the very end may be the first half of a line end.
        int usable = !ReachedEnd && _bytes[_filled - 1] == '\r' ? _filled - 1 : _filled;
        int before = Limit;
        Limit = _bytes.AsSpan(0, usable).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        if (_unquotes)
            QuotedLines.Unquote(_bytes.AsSpan(before..Limit));
    }
}
