using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The page about one CAR or CARMA model of one series. The fit is null where the model was given.</summary>
internal sealed class ProcessReport(
    SourcedSeries data, ProcessModel model, ProcessFit? fit, OrderScan? scan, double? horizon, Job job)
{
    /// <summary>A periodogram of more frequencies than this would add time, and nothing that a page can show.</summary>
    private const int MostFrequencies = 500_000;

    /// <summary>Above this <see cref="RedNoisePeriodogram.Work"/>, a test of the cycles would take many seconds.</summary>
    private const int MostTestedWork = 150_000;

    private const int LongSeries = 200_000;

    private readonly TimeSeries _series = fit?.Series ?? data.Series;

    /// <summary>What the spectrum describes: the series after any transform, less any regression.</summary>
    private readonly TimeSeries _stationary = model.Stationary(fit?.Series ?? data.Series);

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
        double highest = 0.5 / _series.MedianGap;
        double span = Math.Max(_series.Span, 4 / highest);
        var grid =
            new PeriodogramOptions { MaxFrequency = highest, Count = (int)Math.Clamp(5 * highest * span, 20, MostFrequencies) };
        RedNoisePeriodogram? cycles = TestCycles(grid);
        var headline = new Headline(data, curves, fit, cycles);
        string subtitle = $"{Phrases.Count(data.Series.Count, "point")} from {data.Axis.Format(data.Series.Times[0])} to "
            + $"{data.Axis.Format(data.Series.Times[^1])}, median gap {Durations.Of(data.Series.MedianGap, data, 3)}."
            + (data.Axis.IsDates ? "" : $" Gaps, periods and time scales are in units of {data.TimeColumn}.");
        HtmlPage.Write(stream, title, subtitle, page =>
        {
            page.Facts([.. Facts(), .. headline.Facts()]);
            if (MeanText.Summary(model, data) is { } terms)
                page.Line($"The mean follows {terms}. The variance, the spectrum and the components are of what that leaves.");
            page.Line(headline.Account());
            page.Callout(tests.Verdict, tests.LooksAdequate);
            foreach (Notice warning in Posterior?.Warnings ?? [])
                page.Callout(warning.ToString(job.Spelling), isGood: false);
            foreach (FitWarning warning in Posterior?.FitWarnings ?? fit?.Warnings ?? [])
                page.Callout(Advice.For(warning, data).Spell(job.Spelling), isGood: false);

            page.Section("Data and forecast");
            curves.AddDataAndForecast(page);
            if (Posterior is not null)
            {
                page.Section("Posterior");
                PosteriorText.AddTo(page, Posterior);
            }

            page.Section(Posterior is null ? "Model" : "Best fit");
            AddModel(page);
            if (fit is not null)
                LagCharts.AddTo(page, fit, data);
            page.Section("Spectrum");
            AddSpectrum(page, cycles?.Periodogram ?? PeriodogramOn(grid), highest, span);
            if (cycles is not null)
                AddCycles(page, cycles);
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

    private IEnumerable<(string, string)> Facts()
    {
        yield return ("Model", FitText.ModelName(model));
        if (model.Transform is { } transform)
            yield return ("Transform", transform.ToString());
        if (model.Bands.IsEmpty && model.Regression is null)
        {
            double digits = Math.Log10(Math.Abs(model.Mean) / Math.Sqrt(model.Variance)) + 3;
            yield return ("Mean", Figures.Significant(model.Mean, (int)Math.Clamp(digits, 4, 15)));
        }

        yield return ("Process sd", Figures.Significant(Math.Sqrt(model.Variance), 3));
        if (model.NoiseVariance > 0)
            yield return ("Noise sd", Figures.Significant(Math.Sqrt(model.NoiseVariance), 3));
        foreach (Band band in model.Bands.Where(band => band.Lag != 0).Take(4))
            yield return ($"Lag of {band.Name}", Durations.Of(band.Lag, data, 3));
    }

    private void AddModel(HtmlPage page)
    {
        if (fit is not null)
            MeanText.Choice(page, fit, job.Spelling);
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
        page.Half(() => FitText.Roots(page, model, data));
        MeanText.Terms(page, model, data);
        if (fit is not null && FitJson.HasFamiliar(fit))
            FamiliarText.Parameters(page, model, fit.Describe(), data);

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
        parameters.Add(FitText.HasReadableSigma2(model) ? ("sigma2", model.Sigma2) : ("process sd", Math.Sqrt(model.Variance)));
        parameters.Add(("noiseVariance", model.NoiseVariance));
        if (model.Bands.IsEmpty)
            parameters.Add(("mean", model.Mean));
        foreach (Band band in model.Bands)
        {
            parameters.AddRange([($"mean[{band.Name}]", band.Mean), ($"amplitude[{band.Name}]", band.Amplitude)]);
            if (model.HasBandNoise)
                parameters.Add(($"noiseVariance[{band.Name}]", band.NoiseVariance));
            if (model.HasLags)
                parameters.Add(($"lag[{band.Name}]", band.Lag));
        }

        if (model.Regression is { } regression)
            parameters.AddRange(regression.Names.Zip(regression.Coefficients));
        page.Heading("Parameters (given, so without standard errors)");
        page.Table([["parameter", "value"], .. parameters.Select(each => new[] { each.Name, Figures.Significant(each.Value) })]);
        page.Line($"Log-likelihood {Figures.Fixed(model.LogLikelihood(_series), 3)}.");
    }

    private void AddSpectrum(HtmlPage page, Periodogram? periodogram, double highest, double span)
    {
        const string HowToRead =
            "The variance at each frequency, two-sided: the area from −∞ to ∞ is the process variance. A peak is a cycle.";
        double[] frequencies =
        [
            .. SeriesCharts.LogGrid(1 / span, highest, 700)
                .Concat(model.Frequencies.Where(frequency => frequency > 1 / span && frequency < highest)).Order(),
        ];
        Spectrum spectrum = fit?.Spectrum(frequencies) ?? model.Spectrum(frequencies);
        if (periodogram is null)
        {
            page.Figure(FrequencyCharts.Density(spectrum, data), HowToRead);
            return;
        }

        // White noise of variance v, sampled every Δ, has the density vΔ. The periodogram's weights favour small errors.
        double errorVariance = _series.Errors.IsEmpty ? 0 : 1 / _stationary.Errors.Average(error => 1 / (error * error));
        double floor = (model.NoiseVariance + errorVariance) * Math.Min(span / _series.Count, 1.5 * _series.MedianGap);
        page.Figure(
            FrequencyCharts.DensityOverPeriodogram(spectrum, periodogram, floor, data),
            $"{HowToRead} The periodogram should scatter around the model, but levels off where noise, or power leaked by uneven "
            + "sampling, takes over.");
    }

    private void AddCycles(HtmlPage page, RedNoisePeriodogram cycles)
    {
        page.Figure(FrequencyCharts.PowerOverRedNoise(cycles, data), PeriodogramText.Verdict(cycles, data));
        PeriodogramText.Peaks(page, cycles, data, most: 5);
    }

    /// <summary>Null if the series is too long to test in passing, or cannot bear a model of its noise.</summary>
    private RedNoisePeriodogram? TestCycles(PeriodogramOptions grid)
    {
        double work = RedNoisePeriodogram.Work(_series, grid.Count!.Value);
        if (work > MostTestedWork)
            return null;
        try
        {
            FitOptions how = (fit?.Options ?? new FitOptions()) with { ClipThreshold = null, Trace = null };
            ProcessModel noise = RedNoisePeriodogram.FitNoise(_stationary, how, job.Cancellation).Model;
            var options =
                new RedNoiseOptions { Periodogram = grid, Draws = (int)Math.Clamp(1e7 / work, 200, 1000), Threads = how.Threads };
            return RedNoisePeriodogram.Of(_stationary, noise, seed: 1, options, job.Cancellation);
        }
        catch (Exception failure) when (failure is InvalidInputException or ComputationException)
        {
            return null;
        }
    }

    private Periodogram? PeriodogramOn(PeriodogramOptions grid)
    {
        try
        {
            return Periodogram.Of(_stationary, grid, job.Cancellation);
        }
        catch (InvalidInputException fault) when (fault.Problem is InputProblem.TooFewPoints or InputProblem.NoVariation)
        {
            return null;
        }
    }
}
