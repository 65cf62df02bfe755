namespace CtsFast.Numerics;

/// <summary>The Levenberg-Marquardt step (H + λI)s = −g, with the least damping λ that keeps it within a radius.</summary>
internal sealed class LevenbergStep(int dimension)
{
    private readonly double[] _factor = new double[dimension * dimension];
    private readonly double[] _scratch = new double[dimension];

    public double Damping { get; private set; }

    /// <summary>Finds the step, with the coordinates that are held left out. False if H is not finite.</summary>
    public bool Solve(
        ReadOnlySpan<double> curvature, ReadOnlySpan<double> gradient, ReadOnlySpan<bool> held, double radius, Span<double> step)
    {
        Damping = 0;
        for (int attempt = 0; attempt < 60; attempt++)
        {
            if (!Factor(curvature, held))
            {
                Damping = Math.Max(4 * Damping, Math.Max(1e-9, 0.1 * Dense.Norm(gradient) / radius));
                continue;
            }

            for (int i = 0; i < dimension; i++)
                step[i] = held[i] ? 0 : -gradient[i];
            Cholesky.Solve(_factor, step);
            double length = Dense.Norm(step);
            if (length <= 1.2 * radius)
                return true;

            // Newton's method on 1/|s(λ)| = 1/radius, which rises to its root from below.
            step.CopyTo(_scratch);
            Cholesky.Forward(_factor, _scratch);
            Damping += length * length / Dense.Dot(_scratch, _scratch) * (length - radius) / radius;
        }

        return false;
    }

    private bool Factor(ReadOnlySpan<double> curvature, ReadOnlySpan<bool> held)
    {
        int n = dimension;
        curvature.CopyTo(_factor);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; held[i] && j < n; j++)
                _factor[(i * n) + j] = _factor[(j * n) + i] = 0;

            // A trace of ridge, so that a direction without information does not count as negative curvature.
            _factor[(i * n) + i] += Damping + (1e-14 * Math.Abs(curvature[(i * n) + i])) + 1e-12;
        }

        return Cholesky.Factor(_factor, n);
    }
}
