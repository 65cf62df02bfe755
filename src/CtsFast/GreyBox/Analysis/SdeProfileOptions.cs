namespace CtsFast.GreyBox;

/// <summary>What to profile.</summary>
public sealed record SdeProfileOptions
{
    /// <summary>The estimated parameters to profile; none means all.</summary>
    public IReadOnlyList<string> Parameters { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The values to report, for a single parameter; none means a grid that covers the interval.</summary>
    public IReadOnlyList<double> Values { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The confidence level of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Refuses options that do not suit a model, which spares a fit that would be in vain.</summary>
    internal void Check(SdeModel model)
    {
        SdeOptions.Require(Level is > 0 and < 1, "The confidence level", "between 0 and 1", "level");
        foreach (string name in Parameters)
        {
            if (!model[name].IsEstimated)
                throw InvalidInputException.About(
                    "parameter", $"'{name}' is fixed, so it has no profile.", "Give it bounds.");
        }

        if (Values.Count == 0)
            return;
        if (Parameters.Count != 1)
            throw InvalidInputException.About(
                "values", "Values to profile at need a single parameter.", "Name one.");
        foreach (double value in Values)
            model.With(Parameters[0], value);
    }
}
