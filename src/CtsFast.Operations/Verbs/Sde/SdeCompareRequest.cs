using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Test a fit against that of a special case of its model, by the likelihood ratio.</summary>
[Verb("sde compare")]
public sealed partial class SdeCompareRequest : Request<SdeCompareResponse>
{
    /// <summary>A fit that sde fit has saved.</summary>
    [Option("FIT", IsOperand = true)]
    public required Input Fit { get; init; }

    /// <summary>A saved fit of a larger or smaller model to the same data.</summary>
    [Option("OTHER", IsOperand = true)]
    public required Input Other { get; init; }

    private protected override Response Respond(Job job)
    {
        Input[] saved = [Fit, Other];
        SdeFitSummary[] fits = Array.ConvertAll(saved, input => input.Read(SdeFitFile.Read).Summarize());
        var test = LikelihoodRatioTest.Of(fits[0], fits[1]);
        string larger = saved[fits[0].ParameterCount > fits[1].ParameterCount ? 0 : 1].Name;
        if (test.Statistic < -1e-3)
            job.Warn(
                "notNested",
                $"{larger} has more parameters but fits worse: it missed its optimum, or the models are not nested.");
        return new SdeCompareResponse(test)
        {
            Text = report =>
            {
                report.Line("Likelihood-ratio test, for models of which one is a special case of the other");
                report.Table(new ResultTable()
                    .Add("fit", Array.ConvertAll(saved, input => input.Name))
                    .AddExact("estimates", Array.ConvertAll(fits, fit => (double)fit.ParameterCount))
                    .Add("nll", Array.ConvertAll(fits, fit => fit.Nll))
                    .Add("AIC", Array.ConvertAll(fits, fit => 2 * (fit.Nll + fit.ParameterCount))));
                report.Heading(
                    $"chi-squared {Figures.Significant(test.Statistic)} on "
                    + $"{Phrases.Count(test.DegreesOfFreedom, "degree")} of freedom, "
                    + $"p = {Figures.Significant(test.PValue, 3)}");
                report.Line(
                    $"At the 5% level, the further parameters of {larger} are {(test.PValue < 0.05 ? "needed" : "not needed")}.");
            },
            Json = json =>
            {
                json.WriteFinite("statistic", test.Statistic);
                json.WriteNumber("degreesOfFreedom", test.DegreesOfFreedom);
                json.WriteFinite("pValue", test.PValue);
            },
            Table = () => new ResultTable()
                .Add("statistic", [test.Statistic])
                .AddExact("degreesOfFreedom", [test.DegreesOfFreedom])
                .Add("pValue", [test.PValue]),
        };
    }
}

/// <summary>The result of <see cref="SdeCompareRequest"/>.</summary>
public sealed class SdeCompareResponse : Response
{
    internal SdeCompareResponse(LikelihoodRatioTest test) => Test = test;

    /// <summary>The statistic, its degrees of freedom and its p value.</summary>
    public LikelihoodRatioTest Test { get; }
}
