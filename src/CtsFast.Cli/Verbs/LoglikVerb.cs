using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>loglik</c>: the likelihood and the residuals of a series at exactly one model.</summary>
internal sealed class LoglikVerb : Verb
{
    private readonly ModelOptions _model;
    private readonly SeriesOptions _input;
    private readonly OutputOptions _output;

    public LoglikVerb()
        : base("loglik", "Give the log-likelihood and the residuals of a series under a model.")
    {
        _model = new ModelOptions(this);
        _input = new SeriesOptions(this);
        _output = new OutputOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "loglik data.csv --model model.json",
        "loglik data.csv --order 4 -o residuals.csv",
    ];

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        SourcedSeries data = _input.Read(call);
        ProcessModel? given = _model.Load(call);
        ProcessFit? fit = given is null ? _model.Fit(call, data) : null;
        ProcessModel model = given ?? fit!.Model;
        TimeSeries series = fit?.Series ?? data.Series;
        double logLikelihood = model.LogLikelihood(series);
        double[] residuals = model.StandardizedResiduals(series);
        return new VerbResult
        {
            Text = report =>
            {
                report.Line($"{FitText.ModelName(model)} model of {data.ValueColumn} in {data.Source}");
                FitText.Sampling(report, data);
                report.Heading($"log-likelihood {Figures.Plain(logLikelihood)}");
                report.Line($"standardized residuals: root mean square {Figures.Significant(RootMeanSquare(residuals), 4)}");
            },
            Json = json =>
            {
                json.WriteNumber("n", series.Count);
                json.WriteFinite("logLikelihood", logLikelihood);
                json.WriteTimes(data.Axis, series.Times.AsSpan());
                json.WriteNumbers("standardizedResiduals", residuals);
            },
            Table = () => new ResultTable()
                .AddTime(data.Axis, series.Times.AsSpan())
                .AddExact("value", [.. series.Values])
                .Add("standardizedResidual", residuals),
        };
    });

    private static double RootMeanSquare(double[] residuals) => Math.Sqrt(residuals.Average(residual => residual * residual));
}
