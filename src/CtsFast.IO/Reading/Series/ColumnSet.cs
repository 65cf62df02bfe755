using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>The rows of a <see cref="ColumnTable"/> that share an id, in order of time. Immutable.</summary>
internal sealed class ColumnSet
{
    private readonly ImmutableArray<string> _names;
    private readonly ImmutableArray<double>[] _columns;
    private readonly int[] _lines;

    internal ColumnSet(RowBlock block, int[] order, ImmutableArray<string> names, bool hasTimes)
    {
        Id = block.Id;
        Fault = block.Faults.GetValueOrDefault(0);
        _names = names;
        _lines = Array.ConvertAll(order, row => block.Lines[row]);
        _columns = Array.ConvertAll(block.Numbers, column => ImmutableArray.Create(Array.ConvertAll(order, row => column[row])));
        Times = [.. Array.ConvertAll(order, row => hasTimes ? block.Times[row] : row + 1)];
    }

    /// <summary>The id; null if no column of ids was named.</summary>
    public string? Id { get; }

    /// <summary>The engine's times, ascending; the positions from 1 if the table has no times.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>Why the set is unusable. Only a table that was read for a batch has such sets.</summary>
    internal Notice? Fault { get; }

    /// <summary>The numbers of a column, with NaN for a missing one.</summary>
    /// <param name="name">One of <see cref="ColumnTable.Names"/>.</param>
    /// <exception cref="KeyNotFoundException">No such column was read.</exception>
    public ImmutableArray<double> this[string name] =>
        _names.IndexOf(name) is var at and >= 0 ? _columns[at] : throw new KeyNotFoundException($"No column {name} was read.");

    /// <summary>The line of the source, counted from 1, that a row came from.</summary>
    /// <param name="index">The position in <see cref="Times"/>.</param>
    public int LineOf(int index) => _lines[index];
}
