using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>--save</c>: writes a JSON file that later calls read back.</summary>
internal sealed class SaveOption
{
    private readonly Flag _save;

    public SaveOption(Verb verb, string description, string valueName = "MODEL")
    {
        _save = verb.AddFlag("--save", valueName, description, OutputOptions.Section);
        _save.NamesFile = true;
    }

    /// <summary>Refuses a place that cannot be written. Call it before the work.</summary>
    public void Check(Call call)
    {
        if (Destination.Of(call, _save) is { IsStandardOutput: true })
            throw new UsageException("--save needs a file name. To pipe a model, use --json, whose output --model - reads.");
    }

    public void Write(Call call, Action<Utf8JsonWriter> write) =>
        Destination.Of(call, _save)?.Write(stream => JsonOutput.WriteLine(stream, write));
}
