using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The page about one CAR or CARMA model of one series. The fit is null where the model was given.</summary>
internal sealed class ProcessReport(
    SourcedSeries data, ProcessModel model, ProcessFit? fit, OrderScan? scan, double? horizon, Job job)
{
    /// <summary>A periodogram of more frequencies than this would add time, and nothing that a page can show.</summary>
    private const int MostFrequencies = 500_000;

    private const int LongSeries = 200_000;

    private readonly TimeSeries _series = fit?.Series ?? data.Series;

    /// <summary>If there is one, the page shows it, and its forecast carries the parameters' uncertainty.</summary>
    public ProcessPosterior? Posterior { get; init; }

    public static string TitleOf(SourcedSeries data) => $"{data.ValueColumn} in {Path.GetFileName(data.Source)}";

    public void Write(Stream stream, string title)
    {
        ReleaseScratch();
        ResidualDiagnostics tests = model.Diagnose(_series);
        ReleaseScratch();
        var curves = new ReportCurves(data, _series, model, Posterior, horizon, job.Cancellation);
        ReleaseScratch();
        string subtitle = $"{Phrases.Count(data.Series.Count, "point")} from {data.Axis.Format(data.Series.Times[0])} to "
            + $"{data.Axis.Format(data.Series.Times[^1])}, median gap {Figures.Significant(data.Series.MedianGap, 3)}. "
            + $"Gaps, periods and time scales are in {SeriesCharts.TimeUnit(data)}.";
        HtmlPage.Write(stream, title, subtitle, page =>
        {
            page.Facts(Facts(curves.Components));
            page.Callout(tests.Verdict, tests.LooksAdequate);
            foreach (Notice warning in Posterior?.Warnings ?? [])
                page.Callout(warning.ToString(job.Spelling), isGood: false);
            foreach (FitWarning warning in Posterior?.FitWarnings ?? fit?.Warnings ?? [])
                page.Callout(Advice.For(warning).Spell(job.Spelling), isGood: false);

            page.Section("Data and forecast");
            curves.AddDataAndForecast(page);
            if (Posterior is not null)
            {
                page.Section("Posterior");
                PosteriorText.AddTo(page, Posterior);
            }

            page.Section(Posterior is null ? "Model" : "Best fit");
            AddModel(page);
            page.Section("Spectrum");
            AddSpectrum(page);
            ReleaseScratch();
            job.Cancellation.ThrowIfCancellationRequested();
            page.Section("Components");
            curves.AddComponents(page);
            page.Section("Diagnostics");
            DiagnosticCharts.AddTo(page, tests, _series.Times, SeriesCharts.TimeAxis(data));
            if (data.Notes.Length > 0)
                page.Section("How the data were read");
            foreach (string note in job.Spell(data.Notices, warnings: false))
                page.Line(note.Replace(data.Source, Path.GetFileName(data.Source), StringComparison.Ordinal));
        });
    }

    /// <summary>Each stage leaves large arrays behind, which the collector would let pile up while memory is plentiful.</summary>
    private void ReleaseScratch()
    {
        if (_series.Count >= LongSeries)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private IEnumerable<(string, string)> Facts(IReadOnlyList<ProcessComponent> components)
    {
        yield return ("Model", FitText.ModelName(model));
        if (model.Bands.IsEmpty)
        {
            double digits = Math.Log10(Math.Abs(model.Mean) / Math.Sqrt(model.Variance)) + 3;
            yield return ("Mean", Figures.Significant(model.Mean, (int)Math.Clamp(digits, 4, 15)));
        }

        yield return ("Process sd", Figures.Significant(Math.Sqrt(model.Variance), 3));
        if (model.NoiseVariance > 0)
            yield return ("Noise sd", Figures.Significant(Math.Sqrt(model.NoiseVariance), 3));

        // A pair that decays faster than it turns makes no peak in the spectrum, so its period is no headline.
        IEnumerable<ProcessComponent> cycles =
            components.Where(part => part.Kind == ComponentKind.Cycle && part.Root.Imaginary > -part.Root.Real);
        if (cycles.MaxBy(part => part.Mean.Sum(x => x * x)) is { Period: { } period })
            yield return ("Main period", Figures.Significant(period, 4));
        yield return ("Longest time scale", Figures.Significant(components[0].TimeScale, 3));
    }

    private void AddModel(HtmlPage page)
    {
        if (scan is not null)
        {
            page.Figure(
                ModelCharts.OrderChoice(scan, model),
                "Lower is better, and gaps under 2 mean little. "
                + $"The lowest {FitText.CriterionName(scan.Best.Options.Criterion)} is at "
                + $"{FitText.ModelName(scan.Best.Model)}; the cross marks the order used on this page.");
        }

        page.Figure(
            ModelCharts.Roots(model, data),
            "Each cross is a real root or a conjugate pair. Roots to the left are remembered longer. A root at frequency 0 "
            + "only decays; one above it is a cycle.");
        page.Half(() =>
        {
            if (fit is not null)
                FitText.Parameters(page, fit);
            else
                AddGivenParameters(page);
        });
        page.Half(() => FitText.Roots(page, model));
        if (fit is not null && FitJson.HasFamiliar(fit))
            FamiliarText.Parameters(page, fit.Describe(), data);

        // Long numbers and remarks make the table too wide for half the page.
        if (scan is not null && scan.Fits.All(rival => Math.Abs(rival.Bic) < 1e4 && rival.Converged && rival.Model is CarModel))
            page.Half(() => FitText.OrderChoice(page, scan));
        else if (scan is not null)
            FitText.OrderChoice(page, scan);
        if (fit is null)
            return;

        page.Half(() =>
        {
            FitText.Criteria(page, fit);
            page.Line(fit.StopMessage);
        });
        FamiliarText.Search(page, fit);
        FamiliarText.Clipped(page, fit, data);
    }

    private void AddGivenParameters(HtmlPage page)
    {
        static IEnumerable<(string, double)> Numbered(string name, IEnumerable<double> values) =>
            values.Select((value, i) => ($"{name}{i + 1}", value));

        List<(string Name, double Value)> parameters = model is CarModel car
            ? [("scale", car.Scale), .. Numbered("phi", car.Phi)]
            : [.. Numbered("alpha", ((CarmaModel)model).Alpha), .. Numbered("beta", ((CarmaModel)model).Beta)];
        parameters.AddRange([("sigma2", model.Sigma2), ("noiseVariance", model.NoiseVariance)]);
        if (model.Bands.IsEmpty)
            parameters.Add(("mean", model.Mean));
        foreach (Band band in model.Bands)
            parameters.AddRange([($"mean[{band.Name}]", band.Mean), ($"amplitude[{band.Name}]", band.Amplitude)]);

        page.Heading("Parameters (given, so without standard errors)");
        page.Table([["parameter", "value"], .. parameters.Select(each => new[] { each.Name, Figures.Significant(each.Value) })]);
        page.Line($"Log-likelihood {Figures.Fixed(model.LogLikelihood(_series), 3)}.");
    }

    private void AddSpectrum(HtmlPage page)
    {
        const string HowToRead =
            "The variance at each frequency, two-sided: the area from −∞ to ∞ is the process variance. A peak is a cycle.";
        double highest = 0.5 / _series.MedianGap;
        double span = Math.Max(_series.Times[^1] - _series.Times[0], 4 / highest);
        double[] frequencies =
        [
            .. SeriesCharts.Grid(Math.Log(1 / span), Math.Log(highest), 700).Select(log => Math.Exp(log))
                .Concat(model.Frequencies.Where(frequency => frequency > 1 / span && frequency < highest)).Order(),
        ];
        Spectrum spectrum = fit?.Spectrum(frequencies) ?? model.Spectrum(frequencies);
        if (PeriodogramUpTo(highest, span) is not { } periodogram)
        {
            page.Figure(FrequencyCharts.Density(spectrum, data), HowToRead);
            return;
        }

        // White noise of variance v, sampled every Δ, has the density vΔ. The periodogram's weights favour small errors.
        double errorVariance = _series.Errors.IsEmpty ? 0 : 1 / _series.Errors.Average(error => 1 / (error * error));
        double floor = (model.NoiseVariance + errorVariance) * Math.Min(span / _series.Count, 1.5 * _series.MedianGap);
        page.Figure(
            FrequencyCharts.DensityOverPeriodogram(spectrum, periodogram, floor, data),
            $"{HowToRead} The periodogram should scatter around the model, but levels off where noise, or power leaked by uneven "
            + "sampling, takes over.");
    }

    private Periodogram? PeriodogramUpTo(double highest, double span)
    {
        var options =
            new PeriodogramOptions { MaxFrequency = highest, Count = (int)Math.Clamp(5 * highest * span, 20, MostFrequencies) };
        try
        {
            return Periodogram.Of(_series, options, job.Cancellation);
        }
        catch (InvalidInputException fault) when (fault.Problem is InputProblem.TooFewPoints or InputProblem.NoVariation)
        {
            return null;
        }
    }
}
