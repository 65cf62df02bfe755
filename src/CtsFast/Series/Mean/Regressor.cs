using System.Collections.Immutable;

namespace CtsFast;

/// <summary>A named column of numbers that the mean of a series depends on. Immutable.</summary>
public sealed class Regressor
{
    /// <summary>Copies and checks the values.</summary>
    /// <param name="name">The name of its coefficient.</param>
    /// <param name="values">One for each time.</param>
    /// <exception cref="InvalidInputException">The name is empty, or a value is not finite.</exception>
    public Regressor(string name, ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (name.Length == 0)
            throw InvalidInputException.About("regressors", "A regressor has no name.", "Name it.");
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw NotFinite(name, values[i], i);
        }

        Name = name;
        Values = [.. values];
    }

    /// <summary>The name of its coefficient.</summary>
    public string Name { get; }

    /// <summary>Its value at each time.</summary>
    public ImmutableArray<double> Values { get; }

    internal static InvalidInputException NotFinite(string name, double value, params ReadOnlySpan<int> rows) => new(
        InputProblem.NotFinite,
        double.IsNaN(value) ? $"The regressor '{name}' has no value." : $"The regressor '{name}' is {Wording.Exact(value)}.",
        "Give it a finite value, or leave that point out.",
        rows);
}
