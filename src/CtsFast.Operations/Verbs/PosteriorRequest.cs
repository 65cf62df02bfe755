using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Draw from the posterior of a continuous-time AR or ARMA model, and summarise each parameter.</summary>
[Verb("posterior", HasCharts = true, HasReport = true)]
public sealed partial class PosteriorRequest : Request<PosteriorResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>How many draws to take, and which.</summary>
    [OptionGroup(Without = [nameof(SamplingOptions.Posterior)])]
    public SamplingOptions Sampling { get; init; } = new();

    /// <summary>The model and its priors.</summary>
    [OptionGroup]
    public FittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    internal static PosteriorResponse Describe(Job job, SourcedSeries data, ProcessPosterior posterior) => new(posterior, data)
    {
        Text = report =>
        {
            report.Line($"Posterior of a {FitText.ModelName(posterior.Fit.Model)} model of {data.ValueColumn} in {data.Source}");
            FitText.Sampling(report, data);
            if (posterior.Fit.Model.Transform is { } transform)
                report.Line($"The parameters describe the {transform} transform of {data.ValueColumn}.");
            PosteriorText.Write(report, posterior);
        },
        Json = json => FitJson.WriteProperties(json, posterior, data, job.Spelling),
        Table = () => PosteriorJson.Draws(posterior),
        Charts = () => [CornerPlot.Of(posterior)],
        Report = stream => new ProcessReport(data, posterior.Fit.Model, posterior.Fit, null, null, job) { Posterior = posterior }
            .Write(stream, ProcessReport.TitleOf(data)),
    };

    private protected override Response Respond(Job job)
    {
        FitOptions options = Fitting.ForEngine(job, Reading);
        SourcedSeries data = Fitting.Read(job, Data, Reading);
        return Describe(job, data, SamplingOptions.Sample(job, data.Series, options, Sampling.ForEngine(options.Effort)));
    }
}

/// <summary>The result of <see cref="PosteriorRequest"/>. Its table holds the draws.</summary>
public sealed class PosteriorResponse : Response
{
    internal PosteriorResponse(ProcessPosterior posterior, SourcedSeries data)
    {
        Posterior = posterior;
        Data = data;
    }

    /// <summary>The draws, their summaries, and the fit that they set out from.</summary>
    public ProcessPosterior Posterior { get; }

    /// <summary>The series, as it was read.</summary>
    public SourcedSeries Data { get; }
}
