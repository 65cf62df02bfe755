namespace CtsFast.Carma;

/// <summary>A fit, or the <see cref="InvalidInputException"/> or <see cref="ComputationException"/> that prevented it.</summary>
internal readonly record struct FitAttempt(ProcessFit? Fit, Exception? Failure);

/// <summary>Fits a group of series on the calling thread. No result depends on the others in its group.</summary>
internal static class GroupFitter
{
    public static void Fit(
        ReadOnlySpan<TimeSeries> group, FitOptions options, Span<FitAttempt> results, CancellationToken cancellationToken)
    {
        options = options with { Threads = 1 };
        for (int i = 0; i < group.Length; i++)
        {
            try
            {
                results[i] = new FitAttempt(Fitter.Fit(group[i], options, cancellationToken), null);
            }
            catch (Exception failure) when (failure is InvalidInputException or ComputationException)
            {
                results[i] = new FitAttempt(null, failure);
            }
        }
    }
}
