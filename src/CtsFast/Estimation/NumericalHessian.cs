using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>A negative log-likelihood, not finite where it is undefined.</summary>
internal delegate double ObjectiveFunction(ReadOnlySpan<double> point);

/// <summary>
/// The second derivatives of a negative log-likelihood near its minimum, by central differences. Each step is sized to raise
/// the objective by a set small amount, so the result does not depend on the units of the parameters.
/// </summary>
internal static class NumericalHessian
{
    /// <summary>Returns the n × n Hessian, with NaN where the objective is undefined on a side however short the step.</summary>
    /// <param name="objective">With more than one thread it is called from several at once.</param>
    /// <param name="point">The minimum.</param>
    /// <param name="scales">For each parameter, a large move: no step is longer than a tenth of it.</param>
    /// <param name="threads">The most threads; null for one a core.</param>
    /// <param name="rise">What a step should add to the objective: well above its rounding, and well below 1.</param>
    /// <param name="economical">Whether a mixed derivative takes two evaluations and the diagonal, in place of four.</param>
    public static double[] Compute(
        ObjectiveFunction objective, double[] point, double[] scales, int? threads = 1, double rise = 1e-4,
        bool economical = false)
    {
        int n = point.Length;
        double centre = objective(point);
        var steps = new double[n];
        var hessian = new double[n * n];

        // f(x + d) + f(x − d) − 2f(x) = dᵀHd, to fourth order.
        double Bend(int i, double along, int j, double across)
        {
            double sum = -2 * centre;
            Span<double> moved = stackalloc double[n];
            for (int sign = -1; sign <= 1; sign += 2)
            {
                point.CopyTo(moved);
                moved[i] += sign * along;
                moved[j] += sign * across;
                sum += objective(moved);
            }

            return double.IsFinite(sum) ? sum : double.NaN;
        }

        Work.ForEach(n, threads, i =>
        {
            double longest = 0.1 * scales[i];
            double next = 1e-3 * scales[i];
            for (int attempt = 0; attempt < 12; attempt++)
            {
                double step = steps[i] = next;
                double bend = Bend(i, step, i, 0);
                hessian[(i * n) + i] = bend / (step * step);
                if (double.IsNaN(bend))
                    next = longest = 0.1 * step;
                else
                    next = Math.Min(longest, step * Math.Clamp(Math.Sqrt(2 * rise / Math.Abs(bend)), 0.01, 30));
                if (next > 0.5 * step && next < 2 * step)
                    break;
            }
        });
        Work.ForEach(n * n, threads, entry =>
        {
            var (i, j) = Math.DivRem(entry, n);
            if (j >= i)
                return;

            double together = Bend(i, steps[i], j, steps[j]);
            double apart = (hessian[(i * n) + i] * steps[i] * steps[i]) + (hessian[(j * n) + j] * steps[j] * steps[j]);
            double mixed = economical ? 2 * (together - apart) : together - Bend(i, steps[i], j, -steps[j]);
            hessian[entry] = hessian[(j * n) + i] = mixed / (4 * steps[i] * steps[j]);
        });
        return hessian;
    }
}
