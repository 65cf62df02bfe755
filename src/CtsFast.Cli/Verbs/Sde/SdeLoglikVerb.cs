using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>sde loglik</c>: the objective at exactly the model's values.</summary>
internal sealed class SdeLoglikVerb : Verb
{
    private readonly SdeModelOptions _model;
    private readonly SdeFitOptions _objective;
    private readonly SdeDataOptions _data;
    private readonly OutputOptions _output;

    public SdeLoglikVerb()
        : base("loglik", "Give the negative log-likelihood of the data at the model's values.")
    {
        _model = new SdeModelOptions(this);
        _objective = new SdeFitOptions(this, SdeFlags.Objective);
        _data = new SdeDataOptions(this);
        _output = new OutputOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["sde loglik house.sde data.csv --set Ci=2.5", "sde loglik house.sde data.csv --ctsmr"];

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        SdeModel model = _model.Read(call);
        SdeOptions options = _objective.Read(call);
        List<SourcedData> sets = _data.Read(call, model);
        SdeLikelihood likelihood = model.Likelihood(SdeDataOptions.Bare(sets), options, call.Cancellation);
        if (!double.IsFinite(likelihood.Objective))
            call.Terminal.Warning("The objective is infinite: the penalty is, for a parameter on its bound.");
        return new VerbResult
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
    });
}
