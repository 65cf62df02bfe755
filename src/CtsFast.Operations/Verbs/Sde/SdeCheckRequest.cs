using System.Text.Json;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Read a model, and show its states, outputs, inputs and parameters.</summary>
[Verb("sde check")]
public sealed partial class SdeCheckRequest : SdeRequest<SdeCheckResponse>
{

    private protected override Response Respond(Job job)
    {
        SdeModel model = ReadModel(job);
        string hold = model.Hold == InputHold.FirstOrder ? "first-order" : "zero-order";
        double[] Figure(Func<SdeParameter, double?> figure) =>
            [.. model.Parameters.Select(each => figure(each) is { } value && double.IsFinite(value) ? value : double.NaN)];
        return new SdeCheckResponse(model)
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
    }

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

/// <summary>The result of <see cref="SdeCheckRequest"/>.</summary>
public sealed class SdeCheckResponse : Response
{
    internal SdeCheckResponse(SdeModel model) => Model = model;

    /// <summary>The model, with any values that the request replaced.</summary>
    public SdeModel Model { get; }
}
