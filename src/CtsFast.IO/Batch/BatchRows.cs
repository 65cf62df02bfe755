using System.Buffers;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// The formatted rows of one group. Every row is written as JSON; for CSV its cells are then copied out of that, so all formats
/// hold the same digits. An instance is cleared and used again.
/// </summary>
internal sealed class BatchRows : IDisposable
{
    public const string ComputationCause = "computation";

    private readonly ArrayBufferWriter<byte> _bytes = new(1 << 15);
    private readonly ArrayBufferWriter<byte> _row;
    private readonly Utf8JsonWriter _json;
    private readonly RowCells? _csv;
    private readonly OptionSpelling? _spelling;

    /// <summary>Makes CSV of the columns given, or else JSON Lines.</summary>
    public BatchRows(IReadOnlyList<BatchColumn>? csvColumns, OptionSpelling? spelling)
    {
        _spelling = spelling;
        _csv = csvColumns is null ? null : new RowCells(csvColumns);
        _row = _csv is null ? _bytes : new ArrayBufferWriter<byte>(1 << 12);
        _json = new Utf8JsonWriter(_row, JsonOutput.Options with { SkipValidation = true });
    }

    public ReadOnlySpan<byte> Bytes => _bytes.WrittenSpan;

    public int Count { get; private set; }

    public int Failed { get; private set; }

    /// <summary>The id and the message of the first failed row.</summary>
    public string? FirstFailure { get; private set; }

    /// <summary>Adds the row of a fit, whose keys <paramref name="writeKeys"/> writes.</summary>
    public void Add(string id, Action<Utf8JsonWriter> writeKeys)
    {
        Start(id, "ok"u8, null);
        writeKeys(_json);
        End();
    }

    /// <summary>Adds a failed row. The message defaults to the exception's.</summary>
    public void AddFailure(string id, Exception failure, string? message = null)
    {
        message ??= Notice.Of(failure).ToString(_spelling);
        Start(id, "failed"u8, message);
        _json.WriteString("cause"u8, CauseOf(failure));
        End();
        Failed++;
        FirstFailure ??= $"{Phrases.Quote(id)}: {message}";
    }

    public void Clear()
    {
        _bytes.ResetWrittenCount();
        (Count, Failed, FirstFailure) = (0, 0, null);
    }

    public void Dispose() => _json.Dispose();

    private static string CauseOf(Exception failure) => failure switch
    {
        InvalidInputException fault => fault.Problem switch
        {
            InputProblem.TooFewPoints => "tooFewPoints",
            InputProblem.NoVariation => "noVariation",
            InputProblem.RepeatedTimes => "repeatedTimes",
            InputProblem.NegativeError or InputProblem.NotFinite or InputProblem.Unreadable => "unreadable",
            _ => "unsuitableModel",
        },
        InvalidFileException or IOException => "unreadable",
        _ => ComputationCause,
    };

    private void Start(string id, ReadOnlySpan<byte> status, string? message)
    {
        _json.WriteStartObject();
        _json.WriteString("id"u8, id);
        _json.WriteString("status"u8, status);
        _json.WriteString("message"u8, message);
    }

    private void End()
    {
        _json.WriteEndObject();
        _json.Flush();
        _json.Reset();
        Count++;
        if (_csv is null)
        {
            _bytes.Write("\n"u8);
            return;
        }

        _csv.WriteCsv(_row.WrittenSpan, _bytes);
        _row.ResetWrittenCount();
    }
}
