using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>Puts the engine's faults and warnings in the terms of the command line: lines of the file, and flags.</summary>
internal static class Advice
{
    public static string For(InvalidInputException fault, SourcedSeries? data)
    {
        string remedy = fault.Problem switch
        {
            InputProblem.RepeatedTimes =>
                "Fit with --noise, give measurement errors with --error, or average the rows with --duplicates mean.",
            InputProblem.NoVariation => "Check that --value names the right column.",
            InputProblem.ShapeMismatch when data is { BandColumn: null } => "Name the column of bands with --band.",
            _ => fault.RemedyIn(FlagSpelling.Spell),
        };
        bool aboutData = !fault.Rows.IsEmpty || fault.Problem is InputProblem.NoVariation or InputProblem.TooFewPoints;
        string place = data is not null && aboutData ? $"{data.Lines.Locate(fault)}: " : "";
        return $"{place}{fault.Cause} {remedy}";
    }

    public static string For(FitWarning warning) => warning.Kind switch
    {
        FitWarningKind.WhiteNoise => $"{warning.Message} Try --noise.",
        FitWarningKind.ScaleFarFromSampling => $"{warning.Message} Change --scale, or leave it out.",
        FitWarningKind.NotConverged => $"{warning.Message} See --max-iterations and --start.",
        FitWarningKind.RivalOptima => $"{warning.Message} Try --effort 4.",
        _ => warning.Message,
    };
}
