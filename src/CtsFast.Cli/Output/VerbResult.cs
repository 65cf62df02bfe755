using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>The forms of a verb's result. Only the ones that the call asks for are worked out.</summary>
internal sealed class VerbResult
{
    public required Action<TextReport> Text { get; init; }

    /// <summary>Writes the keys of the result. The enclosing object is written around them.</summary>
    public required Action<Utf8JsonWriter> Json { get; init; }

    public required Func<ResultTable> Table { get; init; }

    /// <summary>Writers of the further formats that the verb declared to <see cref="OutputOptions"/>, by extension.</summary>
    public Dictionary<string, Action<Stream>> Documents { get; } = [];
}
