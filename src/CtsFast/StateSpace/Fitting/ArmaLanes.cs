using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The exact innovations of a stationary ARMA series, one model to a lane, in O(r) a point. From a stationary start the
/// covariance changes by a matrix of rank one, μ·wwᵀ, so only K = TPZᵀ, F, w and μ are carried (the Chandrasekhar recursions).
/// The offset of each gap is one more column through the filter, and is eliminated as in <see cref="StartRegression"/>.
/// </summary>
internal static unsafe class ArmaLanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>An autoregression with this much variance is so near a unit root that its start needs double length.</summary>
    private const double NearUnitRoot = 1e5;

    /// <summary>Added to every input, so that a column that dies away never ends in subnormal numbers, which are slow.</summary>
    private const double Floor = 1e-100;

    /// <summary>
    /// Fills in each column's innovations, and their inverse variances, for the points that count. NaN rejects a lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        DifferencedModel model,
        DifferencedSeries series,
        ReadOnlySpan<double[]> sets,
        T* innovations,
        T* weights,
        Workspace workspace)
    {
        int r = Math.Max(1, Math.Max(model.ArOrder, model.MaOrder)), count = series.Counted.Length;
        int gaps = series.Gaps.Length, width = gaps + series.Columns.Length;
        T* phi = workspace.TakeZeros<T>(r), gain = workspace.Take<T>(r), change = workspace.TakeZeros<T>(r + 1);
        T* states = workspace.TakeZeros<T>(width * (r + 1)), row = workspace.Take<T>(width);
        T* triangle = workspace.TakeZeros<T>(gaps * width);
        Span<bool> known = workspace.TakeSpan<bool>(gaps);
        T f = Start(model, sets, r, phi, gain, workspace), one = T.Of(1), inverse = one / f, mu = default(T) - inverse;
        for (int i = 0; i < r; i++)
            change[i] = gain[i];

        bool steady = false;
        double[][] columns = series.Columns;
        int[] fixes = series.Fixes;
        for (int step = 0, begun = 0, entered = 0; step < fixes.Length; step++)
        {
            int position = step + series.Delta.Length;
            while (begun < gaps && series.Gaps[begun] <= position)
                begun++;
            for (int j = begun > 0 ? 0 : gaps; j < width; j = j + 1 == begun ? gaps : j + 1)
            {
                T* state = states + (j * (r + 1));
                T prediction = state[0];
                T innovation = T.Of(Floor + (j < gaps ? series.Effect(j, position) : columns[j - gaps][step])) - prediction;
                T weighted = innovation * inverse;
                row[j] = innovation;
                for (nint i = 0; i < r; i++)
                    state[i] = T.Fma(gain[i], weighted, T.Fma(phi[i], prediction, state[i + 1]));
            }

            T weight = inverse;
            if (begun > 0)
                Eliminate(row, triangle, known, begun, width, fixes[step], ref weight);
            if (fixes[step] < 0)
            {
                for (int j = gaps; j < width; j++)
                    innovations[((nint)(j - gaps) * count) + entered] = row[j];
                weights[entered++] = weight;
            }

            if (steady)
                continue;

            T w = change[0], lost = default(T) - (w * inverse), share = mu * w;
            for (nint i = 0; i < r; i++)
            {
                T advanced = T.Fma(phi[i], w, change[i + 1]), old = gain[i];
                change[i] = T.Fma(old, lost, advanced);
                gain[i] = T.Fma(advanced, share, old);
            }

            f = T.Fma(share, w, f);
            inverse = one / f;
            mu -= share * share * inverse;
            if ((step & 15) == 15)
                steady = Settle(change, r, default(T) - (mu * inverse));
        }
    }

    /// <summary>Ends the change in each lane where it no longer matters. True once it has ended in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Settle(T* change, int r, T factor)
    {
        T size = default, negligible = T.Of(1e-20);
        for (int i = 0; i < r; i++)
            size = T.Fma(change[i] * factor, change[i], size);
        size = T.Abs(size);
        for (int i = 0; i < r; i++)
            change[i] = T.IfLess(negligible, size, change[i], default);
        return !T.AnyLess(negligible, size);
    }

    /// <summary>Rotates a row into the triangle of the gaps' offsets, whose diagonal holds their precisions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(T* row, T* triangle, Span<bool> known, int begun, int width, int fixes, ref T weight)
    {
        for (int j = 0, gaps = known.Length; j < begun; j++)
        {
            if (!known[j] && j != fixes)
                continue;
            T* line = triangle + ((nint)j * width);
            T entry = row[j], precision = T.Fma(weight * entry, entry, line[j]), inverse = T.Of(1) / precision;
            T kept = line[j] * inverse, taken = weight * entry * inverse;
            line[j] = precision;
            weight *= kept;
            for (int l = j + 1 == begun ? gaps : j + 1; l < width; l = l + 1 == begun ? gaps : l + 1)
            {
                T own = row[l];
                row[l] = own - (entry * line[l]);
                line[l] = T.Fma(kept, line[l], taken * own);
            }

            known[j] = true;
            if (j == fixes)
                return;
        }
    }

    /// <summary>Lays out φ and the first K, Kᵢ = γ(i + 1) − Σⱼφⱼγ(i − j), and returns the first F = γ(0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Start(DifferencedModel model, ReadOnlySpan<double[]> sets, int r, T* phi, T* gain, Workspace workspace)
    {
        var (p, q) = (model.ArOrder, model.MaOrder);
        T* moving = workspace.TakeZeros<T>(r + 1);
        Span<double> described = workspace.TakeSpan<double>(T.Count * (p + q + 1));
        for (int lane = 0; lane < T.Count; lane++)
        {
            Span<double> own = described.Slice(Math.Min(lane, sets.Length - 1) * (p + q + 1), p + q + 1);
            if (lane < sets.Length)
                model.Describe(sets[lane], own[..p], own[p..]);
            for (int i = 0; i < own.Length; i++)
                ((double*)(i < p ? phi + i : moving + i - p))[lane] = own[i];
        }

        T* gamma = moving, pure = workspace.TakeZeros<T>(r + q + 1);
        if (p > 0)
        {
            Autoregression(phi, p, pure, r + q + 1, workspace.Take<T>(p));
            gamma = workspace.TakeZeros<T>(r + 1);
            for (int lag = 0; lag <= q; lag++)
            {
                T weight = lag == 0 ? T.Of(0.5) * moving[0] : moving[lag];
                for (int k = 0; k <= r; k++)
                    gamma[k] = T.Fma(weight, pure[k + lag] + pure[Math.Abs(k - lag)], gamma[k]);
            }
        }

        for (int i = 0; i < r; i++)
            gain[i] = gamma[i + 1];
        for (int j = 0; j < p; j++)
        {
            for (int i = j + 1; i < r; i++)
                gain[i] -= phi[j] * gamma[i - j];
        }

        for (int lane = 0; lane < sets.Length; lane++)
        {
            if (((double*)pure)[lane] <= NearUnitRoot)
                continue;
            Span<double> own = described.Slice(lane * (p + q + 1), p + q + 1);
            double[]? exact = StationaryCovariance.FirstGain(own[..p], own[p..], r);
            for (int i = 0; i <= r; i++)
                ((double*)(i < r ? gain + i : gamma))[lane] = exact?[i] ?? double.NaN;
        }

        return gamma[0];
    }

    /// <summary>Levinson's recursion down to the partial autocorrelations, and up again to the autocovariances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Autoregression(T* phi, int p, T* gamma, int count, T* a)
    {
        T one = T.Of(1);
        for (int i = 0; i < p; i++)
            a[i] = phi[i];
        gamma[0] = one;
        for (int m = p - 1; m >= 0; m--)
        {
            T kept = (one - a[m]) * (one + a[m]), inverse = T.IfLess(default, kept, one / kept, T.Of(double.NaN));
            gamma[0] *= inverse;
            for (int i = 0, j = m - 1; i <= j; i++, j--)
                (a[i], a[j]) = (T.Fma(a[m], a[j], a[i]) * inverse, T.Fma(a[m], a[i], a[j]) * inverse);
        }

        for (int m = 0; m + 1 < count; m++)
        {
            for (int i = 0, j = m - 1; m < p && i <= j; i++, j--)
                (a[i], a[j]) = (a[i] - (a[m] * a[j]), a[j] - (a[m] * a[i]));
            T sum = default;
            for (int j = Math.Min(m, p - 1); j >= 0; j--)
                sum = T.Fma(a[j], gamma[m - j], sum);
            gamma[m + 1] = sum;
        }
    }
}
