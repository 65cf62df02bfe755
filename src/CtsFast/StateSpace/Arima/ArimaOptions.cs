namespace CtsFast.StateSpace;

/// <summary>The orders of an ARIMA model, or of its seasonal part.</summary>
/// <param name="P">The autoregressive order.</param>
/// <param name="D">The number of differences.</param>
/// <param name="Q">The moving-average order.</param>
public readonly record struct ArimaOrder(int P, int D, int Q)
{
    /// <summary>As "(1,0,2)".</summary>
    public override string ToString() => $"({Wording.Exact(P)},{Wording.Exact(D)},{Wording.Exact(Q)})";
}

/// <summary>Which ARIMA model to fit.</summary>
public sealed record ArimaOptions
{
    internal const int UsualIterations = 1000;

    /// <summary>The orders p, d and q.</summary>
    public ArimaOrder Order { get; init; }

    /// <summary>The seasonal orders P, D and Q, which need a <see cref="Period"/>.</summary>
    public ArimaOrder Seasonal { get; init; }

    /// <summary>The number of points in a season.</summary>
    public int? Period { get; init; }

    /// <summary>Whether a model without differences has an intercept, which is the mean of the series.</summary>
    public bool IncludeMean { get; init; } = true;

    /// <summary>
    /// Whether the series has a linear trend, whose slope for each step is called drift. At most one difference.
    /// </summary>
    public bool Drift { get; init; }

    /// <summary>Each has a value for every point, and then for every step of any forecast.</summary>
    public IReadOnlyList<Regressor> Regressors { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>Fixed values, bounds and priors for coefficients, by their names.</summary>
    public IReadOnlyList<ParameterRule> Rules { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The most trials from one start.</summary>
    public int MaxIterations { get; init; } = UsualIterations;

    /// <summary>As "ARIMA(0,1,1)(0,1,1)[12]", and any drift.</summary>
    internal string Title => $"ARIMA{Order}{(Seasonal == default ? "" : $"{Seasonal}[{Period}]")}{(Drift ? " with drift" : "")}";
}
