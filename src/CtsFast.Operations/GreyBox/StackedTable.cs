using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>One table of several parts, such as data sets or paths, one under another.</summary>
internal sealed class StackedTable(List<SourcedData> parts)
{
    private readonly ColumnTitles _titles = new("time", "date");

    public ResultTable Table { get; } = new();

    public void AddLabels(string title, Func<int, string> labelOf) =>
        Table.Add(_titles.Claim(title), [.. parts.SelectMany((part, i) => Enumerable.Repeat(labelOf(i), part.Data.Count))]);

    public void AddTimes() => Table.AddTime(parts[0].Axis, Stack(part => parts[part].Data.Times));

    public void Add(string title, Func<int, IEnumerable<double>> valuesOf, bool isExact = false) =>
        Table.Add(new NumberColumn(_titles.Claim(title), Stack(valuesOf), isExact));

    private double[] Stack(Func<int, IEnumerable<double>> valuesOf)
    {
        var values = new List<double>();
        for (int part = 0; part < parts.Count; part++)
            values.AddRange(valuesOf(part));
        return [.. values];
    }
}
