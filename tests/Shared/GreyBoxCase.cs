using System.Globalization;
using System.Text.Json.Nodes;
using CtsFast.GreyBox;

namespace CtsFast.Tests;

/// <summary>A grey-box reference case: its model, its data and the expected values.</summary>
internal sealed class GreyBoxCase
{
    public GreyBoxCase(string path)
    {
        Json = JsonNode.Parse(File.ReadAllText(path))!;
        Files = [.. Texts(Json["dataFiles"]).Select(name => Path.Combine(Path.GetDirectoryName(path)!, name))];
        Data = [.. Files.Select(ReadData)];
        Model = Builder().Build();
    }

    public JsonNode Json { get; }

    public string[] Files { get; }

    public SdeData[] Data { get; }

    public SdeModel Model { get; }

    /// <summary>The model at the optimum of ctsmr's objective, or as it is where nothing is estimated.</summary>
    public SdeModel AtOptimum => Set(Model, Json["optimum"]?["estimates"]);

    public static SdeModel Set(SdeModel model, JsonNode? values) =>
        (values?.AsObject() ?? []).Aggregate(model, (changed, entry) => changed.With(entry.Key, (double)entry.Value!));

    public SdeModelBuilder Builder(bool otherHold = false)
    {
        JsonNode model = Json["model"]!;
        var builder = new SdeModelBuilder();
        Texts(model["system"]).ForEach(formula => builder.System(formula));
        Texts(model["observations"]).ForEach(formula => builder.Observe(formula));
        Texts(model["variances"]).ForEach(formula => builder.Variance(formula));
        Texts(model["inputs"]).ForEach(name => builder.Input(name));
        builder.Hold((string?)model["inputHold"] == "first-order" != otherHold ? InputHold.FirstOrder : InputHold.ZeroOrder);
        foreach (JsonNode? entry in model["parameters"]!.AsArray())
        {
            (string name, double start) = ((string)entry!["name"]!, (double)entry["init"]!);
            if ((bool)entry["fixed"]!)
                builder.Fix(name, start);
            else
                builder.Estimate(name, start, (double)entry["lower"]!, (double)entry["upper"]!, (double?)entry["priorSd"]);
        }

        if (model["priorCorrelation"] is { } prior)
            builder.PriorCorrelation((string)prior["order"]![0]!, (string)prior["order"]![1]!, (double)prior["matrix"]![0]![1]!);
        return builder;
    }

    private static List<string> Texts(JsonNode? list) => [.. list!.AsArray().Select(item => (string)item!)];

    private static SdeData ReadData(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        double[] Column(int j) =>
            [.. rows.Skip(1).Select(row => row[j] == "NA" ? double.NaN : double.Parse(row[j], CultureInfo.InvariantCulture))];
        return new SdeData(Column(0), Enumerable.Range(1, rows[0].Length - 1).ToDictionary(j => rows[0][j], Column));
    }
}
