using System.Collections.Immutable;

namespace CtsFast.Carma;

/// <summary>A point that a robust filter remembers.</summary>
/// <param name="Time">Its time.</param>
/// <param name="Value">Its value.</param>
/// <param name="Error">The sd of its measurement error.</param>
/// <param name="Band">The position of its band among the model's; 0 without bands.</param>
/// <param name="Level">What the shifts up to it add to its band's mean.</param>
/// <param name="Z">Its standardised prediction error.</param>
/// <param name="IsOutlier">Whether it is left out.</param>
internal record struct RecentPoint(double Time, double Value, double Error, int Band, double Level, double Z, bool IsOutlier);

/// <summary>The last shift, while its size is still being refined.</summary>
/// <param name="Age">The points from its first one on.</param>
/// <param name="Band">The one band that moved, or null if all did.</param>
internal readonly record struct LastShift(int Age, int? Band);

/// <summary>What a robust filter knows beyond a plain one's state.</summary>
/// <param name="Threshold">The |z| above which a point is an outlier.</param>
/// <param name="Levels">What the shifts so far add to the mean of each band.</param>
/// <param name="Recent">The last points, oldest first.</param>
/// <param name="Shift">The last shift, if it is recent.</param>
internal sealed record RobustState(
    double Threshold, ImmutableArray<double> Levels, ImmutableArray<RecentPoint> Recent, LastShift? Shift)
{
    public bool Suits(ProcessModel model)
    {
        int bands = Math.Max(1, model.Bands.Length);
        return Threshold >= ShiftDetector.LeastThreshold
            && Levels.Length == bands
            && Recent.Length <= RecentPoints.Capacity
            && Recent.All(point => point.Band >= 0 && point.Band < bands && point.Error >= 0)
            && Recent.Zip(Recent.Skip(1)).All(pair => pair.First.Time <= pair.Second.Time)
            && !(Shift?.Age < 1 || Shift?.Age > Recent.Length || Shift?.Band < 0 || Shift?.Band >= bands);
    }
}

/// <summary>The last points of a stream, oldest first, in a ring.</summary>
internal sealed class RecentPoints
{
    public const int Capacity = 128;

    private readonly RecentPoint[] _ring = new RecentPoint[Capacity];
    private int _first;

    public int Count { get; private set; }

    public ref RecentPoint this[int index] => ref _ring[(_first + index) & (Capacity - 1)];

    public void Add(in RecentPoint point)
    {
        if (Count == Capacity)
            _first = (_first + 1) & (Capacity - 1);
        else
            Count++;
        this[Count - 1] = point;
    }

    public ImmutableArray<RecentPoint> ToImmutable() => [.. Enumerable.Range(0, Count).Select(i => this[i])];
}
