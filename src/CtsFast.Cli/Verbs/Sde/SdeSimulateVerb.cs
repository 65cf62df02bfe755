using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>sde simulate</c>: random paths at the times and inputs of the data.</summary>
internal sealed class SdeSimulateVerb : Verb
{
    private const long MostValues = 200_000_000;

    private readonly Flag _seed;
    private readonly Flag _paths;
    private readonly Flag _substeps;
    private readonly Flag _threads;
    private readonly SdeModelOptions _model;
    private readonly SdeDataOptions _data;
    private readonly OutputOptions _output;

    public SdeSimulateVerb()
        : base("simulate", "Draw random states and outputs at the times and inputs of a table.")
    {
        _seed = AddFlag("--seed", "S", "A whole number that picks the draw. Default: a fresh one, which is reported.");
        _paths = AddFlag("--paths", "N", "The number of paths for each data set. Default: 1.");
        _substeps = AddFlag("--substeps", "N", "The steps between two rows, where there is no exact step. Default: 32.");
        _threads = AddFlag("--threads", "N", "Default: one for each core. The result is the same.");
        _model = new SdeModelOptions(this);
        _data = new SdeDataOptions(this, description: "Tables with the time and each input.");
        _output = new OutputOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sde simulate house.sde weather.csv --seed 1 -o data.csv",
        "sde simulate house.sde data.csv --from fit.json --seed 2 --paths 100 --json",
    ];

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        var options = new SdeSimulationOptions { Paths = call.Integer(_paths, 1) ?? 1, Threads = call.Integer(_threads, 1) };
        options = options with { Substeps = call.Integer(_substeps, 1, 1_000_000) ?? options.Substeps };
        SdeModel model = _model.Read(call);
        List<SourcedData> sets = _data.Read(call, model, needsOutputs: false);
        double rows = (double)options.Paths * sets.Sum(set => set.Data.Count + 20);
        if (rows * (model.States.Length + model.Outputs.Length) > MostValues)
            throw new UsageException($"{options.Paths} paths would not fit in memory. Ask for fewer with --paths.");

        long seed = SimulateVerb.Seed(call, _seed);
        var paths = new List<SdePath>();
        var origins = new List<SourcedData>();
        foreach (SourcedData set in sets)
        {
            paths.AddRange(model.Simulate(set.Data, seed, options with { FirstPath = paths.Count }, call.Cancellation));
            origins.AddRange(Enumerable.Repeat(set, options.Paths));
        }

        return new VerbResult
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
    });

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
