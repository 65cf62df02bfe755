namespace CtsFast.IO;

/// <summary>Names points by their lines and dates, and gives lengths of time between dates a unit that suits them.</summary>
internal sealed class SourceWording(SourcedSeries source) : SeriesWording
{
    public static SeriesWording Of(SourcedSeries? source) => source is null ? Plain : new SourceWording(source);

    public override string Place(int sourceIndex, double time) =>
        $"{source.Lines.Noun} {source.Lines[sourceIndex]} ({(source.Axis.IsDates ? "" : source.Axis.IsAges ? "age " : "time ")}"
        + $"{source.Axis.Format(time)})";

    public override string Duration(double length)
    {
        (double size, string unit) = source.Axis.Readable(length);
        return base.Duration(size) + unit;
    }
}
