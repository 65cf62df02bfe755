using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// k₀ = P∞·h for a vector of models, from the residues of H(s)·H(−s) at α's roots. A block's part of the autocovariance is
/// K0·C(τ) + K1·S(τ), with C and S as in <see cref="LaneTransition{T}"/>.
/// </summary>
internal readonly unsafe struct LaneResidues<T>(in LaneModels models, int lane)
    where T : unmanaged, ILanes<T>
{
    private readonly T* _ar = (T*)(models.Ar + lane);
    private readonly T* _ma = (T*)(models.Ma + lane);
    private readonly int _row = models.Stride / T.Count;
    private readonly int _order = models.Order;
    private readonly int _maOrder = models.MaOrder;
    private readonly bool _atCarIntensity = models.AtCarIntensity;

    /// <summary>
    /// Sets each block's K0, K1 and D. Returns the variance, and (Σ|weight|)²/variance: the size of the terms that cancel
    /// in a prediction variance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public (T Variance, T Magnitude) Fill(LaneBlock<T>* blocks)
    {
        T variance = T.Of(0);
        T weights = T.Of(0);
        T atOne = T.Of(1);
        int count = Factor.CountFor(_order);
        for (int i = 0; i < count; i++)
        {
            T p = _ar[3 * i * _row];
            T q = _ar[((3 * i) + 1) * _row];
            T w = _ar[((3 * i) + 2) * _row];
            LaneBlock<T>* block = blocks + i;
            if (i == _order / 2)
            {
                block->K0 = OthersAt(i, p) / (T.Of(-2) * p);
                atOne *= (T.Of(1) - p) * T.Of(0.5);
            }
            else
            {
                if (!T.AllLess(q, p))
                    FillJoint(i, p, T.Of(0) - w, block);
                if (T.AnyLess(q, p))
                    FillSplit(i, p, q, block);

                // S(τ) is at most 1 for split roots, and otherwise about 1/|root|.
                weights += T.Abs(block->K1) / T.IfLess(q, p, T.Of(1), T.Sqrt(T.Fma(p, p, T.Abs(w))));
                atOne *= T.Fma(T.Of(1) - p, T.Of(1) - q, w) * T.Of(0.25);
            }

            variance += block->K0;
            weights += T.Abs(block->K0);
        }

        T intensity = _atCarIntensity ? T.Of(2) * atOne * atOne : T.Of(1) / variance;
        T scaled = T.Of(0);
        for (int i = 0; i < count; i++)
        {
            blocks[i].U0 = blocks[i].K0 *= intensity;
            blocks[i].U1 = blocks[i].K1 *= intensity;
            scaled += blocks[i].K0;
        }

        return (scaled, weights / variance * weights * intensity);
    }

    // With g = H(s)·H(−s)·fᵢ(s) = Even + Odd·ε at s = m + ε, the part is the divided difference of g·exp(sτ).
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillJoint(int index, T m, T d, LaneBlock<T>* block)
    {
        var g = new RootPair<T>(T.Of(1), T.Of(0));
        for (int j = 0; 2 * j < _order; j++)
        {
            if (2 * j < _maOrder)
                g = g.Times(Mirrored(_ma + (3 * j * _row), j == _maOrder / 2, m, d), d);
            g = g.Over(
                j == index
                    ? new RootPair<T>(T.Of(4) * m * m, T.Of(4) * m)
                    : Mirrored(_ar + (3 * j * _row), j == _order / 2, m, d),
                d);
        }

        block->K0 = g.Odd;
        block->K1 = g.Even;
        block->D = d;
    }

    // Root by root: in the block's algebra, two distant real roots would cancel.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillSplit(int index, T p, T q, LaneBlock<T>* block)
    {
        T own = T.Of(2) * (p - q) * (p + q);
        T slow = OthersAt(index, p) / (own * p);
        T minusFast = OthersAt(index, q) / (own * q);
        block->K0 = T.IfLess(q, p, slow - minusFast, block->K0);
        block->K1 = T.IfLess(q, p, slow + minusFast, block->K1);
        block->D = T.IfLess(q, p, T.Of(1), block->D);
    }

    /// <summary>H(r)·H(−r) without one factor of α, at a real r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T OthersAt(int index, T r)
    {
        T g = T.Of(1);
        for (int j = 0; 2 * j < _order; j++)
        {
            if (2 * j < _maOrder)
                g *= Mirrored(_ma + (3 * j * _row), j == _maOrder / 2, r);
            if (j != index)
                g /= Mirrored(_ar + (3 * j * _row), j == _order / 2, r);
        }

        return g;
    }

    /// <summary>f(r)·f(−r).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Mirrored(T* factor, bool linear, T r)
    {
        T p = factor[0];
        T q = factor[_row];
        T w = factor[2 * _row];
        return linear ? (p - r) * (p + r) : T.Fma(r - p, r - q, w) * T.Fma(r + p, r + q, w);
    }

    /// <summary>f(s)·f(−s) at s = m + ε.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RootPair<T> Mirrored(T* factor, bool linear, T m, T d)
    {
        T p = factor[0];
        if (linear)
            return new RootPair<T>(((p - m) * (p + m)) - d, T.Of(-2) * m);
        T q = factor[_row];
        T shift = factor[2 * _row] + d;
        return new RootPair<T>(T.Fma(m - p, m - q, shift), (m - p) + (m - q))
            .Times(new RootPair<T>(T.Fma(m + p, m + q, shift), (m + p) + (m + q)), d);
    }
}
