using System.Text;

namespace CtsFast.IO;

/// <summary>The lines of a UTF-8 stream, each given as soon as its end arrives, in bounded memory.</summary>
internal sealed class LiveLines(Stream stream)
{
    public const int LongestLine = 1 << 16;

    private readonly byte[] _buffer = new byte[LongestLine];
    private int _start;
    private int _end;
    private bool _ended;

    /// <summary>The number of the line given last, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line given last was too long, so that its beginning is lost.</summary>
    public bool WasTooLong { get; private set; }

    /// <summary>The next line, trimmed; null at the end of the stream.</summary>
    public string? Next()
    {
        WasTooLong = false;
        while (true)
        {
            ReadOnlySpan<byte> waiting = _buffer.AsSpan(_start.._end);
            int length = waiting.IndexOf((byte)'\n');
            if (length >= 0 || (_ended && (!waiting.IsEmpty || WasTooLong)))
            {
                _start = length >= 0 ? _start + length + 1 : _end;
                Number++;
                return Encoding.UTF8.GetString(length >= 0 ? waiting[..length] : waiting).TrimStart('\uFEFF').Trim();
            }

            if (_ended)
                return null;

            WasTooLong |= waiting.Length == LongestLine;
            waiting.CopyTo(_buffer);
            _start = 0;
            _end = waiting.Length % LongestLine;
            int count = stream.Read(_buffer.AsSpan(_end));
            _end += count;
            _ended = count == 0;
        }
    }
}
