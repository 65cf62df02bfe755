using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// Metropolis–Hastings chains that step together, so that their trials fill the lanes. They share one proposal q, under which
/// its steps are reversible, so a step of any size is accepted by the ratio of π/q at the new point to that at the old. The other
/// moves are a plain random walk along one axis, which leads in and out of funnels that q is too coarse to follow.
/// </summary>
internal sealed class Population
{
    /// <summary>
    /// The share of the proposal that stays on the modes and the priors, to reach whatever the walkers have not.
    /// </summary>
    private const double DefensiveShare = 0.12;

    /// <summary>The kind of a move along one axis. Those before it are the proposal's steps, by size.</summary>
    private const int AlongAxis = 5;

    private static readonly double[] StepSizes = [1, 0.6, 0.3, 0.12, 0.04];

    private readonly Scheduler _scheduler;
    private readonly SeededRandom _random;
    private readonly StudentMixture _reference, _defence;
    private readonly MixtureFit _fit;
    private readonly double[] _odds = [8, 2, 1, 0.5, 0.25, 2], _tried = new double[6], _accepted = new double[6];

    /// <summary>The standard deviation of the walkers along each axis, when the proposal was last fitted.</summary>
    private readonly double[] _spreads;
    private StudentMixture _proposal;

    public Population(
        SamplingTarget target, int size, StudentMixture modes, StudentMixture broad, SeededRandom random, Scheduler scheduler)
    {
        (_scheduler, _random, _fit) = (scheduler, random, new MixtureFit(target.Axes.Count));
        (_reference, _defence) = (broad.Blend(modes, 0.1), broad.Blend(modes, 0.6));
        (_proposal, _spreads) = (_reference, new double[target.Axes.Count]);
        Walkers = new Walker[size];
        for (int i = 0; i < size; i++)
            Walkers[i] = new Walker(target);
    }

    public Walker[] Walkers { get; private set; }

    /// <summary>The β of the density that the walkers follow, reference^(1 − β)·posterior^β.</summary>
    public double Power { get; private set; }

    /// <summary>Draws the walkers from the reference density, within the support as far as a few tries reach.</summary>
    /// <exception cref="ComputationException">None has a likelihood.</exception>
    public async Job<bool> Scatter()
    {
        List<Walker> left = [.. Walkers];
        for (int round = 0; round < 20 && left.Count > Walkers.Length / 8; round++)
        {
            foreach (Walker walker in left)
            {
                int tries = 0;
                do
                    _reference.Step(walker.Proposed.Point, 1, _random, walker.Current.Point);
                while (!walker.Current.Submit(_scheduler) && ++tries < 10);
            }

            await _scheduler;
            left.RemoveAll(walker => walker.Current.Receive());
        }

        foreach (Walker walker in Walkers)
            walker.Current.LogReference = _reference.LogDensity(walker.Current.Point);
        return left.Count < Walkers.Length
            ? true
            : throw new ComputationException("No point within the priors has a likelihood. Widen them, or the bounds.");
    }

    /// <summary>
    /// Raises β as far as leaves half of the walkers effective, or all the way, and resamples them by their weights. The proposal
    /// is fitted to them first, while they are still distinct.
    /// </summary>
    public void Cool(bool allTheWay)
    {
        var weights = new double[Walkers.Length];
        double rise = 1 - Power, wanted = 0.5 * Weigh(0, weights);
        while (Weigh(rise, weights) < wanted && !allTheWay)
            rise *= 0.75;
        Power = rise == 1 - Power ? 1 : Power + rise;

        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            total += weights[i];
            if (weights[i] > 0)
                _fit.Add(Walkers[i].Current.Point, weights[i]);
        }

        // Systematic resampling: evenly spaced marks along the running sum of the weights.
        double mark = _random.NextUniform(), reached = 0;
        for (int i = 0, source = -1, next = 0; i < Walkers.Length; i++, mark++)
        {
            for (; next < weights.Length && reached <= mark * total / weights.Length; reached += weights[next++])
                source = weights[next] > 0 ? next : source;
            Walkers[i].Proposed.CopyFrom(Walkers[source].Current);
        }

