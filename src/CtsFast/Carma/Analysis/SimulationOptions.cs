namespace CtsFast;

/// <summary>How the draws from a CAR or CARMA model are observed.</summary>
public sealed record SimulationOptions
{
    /// <summary>The standard deviation of the measurement error at each time; empty for none.</summary>
    public IReadOnlyList<double> Errors { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The value of each of the model's regressors at each time.</summary>
    public IReadOnlyList<Regressor> Regressors { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The band to draw. A model with several bands needs one.</summary>
    public string? Band { get; init; }

    /// <summary>Which of the seed's independent draws to make, counted from 0.</summary>
    public int Draw { get; init; }
}
