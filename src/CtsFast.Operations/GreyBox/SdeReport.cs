using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The page about one grey-box model and its data. The fit is null where the values were taken as given.</summary>
internal sealed class SdeReport(
    SdeModel model, List<SourcedData> sets, SdeFit? fit, IReadOnlyList<SdeProfile> profiles, SdeOptions options, Job job)
{
    private const int MostSets = 4;

    /// <summary>Of states, of inputs and of outputs.</summary>
    private const int MostPlotted = 12;

    public void Write(Stream stream, string title)
    {
        List<SdePrediction> predictions = sets.ConvertAll(set => model.Predict(set.Data, 1, options, job.Cancellation));
        List<OutputResiduals> residuals =
            [.. model.Outputs.Take(MostPlotted).Select((_, j) => new OutputResiduals(sets, predictions, j))];
        SdeLikelihood likelihood = fit?.Likelihood ?? model.Likelihood(SourcedData.Bare(sets), options, job.Cancellation);
        string unit = sets[0].Axis.UnitName ?? $"units of {sets[0].Table.TimeColumn}";
        string subtitle =
            $"{model}; {Phrases.Count(sets.Sum(set => set.Data.Count), "row")} in "
            + $"{Phrases.Count(sets.Count, "data set")}. Time is in {unit}.";
        HtmlPage.Write(stream, title, subtitle, page =>
        {
            page.Facts(Facts(likelihood));
            foreach (OutputResiduals output in residuals.Where(output => output.Tests is not null))
                page.Callout($"{output.Name}: {output.Tests!.Verdict}", output.Tests.LooksAdequate);
            foreach (FitWarning warning in fit?.Warnings ?? [])
                page.Callout(warning.Notice.ToString(job.Spelling), isGood: false);

            AddModel(page);
            for (int i = 0; i < Math.Min(MostSets, sets.Count); i++)
                AddDataSet(page, sets[i], predictions[i]);
            if (sets.Count > MostSets
                || Math.Max(model.States.Length, Math.Max(model.Inputs.Length, model.Outputs.Length)) > MostPlotted)
                page.Line(
                    $"The plots show at most {MostSets} data sets, and {MostPlotted} each of the states, inputs and outputs.");
            foreach (OutputResiduals output in residuals)
                AddResiduals(page, output, predictions);
            AddProfiles(page);
        });
    }

    private IEnumerable<(string, string)> Facts(SdeLikelihood likelihood)
    {
        yield return ("Kalman filter", model.IsLinear ? "linear" : "extended");
        yield return ("Estimates", Figures.Plain(fit?.Estimates.Length ?? 0));
        yield return ("−log likelihood", Figures.Fixed(likelihood.Nll, 2));
        if (fit is null)
            yield break;
        yield return ("AIC", Figures.Fixed(fit.Aic, 1));
        yield return ("BIC", Figures.Fixed(fit.Bic, 1));
    }

    private void AddModel(HtmlPage page)
    {
        page.Section("Model");
        page.Listing(model.Text.Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0 && !IsParameter(line)));
        if (fit is null)
        {
            SdeText.Declared(page, model);
            page.Line("The values are as given: nothing was fitted.");
            return;
        }

        page.Half(() => SdeText.Estimates(page, fit, extended: false));
        page.Half(() => SdeText.Criteria(page, fit));
        SdeText.Correlations(page, fit);
    }

    private static bool IsParameter(string line) => line.TrimStart().StartsWith("parameter", StringComparison.Ordinal);

    private void AddDataSet(HtmlPage page, SourcedData set, SdePrediction prediction)
    {
        page.Section(sets.Count == 1 ? "Outputs, states and inputs" : $"Data set {set.Id ?? Path.GetFileName(set.Table.Source)}");
        SdePrediction? openLoop = Attempt(page, "The open-loop run", () => model.OpenLoop(set.Data, options, job.Cancellation));
        foreach (var (j, track) in prediction.Outputs.Take(MostPlotted).Index())
        {
            page.Figure(
                SdeCharts.Output($"{track.Name}, predicted one row ahead", set, track, "prediction"),
                "Each row is predicted from those before it. About 95% of the points should lie in the band.");
            if (openLoop is not null)
            {
                page.Figure(
                    SdeCharts.Output($"{track.Name}, from the inputs alone", set, openLoop.Outputs[j], "open loop"),
                    "The model runs from its initial state and sees no observation: a harder test of the physics.");
            }
        }

        SdePrediction? smoothed = Attempt(page, "The smoother", () => model.Smooth(set.Data, options, job.Cancellation));
        foreach (SdeTrack state in smoothed?.States.Take(MostPlotted) ?? [])
            page.Figure(SdeCharts.State($"State {state.Name}", set, state), "Given all the data, with its 95% band.");
        foreach (string input in model.Inputs.Take(MostPlotted))
            page.Figure(SdeCharts.Input($"Input {input}", set, input), "As read from the data.");
    }

    private static SdePrediction? Attempt(HtmlPage page, string what, Func<SdePrediction> run)
    {
        try
        {
            return run();
        }
        catch (ComputationException failure)
        {
            page.Callout($"{what} is left out. {failure.Message}", isGood: false);
            return null;
        }
    }

    private void AddResiduals(HtmlPage page, OutputResiduals output, List<SdePrediction> predictions)
    {
        if (output.Tests is null)
            return;

        page.Section($"Residuals of {output.Name}");
        if (sets.Count == 1)
            DiagnosticCharts.AddTo(
                page, output.Tests, output.Beside((_, row) => sets[0].Data.Times[row]), SdeCharts.TimeAxis(sets[0]));
        else
            DiagnosticCharts.AddTo(
                page,
                output.Tests,
                SeriesCharts.Grid(1, output.Values.Length, output.Values.Length),
                new("observation, over all data sets"));

        int j = model.Outputs.IndexOf(output.Name);
        page.Figure(
            SdeCharts.Against(
                "Residuals against the prediction",
                $"predicted {output.Name}",
                output.Beside((set, row) => predictions[set].Outputs[j].Mean[row]),
                output.Values),
            "Crosses are local means. A spread that grows with the level calls for observing the logarithm.");
        foreach (string input in model.Inputs.Take(MostPlotted))
        {
            double[] values = output.Beside((set, row) => sets[set].Data[input][Math.Max(0, row - 1)]);
            page.Figure(
                SdeCharts.Against($"Residuals against {input}", $"{input}, at the row before", values, output.Values),
                "Crosses are local means. A slope or a bend is an effect of this input that the model lacks.");
        }
    }

    private void AddProfiles(HtmlPage page)
    {
        if (profiles.Count == 0)
            return;

        page.Section("Profile likelihoods");
        SdeText.Intervals(page, profiles, 0.95);
        foreach (SdeProfile profile in profiles)
            page.Figure(
                SdeCharts.Profile(profile),
                "The interval is where the profile lies under the level line. Where it leaves the parabola, "
                + "distrust the standard error.");
    }
}