        foreach (Walker walker in Walkers)
            walker.Accept();
        Adapt(iterations: 2);
    }

    /// <summary>
    /// One move of every walker. Gives the mean square of the sizes of the steps taken, where a refused one is 0.
    /// </summary>
    public async Job<double> Move()
    {
        foreach (Walker walker in Walkers)
        {
            Propose(walker);
            walker.Proposed.Submit(_scheduler);
        }

        await _scheduler;
        double travel = 0;
        foreach (Walker walker in Walkers)
        {
            _tried[walker.StepKind]++;
            if (!walker.Proposed.Receive() || !Accepts(walker))
                continue;
            walker.Accept();
            _accepted[walker.StepKind]++;
            travel += walker.StepKind == AlongAxis ? 0 : StepSizes[walker.StepKind] * StepSizes[walker.StepKind];
        }

        return travel / Walkers.Length;
    }

    /// <summary>
    /// Adds the walkers' points to those that the next proposal is fitted to. A chain sticks where π/q is high, so such points
    /// get more weight, by the root of that ratio.
    /// </summary>
    public void Note()
    {
        double typical = 0;
        foreach (Walker walker in Walkers)
            typical += (walker.Current.LogPosterior - walker.Current.LogProposal) / Walkers.Length;
        foreach (Walker walker in Walkers)
        {
            double weight = Math.Exp(0.5 * Math.Clamp(walker.Current.LogPosterior - walker.Current.LogProposal - typical, 0, 5));
            if (walker.Noted < 0)
                walker.Noted = _fit.Add(walker.Current.Point, weight);
            else
                _fit.Repeat(walker.Noted, weight);
        }
    }

    /// <summary>Fits the proposal to the points noted, and favours the sizes of step that carried the walkers furthest.</summary>
    public void Adapt(int iterations)
    {
        _fit.MeasureSpreads(_spreads);
        _proposal = _fit.Run(_proposal, iterations).Blend(_defence, DefensiveShare);
        foreach (Walker walker in Walkers)
            (walker.Current.LogProposal, walker.Noted) = (_proposal.LogDensity(walker.Current.Point), -1);
        if (_tried[0] == 0)
            return;

        double best = 0, total = 0;
        for (int k = 0; k < AlongAxis; k++)
            best = Math.Max(best, _odds[k] = StepSizes[k] * StepSizes[k] * (_accepted[k] + 0.1) / (_tried[k] + 1));
        for (int k = 0; k < AlongAxis; k++)
            total += _odds[k] = Math.Max(Math.Pow(_odds[k] / best, 2), k == 0 ? 0.3 : 0.04);

        // The more often fresh draws are refused, the more there is that the proposal has missed.
        _odds[AlongAxis] = total * Math.Clamp(1.2 * (0.85 - (_accepted[0] / _tried[0])), 0.08, 0.4);
        Array.Clear(_tried);
        Array.Clear(_accepted);
    }

    /// <summary>Keeps a few walkers from all over the population, and gives each the trial of its own point.</summary>
    public async Job<bool> Keep(int count)
    {
        var kept = new Walker[count];
        for (int i = 0; i < count; i++)
            (kept[i] = Walkers[i * Walkers.Length / count]).Current.Submit(_scheduler);
        Walkers = kept;
        await _scheduler;
        return Array.TrueForAll(kept, walker => walker.Current.Receive());
    }

    private void Propose(Walker walker)
    {
        double[] from = walker.Current.Point, to = walker.Proposed.Point;
        walker.StepKind = StudentMixture.Choose(_odds, _random);
        if (walker.StepKind != AlongAxis)
        {
            _proposal.Step(from, StepSizes[walker.StepKind], _random, to);
            return;
        }

        int axis = (int)(_random.NextUniform() * to.Length);
        from.CopyTo(to, 0);
        to[axis] += _spreads[axis] * (0.3 + (1.2 * _random.NextUniform())) * _random.NextNormal();
    }

    private bool Accepts(Walker walker)
    {
        var (from, to) = (walker.Current, walker.Proposed);
        to.LogProposal = _proposal.LogDensity(to.Point);
        double gain = Power * (to.LogPosterior - from.LogPosterior);
        gain -= walker.StepKind == AlongAxis ? 0 : to.LogProposal - from.LogProposal;
        if (Power < 1)
            gain += (1 - Power) * ((to.LogReference = _reference.LogDensity(to.Point)) - from.LogReference);

        // So far out that the proposal's density underflows, a chain could never leave.
        return double.IsFinite(to.LogProposal) && (gain >= 0 || _random.NextUniform() < Math.Exp(gain));
    }

    /// <summary>Sets the walkers' weights for a rise in β, and gives the effective number of walkers.</summary>
    private double Weigh(double rise, double[] weights)
    {
        double highest = double.NegativeInfinity, sum = 0, squares = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double logRatio = Walkers[i].Current.LogPosterior - Walkers[i].Current.LogReference;
            highest = Math.Max(highest, weights[i] = double.IsFinite(logRatio) ? rise * logRatio : double.NegativeInfinity);
        }

        foreach (ref double weight in weights.AsSpan())
        {
            weight = Math.Exp(weight - highest);
            (sum, squares) = (sum + weight, squares + (weight * weight));
        }

        return sum * sum / squares;
    }
}
