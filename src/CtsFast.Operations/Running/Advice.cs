using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Puts the engine's faults and warnings in the terms of a request: lines of the file, and options.</summary>
internal static class Advice
{
    public static Sentence For(InvalidInputException fault, SourcedSeries? data)
    {
        bool aboutData = !fault.Rows.IsEmpty || fault.Problem is InputProblem.NoVariation or InputProblem.TooFewPoints;
        string place = data is not null && aboutData ? $"{data.Lines.Locate(fault)}: " : "";
        return $"{place}{fault.Cause} {Remedy(fault, data)}";
    }

    public static Sentence For(FitWarning warning, SourcedSeries? data)
    {
        string message = warning.MessageIn(SourceWording.Of(data));
        return warning.Kind switch
        {
            FitWarningKind.WhiteNoise => Sentence.Of($"{message} Try {Named("noise")}."),
            FitWarningKind.ScaleFarFromSampling => Sentence.Of($"{message} Change {Named("scale")}, or leave it out."),
            FitWarningKind.NotConverged => Sentence.Of($"{message} See {Named("max-iterations")} and {Named("start")}."),
            FitWarningKind.RivalOptima => Sentence.Of($"{message} Try {Named("effort", "4")}."),
            FitWarningKind.FrequencyLimit => Sentence.Of($"{message} {Named("min-period")} sets the limit."),
            FitWarningKind.DoubtfulLag when warning.Option is not null => Sentence.Of($"{message} See {Named("bounds")}."),
            _ when warning is { Option: { } option, Setting: { } value } => Sentence.Of($"{message} Try {Named(option, value)}."),
            _ => message,
        };
    }

    public static Sentence ForGreyBox(FitWarning warning) => warning.Kind == FitWarningKind.NotConverged
        ? Sentence.Of($"{warning.Message} See {Named("max-iterations")} and {Named("set")}.")
        : warning.Notice.Text;

    private static Sentence Remedy(InvalidInputException fault, SourcedSeries? data) => fault.Problem switch
    {
        InputProblem.RepeatedTimes => Sentence.Of(
            $"Fit with {Named("noise")}, give measurement errors with {Named("error")}, " +
            $"or average the rows with {Named("duplicates", "mean")}."),
        InputProblem.NoVariation => Sentence.Of($"Check that {Named("value")} names the right column."),
        InputProblem.ShapeMismatch when data is { BandColumn: null } =>
            Sentence.Of($"Name the column of bands with {Named("band")}."),
        InputProblem.InvalidOption when fault.Option is "band-lags" or "band-noise" or "reference-band"
            && data is { BandColumn: null } => Sentence.Of($"Name the column of bands with {Named("band")}."),
        _ => fault.Advice,
    };
}
