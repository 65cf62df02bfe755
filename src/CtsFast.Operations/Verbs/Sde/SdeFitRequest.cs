using System.Text.Json;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Estimate the parameters from one or more data sets that share them.</summary>
[Verb("sde fit", SaveHelp = "Write the fit, for `from` and sde compare.", SaveName = "FIT")]
public sealed partial class SdeFitRequest : SdeRequest<SdeFitResponse>
{
    /// <summary>Tables with the time and each input and output. Each is a data set.</summary>
    [Option("DATA", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>Also show ctsmr's dF/dPar and dPen/dPar.</summary>
    [Option]
    public bool Extended { get; init; }

    /// <summary>The objective and the search.</summary>
    [OptionGroup]
    public SdeFittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    internal static SdeFitResponse Describe(Job job, SdeModel model, List<SourcedData> sets, SdeFit fit, bool extended)
    {
        void WriteKeys(Utf8JsonWriter json)
        {
            SdeFitFile.WriteKeys(json, fit);
            if (job.Units.Name is { } unit)
                json.WriteString("timeUnit"u8, unit);
        }

        return new SdeFitResponse(fit)
        {
            Text = report =>
            {
                report.Line($"{model}, fitted to {SdeText.Describe(sets)}");
                SdeText.Estimates(report, fit, extended);
                SdeText.Correlations(report, fit);
                SdeText.Criteria(report, fit);
            },
            Json = WriteKeys,
            Stored = json =>
            {
                json.WriteStartObject();
                WriteKeys(json);
                json.WriteEndObject();
            },
            Table = () => new ResultTable()
                .Add("parameter", [.. fit.Covariance.Names])
                .Add("estimate", [.. fit.Estimates.Select(each => each.Value)])
                .Add("standardError", [.. fit.Estimates.Select(each => each.StandardError)])
                .Add("tValue", [.. fit.Estimates.Select(each => each.IfDetermined(each.TValue))])
                .Add("pValue", [.. fit.Estimates.Select(each => each.IfDetermined(each.PValue))]),
        };
    }

    private protected override Response Respond(Job job)
    {
        SdeModel model = ReadModel(job);
        List<SourcedData> sets = job.ReadSets(Data, Reading, model);
        return Describe(job, model, sets, Fitting.Fit(job, model, sets), Extended);
    }
}

/// <summary>The result of <see cref="SdeFitRequest"/>.</summary>
public sealed class SdeFitResponse : Response
{
    internal SdeFitResponse(SdeFit fit) => Fit = fit;

    /// <summary>The fit.</summary>
    public SdeFit Fit { get; }
}
