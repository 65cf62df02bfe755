namespace CtsFast;

/// <summary>How a search ended, with the gain in log-likelihood that a further step promised.</summary>
internal readonly record struct SearchOutcome(StopReason Reason, int Iterations, double ExpectedGain)
{
    public string Describe(double tolerance)
    {
        string after = $"after {Wording.Count(Iterations, "iteration")}";
        string gain = Wording.Brief(ExpectedGain);
        return Reason switch
        {
            StopReason.Converged =>
                $"Converged {after}: a further step would gain {gain} in log-likelihood (tolerance {Wording.Brief(tolerance)}).",
            StopReason.Plateau => $"Converged {after}: the log-likelihood is flat here, and has stopped rising.",
            StopReason.IterationLimit => $"Stopped at the limit, {after}: a further step would gain {gain} in log-likelihood.",
            StopReason.NoMaximum => $"Stopped {after}: the likelihood grows without limit, so it has no maximum.",
            _ => $"Stalled {after}: the slope promises {gain} in log-likelihood, but no step gains it.",
        };
    }
}
