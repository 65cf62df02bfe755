namespace CtsFast;

/// <summary>How a warning names a series' points and lengths of time. A reader of files knows lines, dates and units.</summary>
internal class SeriesWording
{
    public static SeriesWording Plain { get; } = new();

    /// <summary>Where a point is, to follow "at".</summary>
    public virtual string Place(int sourceIndex, double time) => $"time {Wording.Exact(time)}";

    public virtual string Duration(double length) => Wording.Brief(length);
}
