using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The Kalman filter in real 2×2 blocks, for one vector of models. A step is F = hᵀu + R, v = y − hᵀx, g = Tu,
/// x ← Tx + g·v/F, S ← TSTᵀ + ggᵀ/F and u ← k₀ − Sh. Moving u before the update keeps the division off the path of TSTᵀ.
/// The generator records this very code to write the unrolled kernels, so the two agree to the bit.
/// </summary>
internal unsafe struct ForwardStep<T>
    where T : unmanaged, ILanes<T>
{
    // One block row of S, which lives in registers: its transition, g, w = g/F, and its part of u so far.
    private T _c, _s, _ds, _g0, _g1, _w0, _w1, _u0, _u1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run(in LaneChunk chunk, int blocks, bool hasMean)
    {
        var totals = (LaneTotals<T>*)chunk.Totals;
        var factors = (LaneFactor<T>*)chunk.Factors;
        byte* memory = (byte*)chunk.State;
        for (nint point = 0; point < chunk.Length; point++)
        {
            if (chunk.StateStep != 0)
                Unsafe.CopyBlock(memory + chunk.StateStep, memory, (uint)chunk.StateStep);
            var state = new StateLayout<T>(memory += chunk.StateStep, blocks);
            T* input = (T*)chunk.Inputs + (2 * point);
            T f = *(T*)((byte*)chunk.Variances + (point * chunk.RowStep)) = state.Head->Variance + input[1];
            T v = *(T*)((byte*)chunk.Innovations + (point * chunk.RowStep)) = input[0] - state.Head->Mean;
            T precision = T.Of(1) / f, gain = v * precision, onesGain = default;
            totals->Add(v, f, gain);
            if (hasMean)
            {
                T ones = ((T*)chunk.MeanInnovations)[point] = T.Of(1) - state.Head->OnesMean;
                onesGain = ones * precision;
                totals->OnesProducts = T.Fma(onesGain, v, totals->OnesProducts);
                totals->OnesSquares = T.Fma(onesGain, ones, totals->OnesSquares);
            }

            T* transitions = (T*)chunk.Transitions + (chunk.Slots[point] * 2 * blocks);
            LaneCross<T>* cross = state.Crosses;
            T variance = default, mean = default, onesMean = default;
            ForwardStep<T> row = default;
            for (nint i = 0; i < blocks; i++)
            {
                LaneBlock<T>* block = state.Blocks + i;
                row.Begin(block, factors + i, transitions + (2 * i), precision);
                mean += row.Move(&block->X0, gain);
                if (hasMean)
                    onesMean += row.Move(&block->Ones0, onesGain);
                LaneBlock<T>* column = state.Blocks;
                LaneFactor<T>* factor = factors;
                for (T* above = transitions; column < block; above += 2, column++, factor++, cross++)
                    row.Cross(cross, column, factor, above);
                variance += row.End(block, factors + i);
            }

            (state.Head->Variance, state.Head->Mean, state.Head->OnesMean) = (variance, mean, onesMean);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(LaneBlock<T>* block, LaneFactor<T>* factor, T* transition, T precision)
    {
        T u0 = block->U0, u1 = block->U1;
        _c = transition[0];
        _s = transition[1];
        _ds = factor->DS = _s * factor->D;
        _w0 = (_g0 = factor->G0 = T.Fma(_c, u0, _s * u1)) * precision;
        _w1 = (_g1 = factor->G1 = T.Fma(_ds, u0, _c * u1)) * precision;
        _u0 = factor->K0;
        _u1 = factor->K1;
    }

    /// <summary>x ← Tx + g·gain. Returns the row's share of hᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Move(T* x, T gain)
    {
        T first = x[0], second = x[1];
        T moved = T.Fma(_c, first, _s * second);
        x[1] = T.Fma(_g1, gain, T.Fma(_ds, first, _c * second));
        return x[0] = T.Fma(_g0, gain, moved);
    }

    /// <summary>Sᵢⱼ ← Tᵢ·Sᵢⱼ·Tⱼᵀ + wᵢgⱼᵀ, for a row j above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cross(LaneCross<T>* cross, LaneBlock<T>* column, LaneFactor<T>* factor, T* transition)
    {
        T e00 = cross->E00, e10 = cross->E10;
        T m00 = T.Fma(_c, e00, _s * e10);
        T m10 = T.Fma(_ds, e00, _c * e10);
        T e01 = cross->E01, e11 = cross->E11;
        T m01 = T.Fma(_c, e01, _s * e11);
        T m11 = T.Fma(_ds, e01, _c * e11);

        T c = transition[0], s = transition[1], g = factor->G0;
        e00 = cross->E00 = T.Fma(_w0, g, T.Fma(m00, c, m01 * s));
        _u1 -= cross->E10 = T.Fma(_w1, g, T.Fma(m10, c, m11 * s));
        _u0 -= e00;
        column->U0 -= e00;
        (s, g) = (factor->DS, factor->G1);
        e01 = cross->E01 = T.Fma(_w0, g, T.Fma(m01, c, m00 * s));
        cross->E11 = T.Fma(_w1, g, T.Fma(m11, c, m10 * s));
        column->U1 -= e01;
    }

    /// <summary>Returns what the row adds to hᵀu: its own first entry, less what it took from the rows above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T End(LaneBlock<T>* block, LaneFactor<T>* factor)
    {
        T e00 = block->E00, e01 = block->E01, e11 = block->E11;
        T m00 = T.Fma(_c, e00, _s * e01);
        T m01 = T.Fma(_c, e01, _s * e11);
        T m10 = T.Fma(_ds, e00, _c * e01);
        T m11 = T.Fma(_ds, e01, _c * e11);
        e00 = block->E00 = T.Fma(_w0, _g0, T.Fma(m00, _c, m01 * _s));
        block->U1 = _u1 - (block->E01 = T.Fma(_w0, _g1, T.Fma(m01, _c, m00 * _ds)));
        block->E11 = T.Fma(_w1, _g1, T.Fma(m11, _c, m10 * _ds));
        T first = block->U0 = _u0 - e00;
        return first + (_u0 - factor->K0);
    }
}
