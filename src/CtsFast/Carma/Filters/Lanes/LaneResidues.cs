using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// k₀ = P∞·h for a vector of models, from the residues of H(s)·H(−s) at α's roots. A block's part of the autocovariance is
/// K0·C(τ) + K1·S(τ), with C and S as in <see cref="LaneTransition{T}"/>.
/// </summary>
/// <param name="ar">The rows P, Q and W of α's factors, followed by those of β's.</param>
/// <param name="row">The distance between two rows.</param>
/// <param name="models">Gives the orders, and how the process is driven.</param>
internal readonly unsafe struct LaneResidues<T>(T* ar, int row, in LaneModels models)
    where T : unmanaged, IArithmetic<T>
{
    private readonly T* _ar = ar;
    private readonly T* _ma = ar + (3 * Factor.CountFor(models.Order) * row);
    private readonly int _row = row;
    private readonly int _order = models.Order;
    private readonly int _maOrder = models.MaOrder;
    private readonly bool _atCarIntensity = models.AtCarIntensity;

    /// <summary>Sets each block's K0, K1 and D, for the process times the square root of a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Fill(LaneFactor<T>* blocks, T level)
    {
        T variance = T.Of(0);
        int count = Factor.CountFor(_order);
        for (int i = 0; i < count; i++)
        {
            T* factor = _ar + (3 * i * _row);
            if (i == _order / 2)
                blocks[i].K0 = OthersAt(i, factor[0]) / (T.Of(-2) * factor[0]);
            else if (!T.AllLess(factor[_row], factor[0]))
                FillJoint(i, factor[0], T.Of(0) - factor[2 * _row], blocks + i);
            if (T.AnyLess(factor[_row], factor[0]))
                FillSplit(i, factor[0], factor[_row], blocks + i);
            variance += blocks[i].K0;
        }

        T intensity = _atCarIntensity ? level * CarIntensity() : level / variance;
        for (int i = 0; i < count; i++)
        {
            blocks[i].K0 *= intensity;
            blocks[i].K1 = i == _order / 2 ? default : blocks[i].K1 * intensity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T CarIntensity()
    {
        T atOne = T.Of(1);
        T* factor = _ar;
        for (int i = 0; i < _order / 2; i++, factor += 3 * _row)
            atOne *= T.Fma(T.Of(1) - factor[0], T.Of(1) - factor[_row], factor[2 * _row]) * T.Of(0.25);
        if (_order % 2 == 1)
            atOne *= (T.Of(1) - factor[0]) * T.Of(0.5);
        return T.Of(2) * atOne * atOne;
    }

    // With g = H(s)·H(−s)·fᵢ(s) = Even + Odd·ε at s = m + ε, the part is the divided difference of g·exp(sτ).
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillJoint(int index, T m, T d, LaneFactor<T>* block)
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
    private void FillSplit(int index, T p, T q, LaneFactor<T>* block)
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
