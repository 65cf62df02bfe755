using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// The Levenberg-Marquardt step (H + λI)s = −g within a box, with the least damping λ that keeps it within a radius.
/// </summary>
[SkipLocalsInit]
internal static class DampedStep
{
    /// <summary>Finds the step from a point. Returns λ, and the gain that the quadratic model promises.</summary>
    public static (double Damping, double Gain) Find(
        ParameterSpace space, ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, ReadOnlySpan<double> curvature,
            double radius,
        Span<double> step)
    {
        int n = x.Length;
        ReadOnlySpan<double> lower = space.Lower, upper = space.Upper;
        Span<bool> held = stackalloc bool[n];
        Hold(space, x, gradient, held);

        // Hold any coordinate that the step would push through the bound that it stands on, and solve again.
        double damping = 0;
        for (bool again = true; again;)
        {
            again = false;
            damping = Solve(curvature, gradient, held, radius, step);
            for (int i = 0; i < n; i++)
            {
                if (!held[i] && (step[i] < 0 ? x[i] <= lower[i] : step[i] > 0 && x[i] >= upper[i]))
                    held[i] = again = true;
            }
        }

        for (int i = 0; i < n; i++)
            step[i] = x[i] + step[i] < lower[i] ? lower[i] - x[i] : x[i] + step[i] > upper[i] ? upper[i] - x[i] : step[i];
        return (damping, -Dense.Dot(step, gradient) - (0.5 * Dense.Quadratic(curvature, step)));
    }

    /// <summary>Marks the coordinates that are fixed, or that the gradient presses against their bound.</summary>
    public static void Hold(ParameterSpace space, ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, Span<bool> held)
    {
        ReadOnlySpan<double> lower = space.Lower, upper = space.Upper;
        for (int i = 0; i < x.Length; i++)
            held[i] = gradient[i] > 0 ? x[i] <= lower[i] : x[i] >= upper[i];
    }

    /// <summary>The Cholesky factor of H + λI, with the coordinates that are held left out. False if there is none.</summary>
    public static bool Factor(ReadOnlySpan<double> curvature, ReadOnlySpan<bool> held, double damping, Span<double> factor)
    {
        int n = held.Length;
        curvature.CopyTo(factor);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; held[i] && j < n; j++)
                factor[(i * n) + j] = factor[(j * n) + i] = 0;

            // A trace of ridge, so that a direction without information does not count as negative curvature.
            factor[(i * n) + i] += damping + (1e-14 * Math.Abs(curvature[(i * n) + i])) + 1e-12;
        }

        return Cholesky.Factor(factor, n);
    }

    /// <summary>Returns λ. The step is zero if H is not finite.</summary>
    private static double Solve(
        ReadOnlySpan<double> curvature, ReadOnlySpan<double> gradient, ReadOnlySpan<bool> held, double radius, Span<double> step)
    {
        int n = held.Length;
        Span<double> factor = n <= 64 ? stackalloc double[n * n] : new double[n * n];
        Span<double> scratch = stackalloc double[n];
        double damping = 0;
        for (int attempt = 0; attempt < 60; attempt++)
        {
            if (!Factor(curvature, held, damping, factor))
            {
                damping = Math.Max(4 * damping, Math.Max(1e-9, 0.1 * Dense.Norm(gradient) / radius));
                continue;
            }

            for (int i = 0; i < n; i++)
                step[i] = held[i] ? 0 : -gradient[i];
            Cholesky.Solve(factor, step);
            double length = Dense.Norm(step);
            if (length <= 1.2 * radius)
                return damping;

            // Newton's method on 1/|s(λ)| = 1/radius, which rises to its root from below.
            step.CopyTo(scratch);
            Cholesky.Forward(factor, scratch);
            damping += length * length / Dense.Dot(scratch, scratch) * (length - radius) / radius;
        }

        step.Clear();
        return damping;
    }
}
