using System.Buffers;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>The rows of one group, as the bytes that go into the journal. An instance is cleared and used again.</summary>
internal sealed class BatchRows : IDisposable
{
    public const string ComputationCause = "computation";

    private readonly ArrayBufferWriter<byte> _bytes = new(1 << 15);
    private readonly OptionSpelling? _spelling;
    private readonly string _form;
    private readonly ResultWriter _writer;

    // The writer fills one of these.
    private readonly Utf8JsonWriter? _json;
    private readonly Row? _row;

    public BatchRows(RunRecord run, OptionSpelling? spelling)
    {
        (_form, _spelling) = (run.JournalForm, spelling);
        if (_form == ResultFile.JsonLines)
            _writer = _json = new Utf8JsonWriter(_bytes, JsonOutput.Options with { SkipValidation = true });
        else
            _writer = new RowWriter(_row = new Row(run.Columns));
    }

    public ReadOnlySpan<byte> Bytes => _bytes.WrittenSpan;

    public int Count { get; private set; }

    public int Failed { get; private set; }

    /// <summary>The id and the message of the first failed row.</summary>
    public string? FirstFailure { get; private set; }

    /// <summary>Adds the row of a fit, whose keys <paramref name="writeKeys"/> writes.</summary>
    public void Add(string id, Action<ResultWriter> writeKeys)
    {
        Start(id, "ok", null);
        writeKeys(_writer);
        End();
    }

    /// <summary>Adds a failed row. The message defaults to the exception's.</summary>
    public void AddFailure(string id, Exception failure, string? message = null)
    {
        message ??= Notice.Of(failure).ToString(_spelling);
        Start(id, "failed", message);
        _writer.Key("cause"u8).Text(CauseOf(failure));
        End();
        Failed++;
        FirstFailure ??= $"{Phrases.Quote(id)}: {message}";
    }

    public void Clear()
    {
        _bytes.ResetWrittenCount();
        (Count, Failed, FirstFailure) = (0, 0, null);
    }

    public void Dispose() => _json?.Dispose();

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

    private void Start(string id, string status, string? message)
    {
        _writer.StartObject();
        _writer.Key("id"u8).Text(id);
        _writer.Key("status"u8).Text(status);
        _writer.Key("message"u8).Text(message);
    }

    private void End()
    {
        _writer.EndObject();
        Count++;
        if (_json is not null)
        {
            _json.Flush();
            _json.Reset();
            _bytes.Write("\n"u8);
        }
        else if (_form == ResultFile.Csv)
        {
            CsvRows.Write(_row!, _bytes);
        }
        else
        {
            PackedRows.Write(_row!, _bytes);
        }
    }
}
