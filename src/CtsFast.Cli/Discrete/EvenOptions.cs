using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>FILE and the input flags, for the verbs that take evenly spaced series.</summary>
internal sealed class EvenOptions(Verb verb)
{
    public const int MostSteps = 1_000_000;

    private readonly SeriesOptions _input = new(verb);

    /// <summary>Reads a column for each output, and prints the reader's notes.</summary>
    public EvenData Read(Call call, int outputs = 1)
    {
        if (outputs == 1)
            return new EvenData([_input.ReadEven(call)]);

        string path = call.Required(_input.File);
        SeriesReadOptions options = _input.ReadOptions(call);
        using Stream stream = call.Open(path);
        var data = EvenOutputs.Read(stream, Call.SourceName(path), outputs, options, call.Cancellation);
        call.Terminal.Note($"Outputs from {Phrases.List(Array.ConvertAll(data, output => output.ValueColumn))}, in that order.");
        foreach (string warning in data.SelectMany(output => output.Notices.WithFlags(warnings: true)).Distinct())
            call.Terminal.Warning(warning);
        return new EvenData(data);
    }
}
