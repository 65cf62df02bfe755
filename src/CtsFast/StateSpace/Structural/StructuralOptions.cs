namespace CtsFast.StateSpace;

/// <summary>The models of R's <c>StructTS</c>. Each is observed with noise, the irregular.</summary>
public enum StructuralType
{
    /// <summary>A level that is a random walk.</summary>
    Level = 0,

    /// <summary>A level that also moves by a slope, which is a random walk.</summary>
    Trend = 1,

    /// <summary>The basic structural model: that trend, and a season whose effects sum to noise over each period.</summary>
    Bsm = 2,
}

/// <summary>Which structural model to fit.</summary>
public sealed record StructuralOptions
{
    /// <summary>The components.</summary>
    public StructuralType Type { get; init; }

    /// <summary>The number of points in a season, which <see cref="StructuralType.Bsm"/> needs.</summary>
    public int? Period { get; init; }

    /// <summary>Each has a value for every point, and then for every step of any forecast.</summary>
    public IReadOnlyList<Regressor> Regressors { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>
    /// Fixed values, bounds and priors for the variances irregular, level, slope and seasonal, and the regressors.
    /// </summary>
    public IReadOnlyList<ParameterRule> Rules { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The most trials from one start.</summary>
    public int MaxIterations { get; init; } = ArimaOptions.UsualIterations;

    internal string Title => Type switch
    {
        StructuralType.Level => "Local level model",
        StructuralType.Trend => "Local linear trend model",
        _ => $"Basic structural model of period {Period}",
    };
}
