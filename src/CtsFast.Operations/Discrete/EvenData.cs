using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The outputs of a discrete model, read from the same rows.</summary>
internal sealed class EvenData
{
    /// <summary>The most steps that a forecast may ask for.</summary>
    public const int MostSteps = 1_000_000;

    private readonly EvenSeries _first;

    public EvenData(EvenSeries[] outputs)
    {
        _first = outputs[0];
        Names = Array.ConvertAll(outputs, output => output.ValueColumn);
        Values = new double[_first.Values.Length * outputs.Length];
        for (int k = 0; k < Values.Length; k++)
            Values[k] = outputs[k % outputs.Length].Values[k / outputs.Length];
    }

    /// <summary>The series ends before any rows that only carry regressors.</summary>
    public EvenData(RegressedSeries series) => (_first, Names, Values) = (series.Rows, [series.Rows.ValueColumn], series.Values);

    public IReadOnlyList<string> Names { get; }

    /// <summary>The outputs of each step side by side, with NaN for a missing one.</summary>
    public double[] Values { get; }

    /// <summary>The number of steps.</summary>
    public int Count => Values.Length / Names.Count;

    /// <summary>
    /// Whether a smoother may keep whole covariances that nobody asked for: it is faster so, while they are few.
    /// </summary>
    public static bool KeepsCovariances(int steps, int states) => (long)steps * states * states <= 1 << 23;

    public string Source => _first.Source;

    public TimeAxis Axis => _first.Axis;

    public ChartAxis TimeAxis => new(_first.TimeColumn ?? "position") { Time = Axis };

    public string Description => $"{Phrases.List(Names)} in {Source}, {Phrases.Count(Count, "point")}"
        + (Values.AsSpan().Count(double.NaN) is var missing and > 0 ? $", {Phrases.Count(missing, "value")} missing" : "");

    /// <summary>The engine's times of some steps, which may lie after the series.</summary>
    public double[] Times(int first, int count)
    {
        var times = new double[count];
        for (int i = 0; i < count; i++)
            times[i] = _first.TimeAt(first + i);
        return times;
    }
}
