using System.Collections.Immutable;

namespace CtsFast.GreyBox;

/// <summary>What to profile.</summary>
public sealed record SdeProfileOptions
{
    /// <summary>The estimated parameters to profile; none means all.</summary>
    public ImmutableArray<string> Parameters { get; init; } = [];

    /// <summary>The values to report, for a single parameter; none means a grid that covers the interval.</summary>
    public ImmutableArray<double> Values { get; init; } = [];

    /// <summary>The confidence level of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Refuses options that do not suit a model, which spares a fit that would be in vain.</summary>
    /// <param name="model">The model.</param>
    /// <exception cref="InvalidInputException">A parameter is unknown or fixed, or an option is out of range.</exception>
    public void Check(SdeModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        SdeOptions.Require(Level is > 0 and < 1, "The confidence level", "between 0 and 1");
        ImmutableArray<string> names = Parameters.IsDefault ? [] : Parameters;
        foreach (string name in names)
        {
            if (!model[name].IsEstimated)
                throw new InvalidInputException(
                    InputProblem.InvalidOption, $"'{name}' is fixed, so it has no profile.", "Give it bounds.");
        }

        if (Values.IsDefaultOrEmpty)
            return;
        if (names.Length != 1)
            throw new InvalidInputException(
                InputProblem.InvalidOption, "Values to profile at need a single parameter.", "Name one.");
        foreach (double value in Values)
            model.With(names[0], value);
    }
}
