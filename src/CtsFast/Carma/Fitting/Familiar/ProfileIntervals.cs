using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The 95% intervals of a fit's familiar quantities: the range of each over all models that the profile likelihood does not
/// reject, around the best optimum and around the others.
/// </summary>
/// <remarks>
/// A search over many frequencies finds some narrow resonance by chance, and it may beat the truth by far more than 1.92. So an
/// optimum's value is raised by the logarithm of the number of frequencies that its resonance was chosen from, before another is
/// rejected in its favour.
/// </remarks>
internal sealed class ProfileIntervals
{
    /// <summary>From this length on, a quantity that the information puts within <see cref="Sharp"/> is not profiled.</summary>
    private const int LongSeries = 2000;

    private const double Sharp = 0.1;

    /// <summary>The most optima that an interval is profiled from. The others count as points.</summary>
    private const int MostStarts = 3;

    /// <summary>Places among the quantities of order 2.</summary>
    private const int Frequency = 1, Ratio = 2, Centre = 3, Width = 4;

    private readonly Scheduler _scheduler;
    private readonly ProcessTrial _top;
    private readonly ProcessProblem _problem;
    private readonly FactorCoordinates _coordinates;

    /// <summary>How far the log-likelihood may fall within an interval.</summary>
    private readonly double _drop;

    /// <summary>The optima that are not rejected, the best first, with how far above each the value may rise.</summary>
    private readonly List<(Trial Trial, double Room)> _accepted = [];

    private ProfileIntervals(ProcessTrial top, Scheduler scheduler)
    {
        (_top, _scheduler) = (top, scheduler);
        _coordinates = new FactorCoordinates(top.Order, top.MaOrder ?? (top.Order == 1 ? 0 : null));
        bool isReady = top.Order <= 2 && top.MaOrder is not null && !top.Setup.Concentrated
            && top.Setup.Cancellation == scheduler.Cancellation;
        _problem = isReady
            ? top.Problem
            : new ProcessProblem(top.Setup.Explicit(scheduler.Cancellation), _coordinates) { MayRegroup = false };

        // With several shape parameters and few points, χ² is too tight. This is the drop that is exact in a linear model.
        double n = top.Setup.Series.Count, free = n - top.Problem.ParameterCount, t = Distributions.Normal95 + (2.4 / free);
        _drop = top.Order == 1 ? Profile.Drop95 : 0.5 * n * Math.Log(1 + (t * t / free));
    }

    /// <summary>The estimates, in the order of <see cref="FamiliarValues.Of"/>.</summary>
    /// <param name="top">The best optimum, with its information.</param>
    /// <param name="optima">Where all the climbs ended.</param>
    /// <param name="sd">The sd as the model reports it.</param>
    /// <param name="scheduler">Evaluates the trials.</param>
    public static async Job<Estimate[]> Find(ProcessTrial top, Optima optima, double sd, Scheduler scheduler)
    {
        var intervals = new ProfileIntervals(top, scheduler);
        double[] values = FamiliarValues.Of(new Process(top.Model, top.Setup.Rate, sd));
        List<FamiliarQuantity?> quantities = FamiliarQuantity.Of(top, intervals._problem.Space);
        if (optima.Best.Outcome?.Reason == StopReason.NoMaximum || !await intervals.Accept(optima))
            return Array.ConvertAll(values, value => new Estimate(value));

        // If a damped random walk will do, the second root is free: it may cancel the zero anywhere, or run to infinity.
        bool isIdle = top.Order == 2 && top.Setup.WalkValue <= top.Value + intervals._drop + Penalty(top);
        var ends = new Job<double>?[2 * values.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            var (index, upper) = Math.DivRem(i, 2);
            bool isOpen = isIdle && (upper == 1
                ? index is Frequency or Ratio || index == values.Length - 1
                : index == Centre || (top.MaOrder > 0 && (index == Frequency || (index == Width && values[Centre] == 0))));
            if (quantities[index] is { } quantity && !isOpen)
                ends[i] = intervals.End(quantity, (2 * upper) - 1, usesRivals: index == 0 || top.Order <= 2);
        }

        var estimates = new Estimate[values.Length];
        for (int i = 0; i < estimates.Length; i++)
        {
            double lower = ends[2 * i] is { } below ? await below : 0;
            double upper = ends[(2 * i) + 1] is { } above ? await above : double.PositiveInfinity;
            estimates[i] = quantities[i] is null
                ? new Estimate(values[i])
                : new(values[i], Math.Min(lower, values[i]), Math.Max(upper, values[i]));
        }

        estimates[0] = new Estimate(values[0], estimates[0].Lower, await intervals.UpperSd(estimates, quantities[0]!));
        return estimates;
    }

