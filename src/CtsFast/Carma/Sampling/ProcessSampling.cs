using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>The steps to the posterior of a CAR or CARMA model: fit, set the priors, and sample from the fit's optima.</summary>
internal static class ProcessSampling
{
    private const int MostStarts = 16;

    /// <summary>The default ranges are widened if they would cost the best fit more than this in log-likelihood.</summary>
    private const double MostLoss = 3;

    public static async Job<ProcessPosterior> Run(
        TimeSeries series, FitOptions fitOptions, PosteriorOptions options, Scheduler scheduler)
    {
        options.Check();
        var fitter = new Fitter(fitOptions, scheduler);
        ProcessFit fit = (await fitter.Run(series, scan: false)).Best;
        Optima optima = fitter.Chosen!;
        ProcessTrial best = ProcessTrial.Of(optima.Best);

        ProcessProblem problem = await WithPriors(best, scheduler);
        List<double[]> starts = [.. optima.Distinct.Take(MostStarts).Select(climb => PointOf(ProcessTrial.Of(climb), problem))];
        LaggedProblem? lagged =
            fit.Lags.IsEmpty ? null : new(problem, new LagRanges(best.Setup.Series.Observed, fitOptions), fit.Lags);
        if (lagged is not null)
            starts = [.. starts.SelectMany(lagged.Starts).Take(MostStarts)];
        var target = new ProcessTarget(problem, fitOptions.Rules, lagged);
        return new ProcessPosterior(await Sampler.Run(target, starts, options, scheduler), target, fit);
    }

    /// <summary>The names of the draws of a model's own parameters, without those of bands.</summary>
    public static IEnumerable<string> NamesOf(int order, int? maOrder, FitOptions options, bool hasBands)
    {
        IEnumerable<string> names = Enumerable.Range(0, order).Select(place => FactorCoordinates.NameOf(false, place, order))
            .Concat(Enumerable.Range(0, maOrder ?? 0).Select(place => FactorCoordinates.NameOf(true, place, maOrder!.Value)))
            .Append("sd");
        bool hasNoise = options.EstimateNoise || options.Rules.Any(rule => rule.Name == "noiseSd");
        names = hasNoise && !BandOptions.Implied(options).BandNoise ? names.Append("noiseSd") : names;
        return hasBands ? names : names.Append("mean");
    }

    private static async Job<ProcessProblem> WithPriors(ProcessTrial best, Scheduler scheduler)
    {
        FitOptions given = best.Setup.Options with { Trace = null };
        ProcessProblem Under(IEnumerable<ParameterRule> rules, MeanMode mean) => new(
            best.Setup.With(given with { Rules = [.. rules], Mean = mean }).Explicit(),
            new FactorCoordinates(best.Order, best.MaOrder))
        { MayRegroup = false };

        ProcessProblem plain = Under(given.Rules, given.Mean);
        double[] point = PointOf(best, plain), values = plain.Space.ValuesAt(point);
        List<ParameterRule> rules = DefaultPriors.For(plain.Setup, plain.Space, []);

        // A fit often lies far out on a level ridge, and a range that cuts the ridge short takes nothing from it.
        ProcessProblem ranged = Under(rules.Where((rule, i) => i < given.Rules.Count || rule.Prior!.Value.IsFlat), given.Mean);
        if (!ranged.Space.ValuesAt(point).AsSpan().SequenceEqual(values))
        {
            LocalSearch within = await ranged.Climb(point, null, 0, mostIterations: 30).Run(scheduler);
            if (!(best.LogLikelihood - ProcessTrial.Of(within).LogLikelihood < MostLoss))
                rules = DefaultPriors.For(plain.Setup, plain.Space, values);
        }

        return Under(rules, given.Mean == MeanMode.Estimate ? MeanMode.Marginalize : given.Mean);
    }

    private static double[] PointOf(ProcessTrial trial, ProcessProblem problem) =>
        ((FactorCoordinates)problem.Coordinates).PointOf(trial.Model, problem.Setup.ExtrasOf(trial));
}
