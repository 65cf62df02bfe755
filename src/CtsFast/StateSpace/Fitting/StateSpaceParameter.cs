namespace CtsFast.StateSpace;

/// <summary>A parameter of a <see cref="StateSpaceFit"/>.</summary>
/// <param name="name">What rules and results call it.</param>
/// <param name="start">Where the search starts. It also tells the parameter's size, so give a variance one above 0.</param>
/// <param name="lower">The least value that makes sense, such as 0 for a variance.</param>
/// <param name="upper">The largest.</param>
public readonly struct StateSpaceParameter(
    string name, double start, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
{
    /// <summary>What rules and results call it.</summary>
    public string Name => name;

    /// <summary>Where the search starts.</summary>
    public double Start => start;

    /// <summary>The least value that makes sense.</summary>
    public double Lower => lower;

    /// <summary>The largest.</summary>
    public double Upper => upper;
}
