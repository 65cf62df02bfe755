using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>Between autocovariances, partial autocorrelations and autoregressive coefficients.</summary>
internal static class Levinson
{
    /// <summary>Turns partial autocorrelations into the coefficients of that order, in place.</summary>
    public static void FromPartials(Span<double> a)
    {
        for (int m = 1; m < a.Length; m++)
            Raise(a, m);
    }

    /// <summary>Whether every partial autocorrelation of some coefficients is within ±1. It overwrites them.</summary>
    public static bool IsStationary(Span<double> a)
    {
        for (int m = a.Length - 1; m >= 0; m--)
        {
            double rest = 1 - (a[m] * a[m]);
            if (!(rest > 0))
                return false;
            for (int i = 0, j = m - 1; i <= j; i++, j--)
                (a[i], a[j]) = ((a[i] + (a[m] * a[j])) / rest, (a[j] + (a[m] * a[i])) / rest);
        }

        return true;
    }

    /// <summary>
    /// The Yule-Walker partial autocorrelations of a centred series, and the innovation variances from order 0 on. A lag with
    /// missing pairs is scaled up for them, unless that gives covariances that no process has.
    /// </summary>
    public static (double[] Partials, double[] Variances) YuleWalker(
        ReadOnlySpan<double> centred, int order, CancellationToken cancellation)
    {
        int n = centred.Length;
        var (filled, seen) = (new double[n], new double[n]);
        for (int t = 0; t < n; t++)
            (filled[t], seen[t]) = double.IsNaN(centred[t]) ? (0, 0) : (centred[t], 1);

        double count = Dense.Dot(seen, seen);
        var (plain, scaled) = (new double[order + 1], new double[order + 1]);
        for (int lag = 0; lag <= Math.Min(order, n - 1); lag++)
        {
            cancellation.ThrowIfCancellationRequested();
            double sum = Dense.Dot(filled.AsSpan(lag), filled);
            plain[lag] = sum / count;
            scaled[lag] = count == n ? plain[lag] : sum / (Dense.Dot(seen.AsSpan(lag), seen) + lag);
        }

        var solution = Solve(scaled);
        return Array.TrueForAll(solution.Variances, variance => variance > 0) ? solution : Solve(plain);
    }

    private static (double[] Partials, double[] Variances) Solve(double[] gamma)
    {
        int order = gamma.Length - 1;
        var (a, partials, variances) = (new double[order], new double[order], new double[order + 1]);
        variances[0] = gamma[0];
        for (int m = 0; m < order; m++)
        {
            double unexplained = gamma[m + 1];
            for (int j = 0; j < m; j++)
                unexplained -= a[j] * gamma[m - j];
            double partial = a[m] = partials[m] = unexplained / variances[m];
            variances[m + 1] = variances[m] * (1 - partial) * (1 + partial);
            Raise(a, m);
        }

        return (partials, variances);
    }

    /// <summary>From order m to m + 1, whose partial autocorrelation is a[m].</summary>
    private static void Raise(Span<double> a, int m)
    {
        for (int i = 0, j = m - 1; i <= j; i++, j--)
            (a[i], a[j]) = (a[i] - (a[m] * a[j]), a[j] - (a[m] * a[i]));
    }
}
