namespace CtsFast.Numerics;

/// <summary>
/// The three-stage Radau IIA method, of order 5 and L-stable. The stage increments Z solve A⁻¹Z/h = f(y + Z). In W = T⁻¹Z,
/// where T brings A⁻¹ to its eigenvalues γ and α ± iβ, a simplified Newton iteration needs one real and one complex system.
/// </summary>
internal sealed class ImplicitStep(OdeSystem system)
{
    private const double Root6 = 2.449489742783178;
    private const double Gamma = 3.637834252744496;
    private const double Alpha = 2.681082873627752;
    private const double Beta = -3.050430199247411;
    private const int MostIterations = 12;

    private readonly double[][] _z = Stages(system.Size);
    private readonly double[][] _w = Stages(system.Size);
    private readonly double[][] _f = Stages(system.Size);
    private readonly double[] _scratch = new double[system.Size];
    private ShiftedSolver[] _real = [];
    private ShiftedSolver[] _complex = [];

    private static ReadOnlySpan<double> Nodes => [(4 - Root6) / 10, (4 + Root6) / 10, 1];

    private static ReadOnlySpan<double> ToStages =>
    [
        0.09443876248897524, -0.1412552950209542, 0.03002919410514742,
        0.2502131229653333, 0.2041293522937999, -0.3829421127572619,
        1, 1, 0,
    ];

    private static ReadOnlySpan<double> FromStages =>
    [
        4.178718591551904, 0.3276828207610624, 0.5233764454994495,
        -4.178718591551904, -0.3276828207610624, 0.4766235545005504,
        0.5028726349457868, -2.571926949855605, 0.5960392048282249,
    ];

    /// <summary>
    /// Steps until the iteration has settled well within a tolerance. Returns the iterations, or 0 if it did not.
    /// </summary>
    public int Take(double t, double h, double[] y, double[] next, double[] weights, double tolerance)
    {
        Begin(t, h, y);
        double previous = double.MaxValue;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            Iterate(t, h, y);
            End(y, next);
            system.Weigh(y, next, weights);
            double change =
                OdeSystem.Measure(_f[0], weights) + OdeSystem.Measure(_f[1], weights) + OdeSystem.Measure(_f[2], weights);

            // The blocks below the diagonal are left out, so a later block follows an earlier one an iteration behind.
            bool isStuck = iteration > 3 && change > 0.7 * previous;
            if (change < (isStuck ? 10 : 1) * tolerance)
                return iteration;
            if (isStuck || !double.IsFinite(change))
                break;
            previous = change;
        }

        return 0;
    }

    /// <summary>Steps in place with a set number of iterations, so that the result is smooth in all that it depends on.</summary>
    public void Repeat(double t, double h, double[] y, int iterations)
    {
        Begin(t, h, y);
        for (int iteration = 0; iteration < iterations; iteration++)
            Iterate(t, h, y);
        End(y, y);
    }

    /// <summary>The weighted error of the step just taken, by a formula of order 3 with its stiff part damped.</summary>
    public double Error(double h, double[] rates, double[] weights)
    {
        for (int i = 0; i < _scratch.Length; i++)
            _scratch[i] = rates[i] + ((((-13 - (7 * Root6)) * _z[0][i]) + ((-13 + (7 * Root6)) * _z[1][i]) - _z[2][i]) / (3 * h));
        foreach (ShiftedSolver solver in _real)
            solver.Solve(_scratch, null);
        return OdeSystem.Measure(_scratch, weights);
    }

    private static double[][] Stages(int size) => [new double[size], new double[size], new double[size]];

    private static void Mix(ReadOnlySpan<double> matrix, double[][] from, double[][] to)
    {
        for (int i = 0; i < from[0].Length; i++)
        {
            (double a, double b, double c) = (from[0][i], from[1][i], from[2][i]);
            for (int stage = 0; stage < 3; stage++)
                to[stage][i] = (matrix[3 * stage] * a) + (matrix[(3 * stage) + 1] * b) + (matrix[(3 * stage) + 2] * c);
        }
    }

    private void Begin(double t, double h, double[] y)
    {
        JacobianBlock[] blocks = system.Linearise(t, y);
        if (_real.Length == 0)
        {
            _real = Array.ConvertAll(blocks, block => new ShiftedSolver(block, isComplex: false));
            _complex = Array.ConvertAll(blocks, block => new ShiftedSolver(block, isComplex: true));
        }

        for (int k = 0; k < blocks.Length; k++)
        {
            _real[k].Factor(Gamma / h, 0);
            _complex[k].Factor(Alpha / h, Beta / h);
        }

        for (int stage = 0; stage < 3; stage++)
        {
            Array.Clear(_z[stage]);
            Array.Clear(_w[stage]);
        }
    }

    /// <summary>One Newton iteration, which leaves its change to W in the room of the rates.</summary>
    private void Iterate(double t, double h, double[] y)
    {
        for (int stage = 0; stage < 3; stage++)
        {
            for (int i = 0; i < y.Length; i++)
                _scratch[i] = y[i] + _z[stage][i];
            system.Rates(t + (Nodes[stage] * h), _scratch, _f[stage]);
        }

        Mix(FromStages, _f, _f);
        double inverse = 1 / h;
        for (int i = 0; i < y.Length; i++)
        {
            _f[0][i] -= Gamma * inverse * _w[0][i];
            _f[1][i] -= inverse * ((Alpha * _w[1][i]) - (Beta * _w[2][i]));
            _f[2][i] -= inverse * ((Alpha * _w[2][i]) + (Beta * _w[1][i]));
        }

        for (int k = 0; k < _real.Length; k++)
        {
            _real[k].Solve(_f[0], null);
            _complex[k].Solve(_f[1], _f[2]);
        }

        for (int stage = 0; stage < 3; stage++)
            Dense.AddScaled(_w[stage], 1, _f[stage]);
        Mix(ToStages, _w, _z);
    }

    private void End(double[] y, double[] next)
    {
        for (int i = 0; i < y.Length; i++)
            next[i] = y[i] + _z[2][i];
    }
}
