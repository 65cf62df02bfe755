using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>--json</c> and <c>-o</c>: sends a verb's result to stdout, or to a file in the format of its extension.</summary>
internal sealed class OutputOptions
{
    public const string Section = "Output";

    private readonly string[] _extensions;
    private readonly Flag _json;
    private readonly Flag _output;

    /// <summary>Declares the flags. Each of <paramref name="documents"/>, such as ".svg", needs a writer in the result.</summary>
    public OutputOptions(Verb verb, params string[] documents)
    {
        _extensions = [".json", .. TableFormats.Writers.Keys, ".txt", .. documents];
        _json = verb.AddFlag("--json", null, "Print one JSON document in place of the readable text.", Section);
        _output = new Flag("--output", "FILE", $"Write the result to a {Phrases.List(_extensions, "or")} file.", Section)
        {
            Aliases = { "-o" },
            NamesFile = true,
        };
        verb.Add(_output);
    }

    /// <summary>Checks where the result is to go, then computes and writes it.</summary>
    public void Deliver(Call call, Func<VerbResult> compute)
    {
        Destination? file = Destination.Of(call, _output) is { IsStandardOutput: false } named ? named : null;
        string? extension = file is null ? null : FormatOf(file.Path);
        VerbResult result = compute();
        call.Cancellation.ThrowIfCancellationRequested();
        file?.Write(stream => Write(stream, result, extension!));
        if (call.Has(_json) || file is null)
            Write(call.Terminal.Output, result, call.Has(_json) ? ".json" : ".txt");
    }

    private static void Write(Stream stream, VerbResult result, string extension)
    {
        if (result.Documents.TryGetValue(extension, out Action<Stream>? document))
        {
            document(stream);
        }
        else if (extension == ".txt")
        {
            TextReport.Write(stream, result.Text);
        }
        else if (extension == ".json")
        {
            JsonOutput.WriteLine(stream, writer =>
            {
                writer.WriteStartObject();
                result.Json(writer);
                writer.WriteEndObject();
            });
        }
        else
        {
            TableFormats.Writers[extension](stream, result.Table());
        }
    }

    private string FormatOf(string path) =>
        Array.Find(_extensions, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(
            $"The extension of {path} names no format of this verb. End the name in {Phrases.List(_extensions, "or")}.");
}
