using System.Collections.Immutable;

namespace CtsFast;

/// <summary>The covariance matrix of a fit's estimates, with the names of its rows.</summary>
public sealed class ParameterCovariance
{
    private readonly double[] _entries;

    internal ParameterCovariance(ImmutableArray<string> names, double[] entries)
    {
        Names = names;
        _entries = entries;
    }

    /// <summary>The parameter of each row and column.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The covariance of two estimates.</summary>
    /// <param name="row">A position in <see cref="Names"/>.</param>
    /// <param name="column">A position in <see cref="Names"/>.</param>
    public double this[int row, int column] => _entries.AsSpan(row * Names.Length, Names.Length)[column];
}
