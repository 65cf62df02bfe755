using System.Collections.Immutable;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Give the log-likelihood and the residuals of a series under a model.</summary>
[Verb("loglik")]
public sealed partial class LoglikRequest : ModelRequest<LoglikResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    internal static LoglikResponse Describe(SourcedSeries data, ProcessModel model, ProcessFit? fit, TimeSeries series)
    {
        double logLikelihood = model.LogLikelihood(series);
        double[] residuals = model.StandardizedResiduals(series);
        return new LoglikResponse(logLikelihood, [.. residuals], model, fit)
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
    }

    private protected override Response Respond(Job job)
    {
        SourcedSeries data = ReadSeries(job, Data);
        (ProcessModel model, ProcessFit? fit, TimeSeries series) = ModelOf(job, data);
        return Describe(data, model, fit, series);
    }

    private static double RootMeanSquare(double[] residuals) => Math.Sqrt(residuals.Average(residual => residual * residual));
}

/// <summary>The result of <see cref="LoglikRequest"/>.</summary>
public sealed class LoglikResponse : Response
{
    internal LoglikResponse(
        double logLikelihood, ImmutableArray<double> standardizedResiduals, ProcessModel model, ProcessFit? fit)
    {
        LogLikelihood = logLikelihood;
        StandardizedResiduals = standardizedResiduals;
        Model = model;
        Fit = fit;
    }

    /// <summary>The log-likelihood.</summary>
    public double LogLikelihood { get; }

    /// <summary>The one-step errors over their sds, in order of time.</summary>
    public ImmutableArray<double> StandardizedResiduals { get; }

    /// <summary>The model, as given or as fitted.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit; null if the model was given.</summary>
    public ProcessFit? Fit { get; }
}