    /// <summary>The log of the number of frequencies, in a factor of e, that the narrowest resonance tells apart.</summary>
    private static double Penalty(ProcessTrial trial)
    {
        double resolution = 1 / (trial.Setup.Series.Span * trial.Setup.Rate), count = 1;
        foreach (Factor factor in trial.Model.Ar)
            count = Math.Max(count, Math.Sqrt(Math.Max(factor.W, 0)) / Math.Max(-factor.P, resolution));
        return trial.Setup.HasRule("naturalFrequency") ? 0 : Math.Log(count);
    }

    /// <summary>
    /// An unknown mean absorbs slow change. So where the slowest time scale has no upper limit the sd has none either, and where
    /// it is long the sd's limit is taken with the mean integrated out. At higher orders an idle root can always be slow, and
    /// the profile at an estimated mean covers well as it is.
    /// </summary>
    private async Job<double> UpperSd(Estimate[] estimates, FamiliarQuantity sd)
    {
        FitSetup setup = _top.Setup;
        double upper = estimates[0].Upper!.Value;
        int centre = _top.Order == 2 ? Centre : 1;
        if (setup.Options.Mean == MeanMode.None || setup.HasRule("mean") || setup.HasRule("sd"))
            return upper;
        if (_top.Order > 1)
            return setup.Marginalized && estimates[centre].Value == 0 && estimates[centre + 1].Lower == 0
                ? double.PositiveInfinity
                : upper;
        if (estimates[1].Upper == double.PositiveInfinity)
            return double.PositiveInfinity;
        if (setup.Marginalized || estimates[1].Upper < 0.05 * setup.Series.Span)
            return upper;

        FitOptions marginal = setup.Options with { Mean = MeanMode.Marginalize, Trace = null, Tolerance = 1e-3 };
        var problem = new ProcessProblem(setup.With(marginal).Explicit(_scheduler.Cancellation), _coordinates);
        LocalSearch climb = await problem.Climb(_accepted[0].Trial.Point, _top, 0).Run(_scheduler);
        double end = climb.Best.IsUsable
            ? await Profile.End(_scheduler, climb.Best, sd.Log, 1, climb.Value + _drop, sd.Most)
            : sd.Least;
        return Math.Max(upper, sd.Unit * Math.Exp(end));
    }

    /// <summary>Finds the optima that are not rejected, and the information at a few. False if the best has none.</summary>
    private async Job<bool> Accept(Optima optima)
    {
        _accepted.Add((_top.Problem == _problem ? _top : Convert(_top), _drop));
        ProcessTrial? broadest = null;
        for (int i = 1; i < optima.Distinct.Count; i++)
        {
            ProcessTrial other = ProcessTrial.Of(optima.Distinct[i]);
            double behind = other.Value - _top.Value - Math.Max(0, Penalty(_top) - Penalty(other));
            if (behind >= _drop)
                continue;

            // The first that is no resonance reaches furthest, so it is among those that are profiled from.
            bool isFirstBroad = broadest is null && Penalty(other) < 1;
            broadest = isFirstBroad ? other : broadest;
            _accepted.Insert(isFirstBroad ? 1 : _accepted.Count, (Convert(other), _drop - Math.Max(0, behind)));
        }

        int count = Math.Min(_accepted.Count, MostStarts);
        for (int i = _accepted[0].Trial == _top ? 1 : 0; i < count; i++)
            _scheduler.Submit(_accepted[i].Trial);
        if (count > 1 || _accepted[0].Trial != _top)
            await _scheduler;
        return _accepted[0].Trial.IsUsable;
    }

    private Trial Convert(ProcessTrial optimum)
    {
        Trial trial = _problem.NewTrial();
        trial.AllowsFallback = optimum == _top;
        return trial.Ask(_coordinates.PointOf(optimum.Model, _problem.Setup.ExtrasOf(optimum)), Wanted.Information, optimum);
    }

    /// <summary>One end, in the series' units: the furthest that any of the optima reaches.</summary>
    private async Job<double> End(FamiliarQuantity quantity, int direction, bool usesRivals)
    {
        double limit = direction > 0 ? quantity.Most : quantity.Least, reach = double.NegativeInfinity;
        int count = usesRivals ? _accepted.Count : 1;
        for (int i = 0; i < count; i++)
            reach = Math.Max(reach, direction * quantity.At(_accepted[i].Trial.Point));

        double trusted = _top.Setup.Series.Count >= LongSeries ? Sharp : 0;
        for (int i = 0; i < Math.Min(count, MostStarts) && reach < direction * limit; i++)
        {
            // A further optimum that lies well inside what has been found is on the same hill.
            var (start, room) = _accepted[i];
            if (start.IsUsable && (i < 2 || direction * quantity.At(start.Point) >= reach))
                reach = Math.Max(reach, direction * await Profile.End(
                    _scheduler, start, quantity.Log, direction, start.Value + room, limit, trusted));
        }

        return quantity.Unit * Math.Exp(direction * (reach < direction * limit ? reach : double.PositiveInfinity));
    }
}
