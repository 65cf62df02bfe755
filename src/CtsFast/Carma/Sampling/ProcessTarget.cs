using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The posterior of a CAR or CARMA model of one order, by the familiar names. Means with a flat prior are integrated out of the
/// chains, and each draw's are then drawn from their normal distribution given the rest, which is exact.
/// </summary>
internal sealed class ProcessTarget : SamplingTarget
{
    private readonly ProcessProblem _problem;
    private readonly FactorLabels _ar, _ma;

    /// <param name="problem">In factor coordinates, with a prior for every parameter but the means.</param>
    /// <param name="given">The caller's own rules.</param>
    /// <param name="lagged">The same problem with the lags between bands, where any is free.</param>
    public ProcessTarget(ProcessProblem problem, IReadOnlyList<ParameterRule> given, LaggedProblem? lagged = null)
        : base(lagged ?? (Problem)problem)
    {
        _problem = problem;
        bool IsRuled(int index) => given.Any(rule => rule.Name == problem.Space[index].Name);
        _ar = new FactorLabels(0, problem.Coordinates.Order, IsRuled);
        _ma = new FactorLabels(problem.Coordinates.Order, problem.Coordinates.MaOrder ?? 0, IsRuled);
        for (int band = 0; band < Setup.Bands && !Setup.HasMeanCoordinates; band++)
        {
            if (DrawsMeans)
                Quantities.Add(new DrawnQuantity(Setup.MeanName(band), "flat", IsScale: false));
            else
                Fixed.Add(new(Setup.MeanName(band), Setup.Moments.Means[band]));
        }

        foreach (var (term, name) in (Setup.Series.Design?.Terms.Names ?? []).Index())
        {
            if (name == "mean" || Setup.NamesOf(problem.Coordinates.Order, problem.Coordinates.MaOrder).Contains(name))
                throw FitPlan.Invalid($"The regressor '{name}' has the name of a parameter.", "Rename it.", "regressors");
            if (Setup.Series.Design!.HasColumn(term))
                Quantities.Add(new DrawnQuantity(name, "flat", IsScale: false));
            else
                Fixed.Add(new(name, 0));
        }

        if (Setup.Options.Transform is { LambdaError: not null, Lambda: { } lambda })
            Fixed.Add(new("lambda", lambda));
    }

    /// <summary>
    /// A mean that is held at the sample's moves with the coefficients, since it is the mean where the terms are 0.
    /// </summary>
    private bool DrawsMeans => Setup.BandColumns > 0 || (Setup.Terms > 0 && Setup.Options.Mean == MeanMode.Subtract);

    private FitSetup Setup => _problem.Setup;

    public override Trial NewTrial() => Problem is LaggedProblem
        ? Problem.NewTrial()
        : new ProcessTrial(_problem) { MeanInformation = new double[Setup.MeanColumns * Setup.MeanColumns] };

    public override bool Admits(ReadOnlySpan<double> point) => _ar.Admits(point) && _ma.Admits(point);

    public override double[] Settle(Trial mode)
    {
        double[] point = [.. mode.Point];
        _ar.Relabel(point);
        _ma.Relabel(point);
        return point;
    }

    public override void Record(Trial trial, SeededRandom random, Span<double> quantities)
    {
        base.Record(trial, random, quantities);

        // With the information I = L·Lᵀ, L⁻ᵀz has the covariance I⁻¹.
        ProcessTrial own = (trial as LaggedTrial)?.Shifted ?? (ProcessTrial)trial;
        int size = Setup.MeanColumns, place = Axes.Count;
        Span<double> errors = stackalloc double[size], means = stackalloc double[own.Means.Length];
        Span<double> factor = size <= 32 ? stackalloc double[size * size] : new double[size * size];
        own.MeanInformation.CopyTo(factor);
        Cholesky.Factor(factor, size);
        random.FillNormal(errors);
        Cholesky.Backward(factor, errors);
        own.Means.CopyTo(means);
        for (int column = 0; column < size; column++)
            means[Setup.Bands - Setup.BandColumns + column] += Setup.Unit * errors[column];

        Series.Design? design = Setup.Series.Design;
        ReadOnlySpan<double> drawn = design is null ? means : design.Estimates(means);
        for (int i = DrawsMeans ? 0 : Setup.Bands; i < drawn.Length; i++)
        {
            if (i < Setup.Bands || design!.HasColumn(i - Setup.Bands))
                quantities[place++] = drawn[i];
        }
    }

    /// <summary>The model whose parameters have some values, by name.</summary>
    /// <exception cref="InvalidInputException">Its coefficients cannot hold it in double precision.</exception>
    public ProcessModel ModelOf(Func<string, double> valueOf)
    {
        ParameterSpace space = Problem.Space;
        ModelCoordinates coordinates = _problem.Coordinates;
        double[] point = space.PointOf([.. Enumerable.Range(0, space.Count).Select(i => valueOf(space[i].Name))]);
        double[] extras = point[coordinates.Dimension..];
        double[] all = coordinates.Coefficients(point.AsSpan(0, coordinates.Dimension), Setup.Rate);
        double sigma2 = Math.Exp(all[^1] + (2 * Math.Log(valueOf("sd")))), mean = valueOf(Setup.MeanName(Setup.Reference));
        double noise = Setup.Options.EstimateNoise && !Setup.HasBandNoise ? Math.Pow(valueOf("noiseSd"), 2) : 0;
        IEnumerable<Band> bands = Setup.Series.BandNames.Select(
            (name, band) => new Band(name, valueOf(Setup.MeanName(band)), Setup.BandAmplitude(extras, band))
            {
                Lag = space.IndexOf($"lag[{name}]") >= 0 ? valueOf($"lag[{name}]") : Setup.Lags.ElementAtOrDefault(band),
                NoiseVariance = Setup.HasBandNoise ? Math.Pow(valueOf($"noiseSd[{name}]"), 2) : 0,
            });
        ProcessModel model = coordinates.MaOrder is null
            ? new CarModel(Setup.Rate, all.AsSpan(..^1), sigma2, mean, noise, bands)
            : new CarmaModel(all.AsSpan(..coordinates.Order), all.AsSpan(coordinates.Order..^1), sigma2, mean, noise, bands);
        return Setup.Series.Design is not { } design ? model : model.WithTransform(design.Transform)
            .WithRegression(new Regression(design.Terms, [.. design.Terms.Names.Select(valueOf)]));
    }
}
