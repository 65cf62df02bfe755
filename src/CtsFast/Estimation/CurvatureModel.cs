using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// What a search believes of the Hessian. Where trials bring the information it is that, plus a secant term for what the
/// information misses, which is used whenever it foretold the last step better. Between such trials, BFGS updates carry it on.
/// </summary>
[SkipLocalsInit]
internal sealed class CurvatureModel(int n)
{
    private double[]? _secant, _sum;
    private bool _useSecant;

    /// <summary>The positive semi-definite part: the last information, with any updates since.</summary>
    public double[] Metric { get; } = new double[n * n];

    /// <summary>The matrix to step by.</summary>
    public double[] Matrix => _useSecant ? _sum! : Metric;

    /// <summary>Forgets all but some information.</summary>
    public void Reset(double[] information)
    {
        information.CopyTo(Metric, 0);
        _useSecant = false;
        if (_secant is not null)
            Array.Clear(_secant);
    }

    /// <summary>Learns from the step between two usable trials, of which the second may or may not be accepted.</summary>
    public void Learn(Trial from, Trial to, bool accepted)
    {
        Span<double> step = stackalloc double[n];
        for (int i = 0; i < n; i++)
            step[i] = to.Point[i] - from.Point[i];

        if (to.Wanted != Wanted.Information)
        {
            _useSecant = false;
            UpdateByBfgs(from, to, step);
        }
        else if (from.Wanted == Wanted.Information && !(to.Relabelled || to.Pinned || from.Pinned))
        {
            UpdateSecant(from, to, step, accepted);
            if (accepted)
                to.Information.CopyTo(Metric, 0);
            if (_useSecant)
            {
                Metric.CopyTo(_sum ??= new double[n * n], 0);
                Dense.AddScaled(_sum, 1, _secant);
            }
        }
        else if (accepted)
        {
            Reset(to.Information);
        }
    }

    /// <summary>B ← B − BssᵀB/sᵀBs + yyᵀ/sᵀy, with y moved towards Bs as far as keeps B positive (Powell, 1978).</summary>
    private void UpdateByBfgs(Trial from, Trial to, ReadOnlySpan<double> step)
    {
        Span<double> image = stackalloc double[n], change = stackalloc double[n];
        Dense.Apply(Metric, step, image);
        for (int i = 0; i < n; i++)
            change[i] = to.Gradient[i] - from.Gradient[i];
        double believed = Dense.Dot(step, image), seen = Dense.Dot(step, change);
        if (!(believed > 1e-200 && double.IsFinite(seen)))
            return;

        if (seen < 0.2 * believed)
        {
            double share = 0.8 * believed / (believed - seen);
            for (int i = 0; i < n; i++)
                change[i] = (share * change[i]) + ((1 - share) * image[i]);
            seen = 0.2 * believed;
        }

        AddProducts(Metric, 1, change, 1 / seen, change, image, -1 / believed, image);
    }

    /// <summary>Makes information + secant reproduce the change in the gradient over the step.</summary>
    private void UpdateSecant(Trial from, Trial to, ReadOnlySpan<double> step, bool accepted)
    {
        Span<double> missed = stackalloc double[n], change = stackalloc double[n], learnt = stackalloc double[n];
        Dense.Multiply(step, _secant ??= new double[n * n], learnt, 1, n, n);
        Dense.Multiply(step, from.Information, missed, 1, n, n);
        double alongStep = Dense.Dot(learnt, step);
        double excess = -Dense.Dot(from.Gradient, step) - (0.5 * Dense.Dot(missed, step)) - (from.Value - to.Value);
        _useSecant = Math.Abs(excess - (0.5 * alongStep)) <= Math.Abs(excess);
        if (!accepted)
            return;

        Dense.Multiply(step, to.Information, change, 1, n, n);
        for (int i = 0; i < n; i++)
            missed[i] = to.Gradient[i] - from.Gradient[i] - (0.5 * (missed[i] + change[i]));

        // Shrink a secant term that overstates what is missing, as it does when it was learnt far from here.
        double missing = Dense.Dot(missed, step);
        double shrink = Math.Abs(alongStep) > Math.Abs(missing) ? Math.Abs(missing / alongStep) : 1;
        Dense.AddScaled(missed, -shrink, learnt);

        // The symmetric rank-two update of least size in the metric of the information.
        double scale = 1 / Dense.Dot(change, step);
        if (!(Math.Abs(scale) < 1e200))
            return;
        Dense.AddScaled(missed, -0.5 * scale * Dense.Dot(missed, step), change);
        AddProducts(_secant, shrink, missed, scale, change, change, scale, missed);
    }

    /// <summary>M ← keep·M + α·abᵀ + β·cdᵀ.</summary>
    private void AddProducts(
        double[] matrix, double keep, Span<double> a, double alpha, Span<double> b, Span<double> c, double beta, Span<double> d)
    {
        for (int i = 0; i < n; i++)
        {
            Span<double> row = matrix.AsSpan(i * n, n);
            var (first, second) = (alpha * a[i], beta * c[i]);
            for (int j = 0; j < row.Length; j++)
                row[j] = (keep * row[j]) + ((first * b[j]) + (second * d[j]));
        }
    }
}
