namespace CtsFast.Estimation;

/// <summary>A point in a sampler's coordinates, with its trial and its densities. Each logarithm is up to a constant.</summary>
internal sealed class Location(SamplingTarget target)
{
    private readonly double[] _asked = [.. target.Problem.Space.Lower];
    private double _logJacobian;

    public double[] Point { get; } = new double[target.Axes.Count];

    public Trial Trial { get; } = target.NewTrial();

    /// <summary>−∞ outside the support.</summary>
    public double LogPosterior { get; private set; } = double.NegativeInfinity;

    /// <summary>The density that tempering starts from.</summary>
    public double LogReference { get; set; }

    public double LogProposal { get; set; }

    /// <summary>Hands in the trial at <see cref="Point"/>. False if that is outside the support, and needs none.</summary>
    public bool Submit(Scheduler scheduler)
    {
        double jacobian = 1, logJacobian = 0, sum = 0;
        for (int i = 0; i < Point.Length; i++)
        {
            SamplingAxis axis = target.Axes[i];
            sum += _asked[axis.Index] = axis.CoordinateAt(Point[i], ref jacobian, ref logJacobian);
        }

        (LogPosterior, Trial.Value) = (double.NegativeInfinity, double.PositiveInfinity);
        if (!double.IsFinite(sum) || !target.Admits(_asked))
            return false;
        _logJacobian = logJacobian + Math.Log(jacobian);
        Trial.AllowsFallback = true;
        scheduler.Submit(Trial.Ask(_asked, Wanted.Value, null));
        return true;
    }

    /// <summary>Takes in the answer. False if the point has no density.</summary>
    public bool Receive()
    {
        bool isKept = Trial.IsUsable && Trial.Point.AsSpan().SequenceEqual(_asked);
        LogPosterior = isKept ? _logJacobian - Trial.Value : double.NegativeInfinity;
        return double.IsFinite(LogPosterior);
    }

    /// <summary>Takes another's point and densities, but not its trial.</summary>
    public void CopyFrom(Location other)
    {
        other.Point.CopyTo(Point, 0);
        (LogPosterior, LogReference, LogProposal) = (other.LogPosterior, other.LogReference, other.LogProposal);
    }
}

/// <summary>The state of one Markov chain.</summary>
internal sealed class Walker(SamplingTarget target)
{
    public Location Current { get; private set; } = new(target);

    public Location Proposed { get; private set; } = new(target);

    /// <summary>Which kind of move gave <see cref="Proposed"/>.</summary>
    public int StepKind { get; set; }

    /// <summary>The number of its point among those that the next proposal is fitted to; −1 if it has moved since.</summary>
    public int Noted { get; set; } = -1;

    public void Accept() => (Current, Proposed, Noted) = (Proposed, Current, -1);
}
