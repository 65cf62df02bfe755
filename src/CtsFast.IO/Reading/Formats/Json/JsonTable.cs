using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// JSON Lines, or one JSON document in a shape of <see cref="JsonShapes"/>. The columns are the keys of the first records.
/// </summary>
internal sealed class JsonTable : TableConverter
{
    private const int RecordsScanned = 2000;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = ReadLimits.Nesting,
    };

    private readonly IEnumerator<List<(string Key, string Text)>> _records;
    private readonly Queue<List<(string Key, string Text)>> _scanned = new();
    private readonly Dictionary<string, int> _places = [];
    private readonly string?[] _cells;
    private readonly bool _isLines;

    private JsonTable(PeekedStream stream, string source)
        : base(source, "JSON file")
    {
        if (IsLines(stream.Head) is null && stream.Head.Length > PeekedStream.HeadBytes / 2)
            stream = new PeekedStream(stream, source, ReadLimits.LineBytes);

        _isLines = IsLines(stream.Head) ?? false;
        _records = (_isLines ? Lines(stream) : Document(stream)).GetEnumerator();
        for (long size = 0; _scanned.Count < RecordsScanned && size < ReadLimits.PreambleBytes && _records.MoveNext();)
        {
            _scanned.Enqueue(_records.Current);
            foreach ((string key, string text) in _records.Current)
            {
                _places.TryAdd(key, _places.Count);
                size += key.Length + text.Length + 32;
            }

            ReadLimits.CheckColumns(_places.Count, source);
        }

        if (_places.Count == 0)
        {
            throw new InvalidFileException(
                FileProblem.TooFewPoints, $"{source}: too few points, as the JSON holds no rows. Give one object a point.");
        }

        Names = [.. _places.Keys.Select(key => key is ['\0', ..] ? "" : key)];
        _cells = new string?[Names.Length];
    }

    public override string Format => _isLines ? "JSON Lines" : "JSON";

    public override string RowNoun => _isLines ? "line" : "row";

    public static bool Starts(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> text = SkipComments(head);
        ReadOnlySpan<byte> inside = text.IsEmpty ? [] : text[1..].TrimStart(" \t\r\n"u8);
        return text is [(byte)'{', ..]
            ? inside is [] or [(byte)'"' or (byte)'}', ..]
            : text is [(byte)'[', ..] && inside is [] or [(byte)'{' or (byte)'[' or (byte)']' or (byte)'"' or (byte)'-', ..]
                or [>= (byte)'0' and <= (byte)'9', ..];
    }

    public static TableConverter Open(PeekedStream stream, string source) =>
        Guard(source, "JSON file", () => new JsonTable(stream, source));

    protected override bool WriteRow()
    {
        if (!_scanned.TryDequeue(out List<(string Key, string Text)>? record))
        {
            if (!_records.MoveNext())
                return false;

            record = _records.Current;
        }

        Array.Clear(_cells);
        foreach ((string key, string text) in record)
        {
            if (_places.TryGetValue(key, out int place))
                _cells[place] = text;
        }

        for (int i = 0; i < _cells.Length && record.Count > 0; i++)
            Write(_cells[i]);

        return true;
    }

    protected override void Dispose(bool disposing)
    {
        _records.Dispose();
        base.Dispose(disposing);
    }

    private static ReadOnlySpan<byte> SkipComments(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\r\n"u8);
        while (text is [(byte)'/' or (byte)'#' or (byte)'`', ..] && text.IndexOfAny((byte)'\n', (byte)'\r') is var end and > 0)
            text = text[end..].TrimStart(" \t\r\n"u8);

        return text;
    }

    /// <summary>Whether the first line is a record: closed and followed by another. Null if none follows in the text.</summary>
    private static bool? IsLines(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> text = SkipComments(head);
        int end = text.IndexOfAny((byte)'\n', (byte)'\r');
        if (end < 0 || SkipComments(text[end..]).IsEmpty)
            return null;

        ReadOnlySpan<byte> line = text[..end];
        return line.Count((byte)'{') == line.Count((byte)'}') && line.Count((byte)'[') == line.Count((byte)']');
    }

    /// <summary>Python writes NaN and Infinity bare, which JSON does not allow. This puts them in quotes.</summary>
    private static string QuoteNonFinite(string json)
    {
        if (!json.Contains("NaN", StringComparison.Ordinal) && !json.Contains("Infinity", StringComparison.Ordinal))
            return json;

        var mended = new StringBuilder();
        bool inString = false;
        for (int i = 0; i < json.Length; i++)
        {
            ReadOnlySpan<char> rest = inString ? [] : json.AsSpan(i);
            int length = rest.StartsWith("NaN") ? 3 : rest.StartsWith("Infinity") ? 8 : rest.StartsWith("-Infinity") ? 9 : 0;
            if (length > 0)
            {
                mended.Append('"').Append(rest[..length]).Append('"');
                i += length - 1;
                continue;
            }

            inString ^= json[i] == '"';
            mended.Append(json[i]);
            if (inString && json[i] == '\\' && ++i < json.Length)
                mended.Append(json[i]);
        }

        return mended.ToString();
    }

    private JsonDocument Parse(ReadOnlySpan<byte> json, int firstLine)
    {
        try
        {
            return JsonDocument.Parse(QuoteNonFinite(Cells.Decode(json)), Lenient);
        }
        catch (JsonException cause)
        {
            throw new InvalidFileException(
                FileProblem.Damaged,
                $"{Source}, line {firstLine + cause.LineNumber}: the JSON is malformed, cut short, or nested deeper than the " +
                $"limit of {ReadLimits.Nesting}, at character {cause.BytePositionInLine + 1}. " +
                "Correct it, or write the file again.",
                cause);
        }
    }

    private IEnumerable<List<(string Key, string Text)>> Lines(Stream stream)
    {
        // No JSON text holds the unit separator, so each line is one cell.
        var lines = new RowCursor(new LineBuffer(stream, Source), Source) { Separator = 0x1F, StaysInWindow = false };
        while (lines.Next())
        {
            using JsonDocument? record = lines.IsEmptyFrom(0) ? null : Parse(lines.Raw.TrimEnd(" ,"u8), lines.Line);
            yield return record is null ? [] : new JsonRecord().AddRow(record.RootElement).Cells;
        }
    }

    private IEnumerable<List<(string Key, string Text)>> Document(PeekedStream stream)
    {
        using MemoryStream bytes = stream.ToMemory(ReadLimits.JsonDocumentBytes, "Give it as JSON Lines.");
        using JsonDocument document = Parse(SkipComments(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)).TrimEnd("`\r\n ,"u8), 1);
        foreach (JsonRecord row in new JsonShapes(Notices).RowsOf(document.RootElement))
            yield return row.Cells;
    }
}
