using System.Collections.Immutable;

namespace CtsFast.StateSpace;

/// <summary>One component of a structural model at each point, given all points and taking the estimates as known.</summary>
public sealed class StructuralComponent
{
    internal StructuralComponent(string name, ImmutableArray<double> mean, ImmutableArray<double> variance) =>
        (Name, Mean, Variance) = (name, mean, variance);

    /// <summary>level, slope, seasonal, regression or irregular.</summary>
    public string Name { get; }

    /// <summary>Its smoothed mean.</summary>
    public ImmutableArray<double> Mean { get; }

    /// <summary>Its variance.</summary>
    public ImmutableArray<double> Variance { get; }
}
