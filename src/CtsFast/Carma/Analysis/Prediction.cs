using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>What a prediction rests on, and what it holds.</summary>
public sealed record PredictionOptions
{
    /// <summary>Whether each time sees only the data up to and at that time, rather than all of them.</summary>
    public bool Filtered { get; init; }

    /// <summary>Whether to split the prediction into <see cref="Prediction.Components"/>.</summary>
    public bool Components { get; init; }

    /// <summary>The band to predict. A model with several bands needs one.</summary>
    public string? Band { get; init; }

    /// <summary>The value of each of the model's regressors at each time. At the series' own times, its own serve.</summary>
    public IReadOnlyList<Regressor> Regressors { get; init => field = OptionList.Copy(value); } = [];
}

/// <summary>
/// The distribution of a process at some times, given data, in the units of the values whatever the model's transform. Immutable.
/// </summary>
public sealed class Prediction
{
    private readonly double _noiseVariance;
    private ImmutableArray<double> _observationVariance;

    internal Prediction(double noiseVariance) => _noiseVariance = noiseVariance;

    /// <summary>The times, in the order asked for.</summary>
    public ImmutableArray<double> Times { get; internal init; }

    /// <summary>The mean at each time.</summary>
    public ImmutableArray<double> Mean { get; internal init; }

    /// <summary>The median at each time, which is the mean unless the model has a transform.</summary>
    public ImmutableArray<double> Median => Transformed is null ? Mean : field.IsDefault ? field = Quantiles(0) : field;

    /// <summary>The lower end of the 95% interval of the process at each time.</summary>
    public ImmutableArray<double> Lower => field.IsDefault ? field = Quantiles(-Distributions.Normal95) : field;

    /// <summary>The upper end of that interval.</summary>
    public ImmutableArray<double> Upper => field.IsDefault ? field = Quantiles(Distributions.Normal95) : field;

    /// <summary>The variance of the process at each time, with that of any fitted regression's coefficients.</summary>
    public ImmutableArray<double> Variance { get; internal init; }

    /// <summary>The variance of a new observation: <see cref="Variance"/> plus the model's noise, before any error bar.</summary>
    public ImmutableArray<double> ObservationVariance => _observationVariance.IsDefault
        ? _observationVariance = _noiseVariance == 0 ? Variance : [.. Variance.Select(variance => variance + _noiseVariance)]
        : _observationVariance;

    /// <summary>
    /// The parts of the process, slowest first; empty unless asked for. Their means, the model's and its regression sum to
    /// <see cref="Mean"/>. They stay on the scale of any transform.
    /// </summary>
    public ImmutableArray<ProcessComponent> Components { get; internal init; }

    /// <summary>The band that was predicted; null for a model without bands.</summary>
    public string? Band { get; internal init; }

    /// <summary>The normal prediction that this one is the inverse transform of; null without a transform.</summary>
    private (Prediction Normal, ValueTransform Transform)? Transformed { get; init; }

    internal Prediction With(double[] mean, double[] variance) => new(_noiseVariance)
    {
        Times = Times,
        Mean = mean.Freeze(),
        Variance = variance.Freeze(),
        Components = Components,
        Band = Band,
    };

    /// <summary>The prediction of the values, where this is the one of their transform.</summary>
    internal Prediction Inverted(ValueTransform? transform)
    {
        if (transform is null)
            return this;
        (double Mean, double Variance)[] moments = [.. Mean.Select((mean, i) => transform.Moments(mean, Variance[i]))];
        return new Prediction(0)
        {
            Times = Times,
            Mean = [.. moments.Select(each => each.Mean)],
            Variance = [.. moments.Select(each => each.Variance)],
            _observationVariance = [.. Mean.Select((mean, i) => transform.Moments(mean, ObservationVariance[i]).Variance)],
            Components = Components,
            Band = Band,
            Transformed = (this, transform),
        };
    }

    private ImmutableArray<double> Quantiles(double z) => Transformed is var (normal, transform)
        ? [.. normal.Quantiles(z).Select(transform.Invert)]
        : [.. Mean.Select((mean, i) => mean + (z * Math.Sqrt(Variance[i])))];
}
