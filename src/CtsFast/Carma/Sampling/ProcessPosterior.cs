using CtsFast.Carma;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>Draws from the posterior of a CAR or CARMA model, by the familiar names of its parameters. Immutable.</summary>
public sealed class ProcessPosterior : Posterior
{
    /// <summary>A prediction mixes up to the greater number of draws, and as few as the lesser on a long series.</summary>
    private const int FewestMixed = 100, MostMixed = 1000;

    private readonly ProcessTarget _target;

    internal ProcessPosterior(Posterior drawn, ProcessTarget target, ProcessFit fit)
        : base(drawn) => (_target, Fit) = (target, fit);

    /// <summary>
    /// The fit that the chains set out from. It has chosen the order, if none was given, and clipped any outliers.
    /// </summary>
    public ProcessFit Fit { get; }

    /// <summary>The fit's warnings about the model and the data. Those about its optimum do not concern the draws.</summary>
    internal IEnumerable<FitWarning> FitWarnings => Fit.Warnings.Where(warning => warning.Kind
        is not (FitWarningKind.NotConverged or FitWarningKind.Boundary or FitWarningKind.NotIdentified
            or FitWarningKind.RivalOptima));

    /// <summary>
    /// Fits a model, and then draws from its posterior. A parameter with no prior among the rules gets a default.
    /// </summary>
    /// <param name="series">The data.</param>
    /// <param name="fitOptions">The model, its rules and the threads; null takes the defaults.</param>
    /// <param name="options">The number of draws and their seed; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">The priors leave no model with a finite likelihood.</exception>
    public static ProcessPosterior Sample(
        TimeSeries series,
        FitOptions? fitOptions = null,
        PosteriorOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        fitOptions ??= new FitOptions();
        return EngineMetrics.Measure("posterior", series.Count, () => Scheduler.Run(
            scheduler => ProcessSampling.Run(series, fitOptions, options ?? new(), scheduler),
            fitOptions.Threads,
            cancellationToken));
    }

    /// <summary>The model of one draw, from which to work out a spectrum, a simulation or any other function of it.</summary>
    /// <param name="draw">The number of the draw, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such draw.</exception>
    /// <exception cref="InvalidInputException">The draw is so nearly non-stationary that coefficients cannot hold it.</exception>
    public ProcessModel ModelAt(int draw)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(draw);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(draw, DrawCount);
        return _target.ModelOf(name => Find(name)?.Draws[draw] ?? Fixed.First(held => held.Key == name).Value);
    }

    /// <summary>
    /// The process at any times, with the parameters' uncertainty. The mean is that of the draws' own predictions, and the
    /// variance is the mean of their variances plus the variance of their means.
    /// </summary>
    /// <param name="times">Times before, between, at or after the data, in any order.</param>
    /// <param name="options">Null gives the smoothed process. There are no components, since each draw has other roots.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A time is not finite, the band is unknown, or components are asked
    /// for.</exception>
    /// <exception cref="ComputationException">Most draws predict more sharply than double precision can follow.</exception>
    public Prediction Predict(
        ReadOnlySpan<double> times, PredictionOptions? options = null, CancellationToken cancellationToken = default)
    {
        if (options is { Components: true })
        {
            throw InvalidInputException.About(
                "components", "A posterior has no components, since each draw has other roots.", "Take them from its fit.");
        }

        int wanted = Math.Min(DrawCount, (int)Math.Clamp(5e6 / (Fit.Series.Count + times.Length), FewestMixed, MostMixed));
        double[] means = new double[times.Length], squares = new double[times.Length];
        var (count, noise, band) = (0, 0.0, (string?)null);
        for (int k = 0; k < wanted; k++)
        {
            // Evenly along the chains, and from each in turn.
            int draw = (int)Math.Min(DrawCount - 1, ((long)k / Chains * Chains * DrawCount / wanted) + (k % Chains));
            if (PredictionOf(draw, times, options, cancellationToken) is not var (one, model))
                continue;
            (count, noise, band) = (count + 1, noise + Level.Of(model, one.Band).NoiseVariance, one.Band);
            for (int i = 0; i < means.Length; i++)
            {
                double step = one.Mean[i] - means[i];
                means[i] += step / count;
                squares[i] += one.Variance[i] + (step * (one.Mean[i] - means[i]));
            }
        }

        if (count < 0.95 * wanted)
            throw new ComputationException("Many draws are beyond double precision. Allow for noise, or try a lower order.");
        Dense.Scale(squares, 1.0 / count);
        return new Prediction(noise / count)
        {
            Times = [.. times],
            Mean = means.Freeze(),
            Variance = squares.Freeze(),
            Components = [],
            Band = band,
        }.Inverted(Fit.Model.Transform);
    }

    /// <summary>Null for the rare draw that double precision cannot follow.</summary>
    private (Prediction, ProcessModel)? PredictionOf(
        int draw, ReadOnlySpan<double> times, PredictionOptions? options, CancellationToken cancellation)
    {
        try
        {
            ProcessModel model = ModelAt(draw);
            return (MeanAnalysis.Predict(model, Fit.Series, times, options, cancellation), model);
        }
        catch (Exception failure)
            when (failure is ComputationException or InvalidInputException { Problem: InputProblem.NotStationary })
        {
            return null;
        }
    }
}
