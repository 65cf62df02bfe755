using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The 95% profile-likelihood interval for the time scale of a model of order 1. Both ends are sought in the same passes:
/// the lanes hold a stencil around each, which gives the slope in log τ and a Newton step for all other parameters.
/// </summary>
internal static unsafe class TimeScaleProfile
{
    /// <summary>√(2·drop) at the ends, where the drop is half the 95% point of χ² with one degree of freedom.</summary>
    private const double Target = Distributions.Normal95;

    /// <summary>
    /// An estimated mean soaks up slow change, so the likelihood always falls at long time scales. For 95% of random walks
    /// the upper end is beyond a fifth of the span, and an end that far out bounds nothing.
    /// </summary>
    private const double BoundedShareOfSpan = 0.2;

    private const double Step = 2e-3;
    private const int MaxPasses = 40;

    /// <summary>The interval around an optimum, from a first guess at the standard error of log τ.</summary>
    public static Estimate Find(Climb climb, double standardError)
    {
        FitSetup setup = climb.Setup;
        Shape shape = climb.BestShape();
        double logTime = -Math.Log(-shape.Ar[0].P);
        double[] extras = [.. climb.Extras];
        if (climb.MaOrder is null)
            setup.Rescale(extras, shape.CarIntensity() / (-2 * shape.Ar[0].P));

        double longest = setup.Series.Span * setup.Rate * (setup.Marginalized ? 1e3 : BoundedShareOfSpan);
        double shortest = 0.05 * setup.Series.Sampling.SmallestGap * setup.Rate;
        double guess = Math.Clamp(Target * standardError, 1e-4, 2);
        End lower = new(setup, logTime, -1, logTime - Math.Log(shortest), guess, extras);
        End upper = new(setup, logTime, 1, Math.Log(longest) - logTime, guess, extras);

        using Workspace workspace = Workspace.Rent();
        int lanes = 2 + (2 * setup.Extras) + LaneSums.Triangle(setup.Extras - 1);
        var models = new LaneModels(2 * lanes, 1, 0, setup.Bands, workspace) { Rate = setup.Rate, Unit = setup.Unit };
        var sums = new LaneSums(models.Stride, setup.MeanColumns, workspace);
        Span<double> values = workspace.TakeSpan<double>(2 * lanes);
        Span<double> shifts = workspace.TakeSpan<double>(setup.Bands);
        for (int pass = 0; pass < MaxPasses && !(lower.Done && upper.Done); pass++)
        {
            setup.CancellationToken.ThrowIfCancellationRequested();
            lower.Lay(models, 0, climb.Means);
            upper.Lay(models, lanes, climb.Means);
            models.RepeatFrom((2 * lanes) - 1);
            LanePass.Run(models, sums, null, setup.Series, workspace);
            for (int lane = 0; lane < values.Length; lane++)
                values[lane] = setup.Objective(sums, lane, shifts, out _) - climb.Search.Value;
            lower.Update(values[..lanes]);
            upper.Update(values[lanes..]);
        }

        double time = Math.Exp(logTime) / setup.Rate;
        return new Estimate(time, time * Math.Exp(-lower.Distance), time * Math.Exp(upper.Distance));
    }

    /// <summary>
    /// The search for one end, which lies in some direction from the optimum and counts as absent past a limit.
    /// </summary>
    private sealed class End
    {
        private readonly FitSetup _setup;
        private readonly double _origin, _direction, _limit;
        private readonly double[] _extras;
        private double _inside, _outside = double.PositiveInfinity;

        public End(FitSetup setup, double origin, int direction, double limit, double guess, double[] extras)
        {
            (_setup, _origin, _direction, _limit, _extras) = (setup, origin, direction, limit, [.. extras]);
            Done = limit <= 0;
            if (Done)
                Distance = double.PositiveInfinity;
            else
                MoveTo(Math.Min(guess, limit));
        }

        /// <summary>How far the end is from the optimum, in log τ.</summary>
        public double Distance { get; private set; }

        public bool Done { get; private set; }

