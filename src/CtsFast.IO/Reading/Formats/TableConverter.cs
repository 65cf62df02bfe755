using System.Buffers;
using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>
/// Presents a table of another format as tab-separated UTF-8, one line a row, so that one reader serves them all.
/// Numbers are written with the digits that give the same double back.
/// </summary>
internal abstract class TableConverter(string source, string kind) : ForwardStream
{
    private readonly ArrayBufferWriter<byte> _text = new();
    private int _taken;
    private bool _ended;
    private bool _rowIsOpen;
    private bool[]? _wanted;

    public abstract string Format { get; }

    /// <summary>The names of the columns; null if they are somewhere among the rows.</summary>
    public string[]? Names { get; protected set; }

    public NoticeList Notices { get; } = new();

    public virtual string RowNoun => "row";

    public virtual bool HasSheets => false;

    /// <summary>Whether a spreadsheet serial counts days from 1904, and not from 1900.</summary>
    public bool CountsFrom1904 { get; protected set; }

    protected string Source => source;

    /// <summary>Runs a decoder. A library fails on a damaged file in any way, and each becomes one message.</summary>
    public static T Guard<T>(string source, string kind, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception cause) when (cause is not (InvalidFileException or OperationCanceledException))
        {
            string detail = cause.Message.Split('\n')[0].TrimEnd('.', ' ', '\r');
            throw new InvalidFileException(
                FileProblem.Damaged,
                $"{source} is a damaged or unfinished {kind} ({detail}). Fetch or save it again, or export it as CSV.", cause);
        }
    }

    /// <summary>From now on, only these columns need to be decoded.</summary>
    public virtual void Want(List<int> columns)
    {
        if (Names is null)
            return;

        _wanted = new bool[Names.Length];
        foreach (int column in columns)
            _wanted[column] = true;
    }

    public override int Read(Span<byte> buffer)
    {
        if (_taken == _text.WrittenCount && !_ended)
            _ended = !Guard(source, kind, WriteRows);

        int count = Math.Min(buffer.Length, _text.WrittenCount - _taken);
        _text.WrittenSpan.Slice(_taken, count).CopyTo(buffer);
        _taken += count;
        return count;
    }

    /// <summary>Writes the cells of the next row. False if there is none.</summary>
    protected abstract bool WriteRow();

    protected bool IsWanted(int column) => _wanted is null || _wanted[column];

    protected void WriteEmpty() => Begin(0);

    protected void Write(double number)
    {
        number.TryFormat(Begin(32), out int length, default, CultureInfo.InvariantCulture);
        _text.Advance(length);
    }

    protected void Write(long number)
    {
        number.TryFormat(Begin(32), out int length, default, CultureInfo.InvariantCulture);
        _text.Advance(length);
    }

    protected void Write(DateTime date)
    {
        date.TryFormat(Begin(32), out int length, "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
        _text.Advance(length);
    }

    protected void Write(TimeSpan clock)
    {
        decimal seconds = (decimal)(clock.Ticks % TimeSpan.TicksPerMinute) / TimeSpan.TicksPerSecond;
        Write(string.Create(
            CultureInfo.InvariantCulture, $"{(long)clock.TotalHours:00}:{clock.Minutes:00}:{seconds:00.#######}"));
    }

    protected void Write(ReadOnlySpan<char> text)
    {
        // Quotes only matter at the start of a cell.
        if (text.TrimStart() is ['"', ..])
            text = $"\"{text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

        Span<byte> bytes = Begin(Encoding.UTF8.GetMaxByteCount(text.Length));
        bytes = bytes[..Encoding.UTF8.GetBytes(text, bytes)];
        foreach (ref byte next in bytes)
            next = Math.Max(next, (byte)' ');

        _text.Advance(bytes.Length);
    }

    private Span<byte> Begin(int size)
    {
        if (_rowIsOpen)
            _text.Write("\t"u8);

        _rowIsOpen = true;
        return _text.GetSpan(size);
    }

    private bool WriteRows()
    {
        _text.ResetWrittenCount();
        _taken = 0;
        while (_text.WrittenCount < 1 << 14)
        {
            _rowIsOpen = false;
            if (!WriteRow())
                return false;

            _text.Write("\n"u8);
        }

        return true;
    }
}
