using System.Text.Json;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>sde check</c>: what was understood of a model's text.</summary>
internal sealed class SdeCheckVerb : Verb
{
    private readonly SdeModelOptions _model;
    private readonly OutputOptions _output;

    public SdeCheckVerb()
        : base("check", "Read a model, and show its states, outputs, inputs and parameters.")
    {
        _model = new SdeModelOptions(this);
        _output = new OutputOptions(this);
    }

    public override IReadOnlyList<string> Examples => ["sde check house.sde"];

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        SdeModel model = _model.Read(call);
        string hold = model.Hold == InputHold.FirstOrder ? "first-order" : "zero-order";
        double[] Figure(Func<SdeParameter, double?> figure) =>
            [.. model.Parameters.Select(each => figure(each) is { } value && double.IsFinite(value) ? value : double.NaN)];
        return new VerbResult
        {
            Text = report =>
            {
                report.Line($"{model}, for the {(model.IsLinear ? "" : "extended ")}Kalman filter");
                report.Paragraph(string.Join(", ", model.States), "  states   ");
                report.Paragraph(string.Join(", ", model.Outputs), "  outputs  ");
                report.Paragraph(
                    model.Inputs.IsEmpty ? "none" : $"{string.Join(", ", model.Inputs)} ({hold} hold)", "  inputs   ");
                SdeText.Declared(report, model);
            },
            Json = json => WriteKeys(json, model, hold),
            Table = () => new ResultTable()
                .Add("parameter", [.. model.Parameters.Select(each => each.Name)])
                .Add("estimated", [.. model.Parameters.Select(each => each.IsEstimated)])
                .AddExact("value", Figure(each => each.Value))
                .AddExact("lower", Figure(each => each.Lower))
                .AddExact("upper", Figure(each => each.Upper))
                .AddExact("priorMean", Figure(each => each.PriorMean))
                .AddExact("priorSd", Figure(each => each.PriorSd)),
        };
    });

    private static void WriteKeys(Utf8JsonWriter json, SdeModel model, string hold)
    {
        json.WriteBoolean("linear", model.IsLinear);
        SdeFitJson.WriteTexts(json, "states", model.States);
        SdeFitJson.WriteTexts(json, "outputs", model.Outputs);
        SdeFitJson.WriteTexts(json, "inputs", model.Inputs);
        SdeFitJson.WriteTexts(json, "parameters", model.Parameters.Select(parameter => parameter.Name));
        json.WriteString("hold", hold);
        json.WriteStartObject("settings");
        foreach (SdeParameter parameter in model.Parameters)
        {
            json.WriteStartObject(parameter.Name);
            json.WriteBoolean("estimated", parameter.IsEstimated);
            json.WriteFinite("value", parameter.Value);
            json.WriteFinite("lower", parameter.Lower);
            json.WriteFinite("upper", parameter.Upper);
            json.WriteFinite("priorMean", parameter.PriorMean);
            json.WriteFinite("priorSd", parameter.PriorSd);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