        /// <summary>Sets the stencil: the centre, a step in τ, two steps in each other parameter, and one in each pair.</summary>
        public void Lay(in LaneModels models, int lane, ReadOnlySpan<double> means)
        {
            if (_setup.Options.EstimateNoise)
                _extras[_setup.NoiseIndex] = Math.Max(_extras[_setup.NoiseIndex], 2 * Step);
            double root = -Math.Exp(-_origin - (Done ? 0 : _direction * Distance));
            Lay(models, lane++, root, means, -1, -1, 0);
            Lay(models, lane++, root * Math.Exp(-_direction * Step), means, -1, -1, 0);
            for (int i = 0; i < _extras.Length; i++)
            {
                Lay(models, lane++, root, means, i, -1, Step);
                Lay(models, lane++, root, means, i, -1, -Step);
                for (int j = 0; j < i; j++)
                    Lay(models, lane++, root, means, i, j, Step);
            }
        }

        /// <summary>Takes the stencil's values, measured from the optimum's.</summary>
        public void Update(ReadOnlySpan<double> values)
        {
            if (Done)
                return;
            double gain = ImproveExtras(values);
            double drop = values[0] - gain;

            // The slope in τ is the profile's only where the other parameters are at their best.
            bool settled = gain < 0.02;
            if (!settled && gain < 1e3)
                return;
            bool inside = 2 * drop < Target * Target;
            (_inside, _outside) = inside ? (Distance, _outside) : (_inside, Distance);
            if (inside && Distance >= _limit)
            {
                (Distance, Done) = (double.PositiveInfinity, true);
                return;
            }

            // Newton's method on √(2·drop), which is nearly straight. Bisection keeps it within the bracket.
            double root = Math.Sqrt(2 * Math.Max(drop, 1e-9));
            double next = Distance + ((Target - root) * root * Step / (values[1] - values[0]));
            bool bracketed = next > _inside && next < _outside;
            Done = (bracketed && Math.Abs(Target - root) < 0.01 && gain < 2e-3) || _outside - _inside < 1e-4 * Distance;
            if (!bracketed)
                next = double.IsFinite(_outside) ? 0.5 * (_inside + _outside) : Distance + 2;
            MoveTo(Math.Min(next, Math.Min(_limit, Distance + 3)));
        }

        /// <summary>Takes a Newton step in the other parameters, and returns what it promises.</summary>
        private double ImproveExtras(ReadOnlySpan<double> values)
        {
            int n = _extras.Length;
            Span<double> gradient = stackalloc double[n];
            Span<double> step = stackalloc double[n];
            Span<double> rises = stackalloc double[n];
            Span<double> curvature = stackalloc double[n * n];
            for (int i = 0, lane = 2; i < n; i++)
            {
                rises[i] = values[lane++] - values[0];
                double fall = values[lane++] - values[0];
                gradient[i] = (rises[i] - fall) / (2 * Step);
                curvature[(i * n) + i] = (rises[i] + fall) / (Step * Step);
                for (int j = 0; j < i; j++)
                    curvature[(i * n) + j] = curvature[(j * n) + i] =
                        (values[lane++] - values[0] - rises[i] - rises[j]) / (Step * Step);
            }

            Span<bool> held = stackalloc bool[n];
            if (_setup.Options.EstimateNoise)
                held[_setup.NoiseIndex] = _extras[_setup.NoiseIndex] <= 2 * Step && gradient[_setup.NoiseIndex] > 0;
            if (n == 0 || !new LevenbergStep(n).Solve(curvature, gradient, held, 1.5, step))
                return 0;
            Dense.AddScaled(_extras, 1, step);
            return -0.5 * Dense.Dot(gradient, step);
        }

        private void MoveTo(double distance)
        {
            // Where τ is beyond the gaps the data fix variance/τ, and where it is within them the variance itself.
            double from = Math.Exp(_origin + (_direction * Distance));
            double to = Math.Exp(_origin + (_direction * distance));
            double gap = _setup.Series.Span * _setup.Rate / _setup.Series.Count;
            _setup.Rescale(_extras, (to + gap) / (from + gap));
            Distance = distance;
        }

        private void Lay(
            in LaneModels models, int lane, double root, ReadOnlySpan<double> means, int first, int second, double step)
        {
            Span<double> extras = stackalloc double[_extras.Length];
            for (int i = 0; i < extras.Length; i++)
                extras[i] = _extras[i] + (i == first || i == second ? step : 0);
            models.SetAr(lane, 0, Factor.Linear(root));
            _setup.Observe(models, lane, extras, means);
        }
    }
}
