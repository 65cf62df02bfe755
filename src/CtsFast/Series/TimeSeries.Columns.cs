using System.Collections.Immutable;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast;

public sealed partial class TimeSeries
{
    private double[] _columns = [];

    /// <summary>The columns that the mean depends on, in the order of the times; empty if none were given.</summary>
    public ImmutableArray<Regressor> Regressors { get; private set; } = [];

    /// <summary>How this series was prepared for a search; null for a caller's own.</summary>
    internal Design? Design { get; private set; }

    /// <summary>The number of columns of <see cref="Design"/>.</summary>
    internal int ColumnCount => Design?.Width ?? 0;

    /// <summary>The same points with regressors, in place of any that they had. A fit estimates a coefficient for each.</summary>
    /// <param name="regressors">Each has a value for every point, in the order of the arrays that this series came from.</param>
    /// <exception cref="InvalidInputException">A regressor has another number of values.</exception>
    public TimeSeries WithRegressors(params IEnumerable<Regressor> regressors)
    {
        ArgumentNullException.ThrowIfNull(regressors);
        int needed = _sourceIndex is null ? Count : _sourceIndex.Max() + 1;
        var copy = (TimeSeries)MemberwiseClone();
        copy.Regressors = [.. regressors.Select(Sorted)];
        return copy;

        Regressor Sorted(Regressor given)
        {
            ArgumentNullException.ThrowIfNull(given, nameof(regressors));
            if (given.Values.Length < needed || (given.Values.Length > needed && needed == Count))
            {
                throw new InvalidInputException(
                    InputProblem.ShapeMismatch,
                    $"The regressor '{given.Name}' has {Wording.Count(given.Values.Length, "value")} for {needed} points.",
                    "Give one for each point.");
            }

            return _sourceIndex is null ? given : new Regressor(given.Name, Gather(given.Values.AsSpan(), _sourceIndex));
        }
    }

    internal ReadOnlySpan<double> Column(int column) => _columns.AsSpan(column * Count, Count);

    /// <summary>The same times and bands with other values and errors, which it keeps, and with no regressors.</summary>
    internal TimeSeries WithValues(double[] values, double[] errors, Design? design = null, double[]? columns = null)
    {
        SeriesChecks.Validate(Times.AsSpan(), values, errors, []);
        var copy = (TimeSeries)MemberwiseClone();
        (copy.Values, copy.Errors, copy._smallestError) = (values.Freeze(), errors.Freeze(), -1);
        (copy.Regressors, copy.Design, copy._columns) = ([], design, columns ?? []);
        return copy;
    }

    /// <summary>Completes a new series whose points are those of another at some positions.</summary>
    internal TimeSeries WithColumnsOf(TimeSeries other, int[] positions)
    {
        if (!other.Regressors.IsEmpty)
            Regressors = [.. other.Regressors.Select(each => new Regressor(each.Name, Gather(each.Values.AsSpan(), positions)))];
        Design = other.Design;
        _columns = ColumnCount == 0 ? [] : new double[ColumnCount * Count];
        for (int column = 0; column < ColumnCount; column++)
            Gather(other.Column(column), positions).CopyTo(_columns, column * Count);
        return this;
    }

    /// <summary>Completes a new series with regressors that are in its own order.</summary>
    internal TimeSeries WithSortedRegressors(IEnumerable<Regressor> regressors)
    {
        Regressors = [.. regressors];
        return this;
    }
}
