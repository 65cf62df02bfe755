using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Give the negative log-likelihood of the data at the model's values.</summary>
[Verb("sde loglik")]
public sealed partial class SdeLoglikRequest : SdeRequest<SdeLoglikResponse>
{
    /// <summary>Tables with the time and each input and output. Each is a data set.</summary>
    [Option("DATA", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>The objective. It takes no option of the search.</summary>
    [OptionGroup(Without = ["Tolerance", "MaxIterations", "Trace"])]
    public SdeFittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    internal static SdeLoglikResponse Describe(Job job, SdeModel model, List<SourcedData> sets, SdeOptions options)
    {
        SdeLikelihood likelihood = model.Likelihood(SourcedData.Bare(sets), options, job.Cancellation);
        if (!double.IsFinite(likelihood.Objective))
            job.Warn("infiniteObjective", "The objective is infinite: the penalty is, for a parameter on its bound.");
        return new SdeLoglikResponse(likelihood)
        {
            Text = report =>
            {
                report.Line($"{model}, on {SdeText.Describe(sets)}");
                report.Table(SdeText.Likelihood(likelihood));
                report.Paragraph(SdeText.Objective(model, options));
            },
            Json = json => SdeFitJson.WriteLikelihood(json, likelihood),
            Table = () => new ResultTable()
                .Add("nll", [likelihood.Nll])
                .Add("objective", [likelihood.Objective])
                .Add("priorTerm", [likelihood.Prior])
                .Add("penalty", [likelihood.Penalty]),
        };
    }

    private protected override Response Respond(Job job)
    {
        SdeModel model = ReadModel(job);
        SdeOptions options = Fitting.ForEngine();
        return Describe(job, model, job.ReadSets(Data, Reading, model), options);
    }
}

/// <summary>The result of <see cref="SdeLoglikRequest"/>.</summary>
public sealed class SdeLoglikResponse : Response
{
    internal SdeLoglikResponse(SdeLikelihood likelihood) => Likelihood = likelihood;

    /// <summary>The negative log-likelihood, and the other terms of the objective.</summary>
    public SdeLikelihood Likelihood { get; }
}
