namespace CtsFast.Carma;

/// <summary>The warnings about estimated lags.</summary>
internal static class LagAdvice
{
    public static IEnumerable<FitWarning> For(IEnumerable<BandLag> lags)
    {
        foreach (BandLag lag in lags)
        {
            string subject = $"The lag of band '{lag.Band}'";
            if (lag.IsUnrelated)
            {
                yield return new FitWarning(
                    FitWarningKind.DoubtfulLag,
                    $"{subject} may be a chance match: the band fits about as well, or better, as a process of its own. It may "
                    + "be unrelated, a blurred echo, or move against the others, as a flux does against a magnitude.");
            }
            else if (lag.Rivals is [var rival, ..])
            {
                yield return new FitWarning(
                    FitWarningKind.DoubtfulLag,
                    wording => $"{subject} is ambiguous: {wording.Duration(rival.Lag)} fits about as well as "
                        + $"{wording.Duration(lag.Lag.Value)}. If you know its rough size, bound it.")
                {
                    Option = "bounds",
                };
            }

            if (lag.IsAtEnd)
                yield return new FitWarning(FitWarningKind.Boundary, $"{subject} is at an end of its range, and may lie beyond.");
        }
    }
}
