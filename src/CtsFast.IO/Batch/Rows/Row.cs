namespace CtsFast.IO;

/// <summary>The cells of one row of a batch. It is filled again for each result.</summary>
internal sealed class Row(IReadOnlyList<BatchColumn> columns)
{
    public BatchColumn[] Columns { get; } = [.. columns];

    /// <summary>By column: a number, a count, or 1 for true and 0 for false. NaN is an empty cell.</summary>
    public double[] Numbers { get; } = new double[columns.Count];

    /// <summary>By column, for those of text. Null is an empty cell.</summary>
    public string?[] Texts { get; } = new string?[columns.Count];

    public void Clear()
    {
        Array.Fill(Numbers, double.NaN);
        Array.Clear(Texts);
    }
}
