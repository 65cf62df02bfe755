using System.Collections.Immutable;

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
}

/// <summary>The distribution of a process at some times, given data. Immutable.</summary>
public sealed class Prediction
{
    private readonly double _noiseVariance;
    private ImmutableArray<double> _observationVariance;

    internal Prediction(double noiseVariance) => _noiseVariance = noiseVariance;

    /// <summary>The times, in the order asked for.</summary>
    public ImmutableArray<double> Times { get; internal init; }

    /// <summary>The mean at each time.</summary>
    public ImmutableArray<double> Mean { get; internal init; }

    /// <summary>The variance of the process at each time: from zero up to its stationary variance.</summary>
    public ImmutableArray<double> Variance { get; internal init; }

    /// <summary>The variance of a new observation: <see cref="Variance"/> plus the model's noise, before any error bar.</summary>
    public ImmutableArray<double> ObservationVariance => _observationVariance.IsDefault
        ? _observationVariance = _noiseVariance == 0 ? Variance : [.. Variance.Select(variance => variance + _noiseVariance)]
        : _observationVariance;

    /// <summary>
    /// The parts of the process, slowest first; empty unless asked for. Their means and the model's sum to <see cref="Mean"/>.
    /// </summary>
    public ImmutableArray<ProcessComponent> Components { get; internal init; }

    /// <summary>The band that was predicted; null for a model without bands.</summary>
    public string? Band { get; internal init; }
}
