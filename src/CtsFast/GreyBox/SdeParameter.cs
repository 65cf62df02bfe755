namespace CtsFast.GreyBox;

/// <summary>A parameter of an <see cref="SdeModel"/>. The initial value of a state x is the parameter x0.</summary>
public sealed record SdeParameter
{
    internal SdeParameter(string name, double value) => (Name, Value) = (name, value);

    /// <summary>Its name in the formulas.</summary>
    public string Name { get; }

    /// <summary>Its value, from which a fit starts.</summary>
    public double Value { get; internal init; }

    /// <summary>Whether a fit estimates it, or keeps it fixed.</summary>
    public bool IsEstimated { get; internal init; }

    /// <summary>The lower bound; −∞ where there is none.</summary>
    public double Lower { get; internal init; } = double.NegativeInfinity;

    /// <summary>The upper bound; ∞ where there is none.</summary>
    public double Upper { get; internal init; } = double.PositiveInfinity;

    /// <summary>The mean of its Gaussian prior, if it has one: the value in the model's text, whatever replaces that.</summary>
    public double? PriorMean { get; internal init; }

    /// <summary>The standard deviation of its prior, if it has one.</summary>
    public double? PriorSd { get; internal init; }

    internal string Bounds => $"[{Wording.Exact(Lower)}, {Wording.Exact(Upper)}]";
}
