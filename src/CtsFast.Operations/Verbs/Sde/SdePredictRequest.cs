using System.Collections.Immutable;
using System.Text.Json;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Give the states and outputs at each row, with their sds, at the model's values.</summary>
[Verb("sde predict")]
public sealed partial class SdePredictRequest : SdeRequest<SdePredictResponse>
{
    /// <summary>Tables with the time and each input and output. Each is a data set.</summary>
    [Option("DATA", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>Predict each row from the outputs up to K rows before it.</summary>
    [Option("K", Lowest = 1, Excludes = [nameof(Filtered), nameof(Smoothed), nameof(OpenLoop)])]
    public int Ahead { get; init; } = 1;

    /// <summary>Use the outputs up to and including each row.</summary>
    [Option(Excludes = [nameof(Smoothed), nameof(OpenLoop)])]
    public bool Filtered { get; init; }

    /// <summary>Use all the outputs.</summary>
    [Option(Excludes = [nameof(OpenLoop)])]
    public bool Smoothed { get; init; }

    /// <summary>Use the inputs alone. The data need no outputs.</summary>
    [Option]
    public bool OpenLoop { get; init; }

    /// <summary>The integrator. It takes only the accuracy.</summary>
    [OptionGroup(Only = ["Accuracy"], Section = VerbOption.OwnSection)]
    public SdeFittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        SdeOptions options = Fitting.ForEngine();
        SdeModel model = ReadModel(job);
        List<SourcedData> sets = job.ReadSets(Data, Reading, model, needsOutputs: false);
        foreach (ColumnTable table in OpenLoop ? [] : sets.Select(set => set.Table).Distinct())
            WarnOfAbsentOutputs(job, model, table);

        List<SdePrediction> series = sets.ConvertAll(set =>
            Filtered ? model.Filter(set.Data, options, job.Cancellation)
            : Smoothed ? model.Smooth(set.Data, options, job.Cancellation)
            : OpenLoop ? model.OpenLoop(set.Data, options, job.Cancellation)
            : model.Predict(set.Data, Ahead, options, job.Cancellation));
        string kind = Filtered ? "filtered"
            : Smoothed ? "smoothed"
            : OpenLoop ? "from the inputs alone"
            : $"predicted {Phrases.Count(Ahead, "row")} ahead";
        return new SdePredictResponse([.. series])
        {
            Text = report =>
            {
                report.Paragraph(
                    $"The states ({string.Join(", ", model.States)}) and outputs ({string.Join(", ", model.Outputs)}), {kind}");
                report.Table(Tabulate(model, sets, series));
            },
            Json = json =>
            {
                json.WriteStartArray("series");
                for (int i = 0; i < sets.Count; i++)
                    WriteSeries(json, sets[i], series[i]);
                json.WriteEndArray();
            },
            Table = () => Tabulate(model, sets, series),
        };
    }

    private static void WarnOfAbsentOutputs(Job job, SdeModel model, ColumnTable table)
    {
        foreach (string output in model.Outputs.Where(output => !table.Names.Contains(output)))
        {
            job.Warn(
                "absentOutput",
                $"{table.Source} has no column {Phrases.Quote(output)}, so that output counts as missing in every row. " +
                $"Add the column, or give {Named("open-loop")} to use the inputs alone.");
        }
    }

    private static void WriteSeries(Utf8JsonWriter json, SourcedData set, SdePrediction series)
    {
        json.WriteStartObject();
        json.WriteString("source", set.Table.Source);
        json.WriteString("id", set.Id);
        json.WriteTimes(set.Axis, series.Times.AsSpan());
        WriteTracks(json, "state", series.States, isSd: false);
        WriteTracks(json, "stateSd", series.States, isSd: true);
        WriteTracks(json, "output", series.Outputs, isSd: false);
        WriteTracks(json, "outputSd", series.Outputs, isSd: true);
        json.WriteEndObject();
    }

    private static void WriteTracks(Utf8JsonWriter json, string key, ImmutableArray<SdeTrack> tracks, bool isSd)
    {
        json.WriteStartObject(key);
        foreach (SdeTrack track in tracks)
            json.WriteNumbers(track.Name, (isSd ? track.Sd : track.Mean).AsSpan());
        json.WriteEndObject();
    }

    private static ResultTable Tabulate(SdeModel model, List<SourcedData> sets, List<SdePrediction> series)
    {
        var table = new StackedTable(sets);
        if (sets.Count > 1)
            table.AddLabels("set", i => sets[i].Label);
        table.AddTimes();
        for (int j = 0; j < model.States.Length; j++)
        {
            table.Add(model.States[j], i => series[i].States[j].Mean);
            table.Add($"{model.States[j]}Sd", i => series[i].States[j].Sd);
        }

        for (int j = 0; j < model.Outputs.Length; j++)
        {
            string name = model.Outputs[j];
            table.Add(name, i => series[i].Outputs[j].Mean);
            table.Add($"{name}Sd", i => series[i].Outputs[j].Sd);
            if (sets.TrueForAll(set => set.Table.Names.Contains(name)))
                table.Add($"{name}Observed", i => sets[i].Data[name], isExact: true);
        }

        return table.Table;
    }
}

/// <summary>The result of <see cref="SdePredictRequest"/>.</summary>
public sealed class SdePredictResponse : Response
{
    internal SdePredictResponse(ImmutableArray<SdePrediction> predictions) => Predictions = predictions;

    /// <summary>One for each data set, in their order.</summary>
    public ImmutableArray<SdePrediction> Predictions { get; }
}
