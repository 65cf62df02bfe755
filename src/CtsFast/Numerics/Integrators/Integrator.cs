namespace CtsFast.Numerics;

/// <summary>How an integrator finds its steps.</summary>
/// <param name="Tolerance">The weighted error allowed in a step.</param>
/// <param name="Plan">Takes the steps that are chosen, or gives them.</param>
/// <param name="Replays">Whether the plan gives the steps.</param>
/// <param name="MostSteps">The most steps over all intervals, beyond which the integration counts as failed.</param>
internal sealed record Stepping(double Tolerance, StepPlan? Plan = null, bool Replays = false, long MostSteps = long.MaxValue);

/// <summary>
/// Integrates a system over successive intervals. Each starts with explicit steps, which resolve a fast transient cheaply, and
/// turns to implicit ones when stability and not accuracy limits the step. It allocates nothing, and serves one thread.
/// </summary>
internal sealed class Integrator(OdeSystem system)
{
    private const int MostTrialsInInterval = 200_000;
    private const int MostForcedSteps = 2000;
    private const int MostUnsettled = 8;

    /// <summary>An explicit method that needs this many steps is in trouble, whatever the estimate of stiffness says.</summary>
    private const int LongExplicitRun = 1000;

    /// <summary>
    /// A step this short beside the time is taken whatever its error. A state that leaves or reaches zero at a jump in the
    /// rates has no size to judge the error by, so no step would pass.
    /// </summary>
    private const double Resolution = 1e-13;

    private readonly ExplicitStep _explicit = new(system);
    private readonly double[] _next = new double[system.Size];
    private readonly double[] _weights = new double[system.Size];
    private double[] _rates = new double[system.Size];
    private double[] _nextRates = new double[system.Size];
    private ImplicitStep? _implicit;
    private Stepping _stepping = new(1e-8);
    private double _firstStep;
    private long _taken;

    private ImplicitStep Implicit => _implicit ??= new ImplicitStep(system);

    /// <summary>Starts a run of intervals, whose result does not depend on any run before.</summary>
    public void Reset(Stepping stepping) => (_stepping, _firstStep, _taken) = (stepping, double.MaxValue, 0);

    /// <summary>Carries y over an interval. False if the solution does not stay finite, or takes too many steps.</summary>
    public bool Advance(double[] y, double length, CancellationToken cancellation) =>
        _stepping.Replays ? Replay(y) : Adapt(y, length, cancellation);

    private bool Replay(double[] y)
    {
        for (double t = 0; ;)
        {
            ref readonly StepPlan.Step step = ref _stepping.Plan![(int)_taken++];
            if (step.Iterations > 0)
            {
                Implicit.Repeat(t, step.Length, y, step.Iterations);
            }
            else
            {
                system.Rates(t, y, _rates);
                _explicit.Take(t, step.Length, y, _rates, y);
            }

            if (step.IsLast)
                return double.IsFinite(Dense.Dot(y, y));
            t += step.Length;
        }
    }

    private bool Adapt(double[] y, double length, CancellationToken cancellation)
    {
        system.Rates(0, y, _rates);
        if (!double.IsFinite(Dense.Dot(_rates, _rates)))
            return false;

        (double t, double wanted) = (0, _firstStep);
        (bool isStiff, bool wasRejected, int stiffSigns) = (false, false, 0);
        (int forced, int unsettled, int explicitSince) = (0, 0, 0);
        for (int trial = 1; trial <= MostTrialsInInterval && _taken < _stepping.MostSteps; trial++)
        {
            if (trial % 64 == 0)
                cancellation.ThrowIfCancellationRequested();

            // Equal steps to the end are more accurate than long ones and a short one.
            double remaining = Math.Ceiling(((length - t) / wanted) - 0.05);
            bool isLast = remaining <= 1;
            double h = isLast ? length - t : (length - t) / remaining;
            if (!(t + h > t && h > 1e-60 * length))
                return false;

            int iterations = 0;
            double error = isStiff ? TryImplicit(t, h, y, out iterations) : TryExplicit(t, h, y);
            double growth = double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, isStiff ? -0.25 : -0.2), 0.1, 6);
            wanted = h * (wasRejected ? Math.Min(growth, 1) : growth);
            wanted = Math.Max(wanted, Resolution * t);
            wasRejected = !(error <= 1);
            bool isShortest = h < 1.5 * Resolution * t;
            if (isStiff && iterations == 0 && (isShortest || ++unsettled == MostUnsettled))
            {
                // Newton's method cannot cross a kink or a singularity, which explicit steps can.
                (isStiff, stiffSigns, unsettled, explicitSince) = (false, 0, 0, trial);
            }
            else if (wasRejected && isShortest)
            {
                if (!double.IsFinite(error) || ++forced > MostForcedSteps)
                    return false;
                wasRejected = false;
            }

            if (wasRejected)
                continue;

            _taken++;
            _stepping.Plan?.Add(new StepPlan.Step(h, iterations, isLast));
            if (t == 0)
                _firstStep = isLast && growth > 1 ? Math.Max(wanted, _firstStep) : wanted;
            _next.CopyTo(y, 0);
            if (isLast)
                return true;

            if (!isStiff && remaining > system.ImplicitCost)
            {
                stiffSigns += h * _explicit.FastestRate(_next, _nextRates, _weights) > 1.5 ? 1 : 0;
                isStiff = stiffSigns >= 3 || trial - explicitSince > LongExplicitRun + system.ImplicitCost;
            }

            (_rates, _nextRates) = (_nextRates, _rates);
            t += h;
        }

        return false;
    }

    /// <summary>Returns the error as a share of what is allowed; NaN if the step has no result.</summary>
    private double TryExplicit(double t, double h, double[] y)
    {
        _explicit.Take(t, h, y, _rates, _next);
        system.Rates(t + h, _next, _nextRates);
        system.Weigh(y, _next, _weights);
        return _explicit.Error(h, _rates, _nextRates, _weights) / _stepping.Tolerance;
    }

    private double TryImplicit(double t, double h, double[] y, out int iterations)
    {
        iterations = Implicit.Take(t, h, y, _next, _weights, _stepping.Tolerance);
        if (iterations == 0)
            return double.NaN;

        // The estimate is two orders below the method, so it may be larger than the error that is wanted.
        system.Rates(t + h, _next, _nextRates);
        return Implicit.Error(h, _rates, _weights) / Math.Max(_stepping.Tolerance, 0.2 * Math.Pow(_stepping.Tolerance, 0.75));
    }
}
