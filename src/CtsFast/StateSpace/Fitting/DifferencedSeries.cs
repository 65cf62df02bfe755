using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A series and its regressors, made ready for the likelihood of a <see cref="DifferencedModel"/>. With few gaps the columns are
/// differenced, and each gap is filled and gets an unknown offset of its own, which is integrated out. With many, they are left
/// for the Kalman filter.
/// </summary>
internal sealed class DifferencedSeries
{
    /// <param name="model">The family.</param>
    /// <param name="columns">The regressors and last the values, with NaN for a missing one. They are taken over.</param>
    /// <param name="fillsGaps">Null takes the faster way.</param>
    public DifferencedSeries(DifferencedModel model, double[][] columns, bool? fillsGaps = null)
    {
        double[] values = columns[^1];
        (Delta, Length) = (model.Delta, values.Length);
        List<int> gaps = [];
        for (int t = 0; t < values.Length; t++)
        {
            if (double.IsNaN(values[t]))
                gaps.Add(t);
        }

        Gaps = [.. gaps];
        double forGaps = Gaps.Length * (Math.Max(model.ArOrder, model.MaOrder) + (0.5 * Gaps.Length) + 10) / 8;
        double forFilter = columns.Length * ((model.States * (double)model.States) + 20);
        FillsGaps = fillsGaps ?? forGaps <= forFilter;
        Cost = Length * (FillsGaps ? (8 * forGaps) + (columns.Length * (model.States + 10)) : 4 * forFilter);
        if (FillsGaps)
        {
            Columns = Array.ConvertAll(columns, column => Difference(Interpolate(column), Delta));
            Fixes = FindFixes();
            Counted = [.. Enumerable.Range(Delta.Length, Fixes.Length).Where(t => Fixes[t - Delta.Length] < 0)];
            return;
        }

        Columns = Array.ConvertAll(columns, column => Level(column, Math.Min(model.Differences, 2)));
        var residuals = new double[Length];
        Kalman.Filter(model.Build(model.Plain)!, Columns[^1], residuals, default);
        Counted = [.. Enumerable.Range(0, Length).Where(t => !double.IsNaN(residuals[t]))];
    }

    public double[] Delta { get; }

    public int Length { get; }

    public bool FillsGaps { get; }

    /// <summary>Roughly how many nanoseconds a pass takes.</summary>
    public double Cost { get; }

    /// <summary>The regressors, and last the values.</summary>
    public double[][] Columns { get; }

    /// <summary>The positions of the missing values.</summary>
    public int[] Gaps { get; }

    /// <summary>For each difference, the gap whose offset it fixes; −1 if it enters the likelihood.</summary>
    public int[] Fixes { get; } = [];

    /// <summary>The positions of the values that enter the likelihood. The others are missing, or only fix the start.</summary>
    public int[] Counted { get; }

    public static double[] Difference(ReadOnlySpan<double> values, double[] delta)
    {
        double[] differences = values[Math.Min(delta.Length, values.Length)..].ToArray();
        for (int lag = 1; lag <= delta.Length && differences.Length > 0; lag++)
        {
            if (delta[lag - 1] != 0)
                Dense.AddScaled(differences, -delta[lag - 1], values[(delta.Length - lag)..]);
        }

        return differences;
    }

    /// <summary>Fills gaps in place with straight lines, and those at the ends with the nearest value.</summary>
    public static double[] Interpolate(double[] values)
    {
        int last = -1;
        for (int t = 0; t < values.Length; t++)
        {
            if (double.IsNaN(values[t]))
                continue;
            for (int s = last + 1; s < t; s++)
                values[s] = last < 0 ? values[t] : values[last] + ((values[t] - values[last]) * (s - last) / (t - last));
            last = t;
        }

        values.AsSpan(last + 1).Fill(last < 0 ? 0 : values[last]);
        return values;
    }

    /// <summary>What the offset of a gap adds to the difference that ends at a position.</summary>
    public double Effect(int gap, int position) =>
        position - Gaps[gap] is var lag && lag == 0 ? 1 : lag <= Delta.Length ? -Delta[lag - 1] : 0;

    /// <summary>
    /// Blanks the gaps, and takes out a constant or a line that the differences ignore, since it would cost digits.
    /// </summary>
    private double[] Level(double[] column, int terms)
    {
        foreach (int gap in Gaps)
            column[gap] = double.NaN;
        int first = Array.FindIndex(column, double.IsFinite), last = Array.FindLastIndex(column, double.IsFinite);
        var (level, slope) = (terms > 0 ? column[first] : 0, terms > 1 ? (column[last] - column[first]) / (last - first) : 0);
        for (int t = 0; t < column.Length; t++)
            column[t] = column[t] - level - (slope * (t - first));
        return column;
    }

    /// <summary>Which differences fix an offset depends only on where the gaps are, so white noise shows it.</summary>
    private int[] FindFixes()
    {
        var fixes = new int[Length - Delta.Length];
        var regression = new StartRegression(Gaps.Length);
        var row = new double[Gaps.Length];
        regression.Sizes.Fill(100);
        for (int t = Delta.Length, begun = 0; t < Length; t++)
        {
            while (begun < Gaps.Length && Gaps[begun] <= t)
                begun++;
            for (int j = 0; j < begun; j++)
                row[j] = Effect(j, t);
            regression.Add(row, 0);
            fixes[t - Delta.Length] = regression.Fixed;
        }

        return fixes;
    }
}
