using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Draw random states and outputs at the times and inputs of a table.</summary>
[Verb("sde simulate")]
public sealed partial class SdeSimulateRequest : SdeRequest<SdeSimulateResponse>
{
    private const long MostValues = 200_000_000;

    /// <summary>Tables with the time and each input.</summary>
    [Option("DATA", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>A whole number that picks the draw. Default: a fresh one, which is reported.</summary>
    [Option("S")]
    public long? Seed { get; init; }

    /// <summary>The number of paths for each data set.</summary>
    [Option("N", Lowest = 1)]
    public int Paths { get; init; } = 1;

    /// <summary>The steps between two rows, where there is no exact step.</summary>
    [Option("N", Lowest = 1, Highest = 1_000_000)]
    public int Substeps { get; init; } = new SdeSimulationOptions().Substeps;

    /// <summary>Default: one for each core. The result is the same.</summary>
    [Option("N", Lowest = 1)]
    public int? Threads { get; init; }

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        var options = new SdeSimulationOptions { Paths = Paths, Threads = Threads, Substeps = Substeps };
        SdeModel model = ReadModel(job);
        List<SourcedData> sets = job.ReadSets(Data, Reading, model, needsOutputs: false);
        double rows = (double)options.Paths * sets.Sum(set => set.Data.Count + 20);
        if (rows * (model.States.Length + model.Outputs.Length) > MostValues)
            throw new UsageException($"{options.Paths} paths would not fit in memory. Ask for fewer with {Named("paths")}.");

        long seed = Seed ?? SimulateRequest.FreshSeed(job);
        var paths = new List<SdePath>();
        var origins = new List<SourcedData>();
        foreach (SourcedData set in sets)
        {
            paths.AddRange(model.Simulate(set.Data, seed, options with { FirstPath = paths.Count }, job.Cancellation));
            origins.AddRange(Enumerable.Repeat(set, options.Paths));
        }

        return new SdeSimulateResponse([.. paths], seed)
        {
            Text = report => report.Table(Tabulate(model, origins, paths, sets.Count > 1)),
            Json = json =>
            {
                json.WriteNumber("seed", seed);
                json.WriteStartArray("paths");
                for (int i = 0; i < paths.Count; i++)
                {
                    json.WriteStartObject();
                    json.WriteString("source", origins[i].Table.Source);
                    json.WriteString("id", origins[i].Id);
                    json.WriteTimes(origins[i].Axis, paths[i].Times.AsSpan());
                    WriteByName(json, "state", model.States, paths[i].States);
                    WriteByName(json, "output", model.Outputs, paths[i].Outputs);
                    json.WriteEndObject();
                }

                json.WriteEndArray();
            },
            Table = () => Tabulate(model, origins, paths, sets.Count > 1),
        };
    }

    private static void WriteByName(
        Utf8JsonWriter json, string key, ImmutableArray<string> names, ImmutableArray<ImmutableArray<double>> columns)
    {
        json.WriteStartObject(key);
        for (int j = 0; j < names.Length; j++)
            json.WriteNumbers(names[j], columns[j].AsSpan());
        json.WriteEndObject();
    }

    /// <summary>With the inputs, so that the table can be fitted as it is.</summary>
    private static ResultTable Tabulate(SdeModel model, List<SourcedData> origins, List<SdePath> paths, bool hasSets)
    {
        var table = new StackedTable(origins);
        if (hasSets)
            table.AddLabels("set", i => origins[i].Label);
        if (paths.Count > 1)
            table.AddLabels("path", i => (i + 1).ToString(CultureInfo.InvariantCulture));
        table.AddTimes();
        foreach (string input in model.Inputs)
            table.Add(input, i => origins[i].Data[input], isExact: true);
        for (int j = 0; j < model.Outputs.Length; j++)
            table.Add(model.Outputs[j], i => paths[i].Outputs[j]);
        for (int j = 0; j < model.States.Length; j++)
            table.Add(model.States[j], i => paths[i].States[j]);
        return table.Table;
    }
}

/// <summary>The result of <see cref="SdeSimulateRequest"/>.</summary>
public sealed class SdeSimulateResponse : Response
{
    internal SdeSimulateResponse(ImmutableArray<SdePath> paths, long seed)
    {
        Paths = paths;
        Seed = seed;
    }

    /// <summary>The paths of the first data set, then those of the next.</summary>
    public ImmutableArray<SdePath> Paths { get; }

    /// <summary>The seed that gives these paths again.</summary>
    public long Seed { get; }
}
