namespace CtsFast.Numerics;

/// <summary>The Runge-Kutta pair of orders 5 and 4 of Dormand and Prince (1980).</summary>
internal sealed unsafe class ExplicitStep(OdeSystem system)
{
    private readonly double[] _k2 = new double[system.Size];
    private readonly double[] _k3 = new double[system.Size];
    private readonly double[] _k4 = new double[system.Size];
    private readonly double[] _k5 = new double[system.Size];
    private readonly double[] _k6 = new double[system.Size];
    private readonly double[] _stage = new double[system.Size];

    /// <summary>Steps from y, whose rates are given, to <paramref name="next"/>, which may be y itself.</summary>
    public void Take(double t, double h, double[] y, double[] rates, double[] next)
    {
        nint n = _stage.Length;
        fixed (double* x = y, s = _stage, end = next, k1 = rates, k2 = _k2, k3 = _k3, k4 = _k4, k5 = _k5, k6 = _k6)
        {
            for (nint i = 0; i < n; i++)
                s[i] = x[i] + (0.2 * h * k1[i]);
            system.Rates(t + (0.2 * h), _stage, _k2);
            for (nint i = 0; i < n; i++)
                s[i] = x[i] + (h * ((3 / 40.0 * k1[i]) + (9 / 40.0 * k2[i])));
            system.Rates(t + (0.3 * h), _stage, _k3);
            for (nint i = 0; i < n; i++)
                s[i] = x[i] + (h * ((44 / 45.0 * k1[i]) - (56 / 15.0 * k2[i]) + (32 / 9.0 * k3[i])));
            system.Rates(t + (0.8 * h), _stage, _k4);
            for (nint i = 0; i < n; i++)
            {
                double early = (19372 / 6561.0 * k1[i]) - (25360 / 2187.0 * k2[i]) + (64448 / 6561.0 * k3[i]);
                s[i] = x[i] + (h * (early - (212 / 729.0 * k4[i])));
            }

            system.Rates(t + (8 / 9.0 * h), _stage, _k5);
            for (nint i = 0; i < n; i++)
            {
                double early = (9017 / 3168.0 * k1[i]) - (355 / 33.0 * k2[i]) + (46732 / 5247.0 * k3[i]);
                s[i] = x[i] + (h * (early + (49 / 176.0 * k4[i]) - (5103 / 18656.0 * k5[i])));
            }

            system.Rates(t + h, _stage, _k6);
            for (nint i = 0; i < n; i++)
            {
                double early = (35 / 384.0 * k1[i]) + (500 / 1113.0 * k3[i]) + (125 / 192.0 * k4[i]);
                end[i] = x[i] + (h * (early - (2187 / 6784.0 * k5[i]) + (11 / 84.0 * k6[i])));
            }
        }
    }

    /// <summary>The weighted error of the step just taken, given the rates at its two ends.</summary>
    public double Error(double h, double[] rates, double[] nextRates, double[] weights)
    {
        // The second stage has no part in the result, so its room is free.
        for (int i = 0; i < _k2.Length; i++)
        {
            double early = (71 / 57600.0 * rates[i]) - (71 / 16695.0 * _k3[i]) + (71 / 1920.0 * _k4[i]);
            _k2[i] = h * (early - (17253 / 339200.0 * _k5[i]) + (22 / 525.0 * _k6[i]) - (1 / 40.0 * nextRates[i]));
        }

        return OdeSystem.Measure(_k2, weights);
    }

    /// <summary>
    /// The size of the fastest eigenvalue, estimated from the two evaluations at the end of the step just taken.
    /// </summary>
    public double FastestRate(double[] next, double[] nextRates, double[] weights)
    {
        double change = 0;
        double distance = 0;
        for (int i = 0; i < next.Length; i++)
        {
            change += Math.Abs(nextRates[i] - _k6[i]) * weights[i];
            distance += Math.Abs(next[i] - _stage[i]) * weights[i];
        }

        return change / distance;
    }
}
