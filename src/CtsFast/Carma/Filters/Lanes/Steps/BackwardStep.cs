using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// <see cref="ForwardStep{T}"/> in reverse, for J = ½Σ(log F + v²/F), over the states that it kept. With g = v/F,
/// x⁺ = x + u·g and S⁺ = S + uuᵀ/F, a step is:
/// <code>
/// T̄ = r·x⁺ᵀ + M·T·S⁺ (its diagonal blocks),   r ← Tᵀr,   M ← TᵀMT,   q = Mu
/// F̄ = (½ − g·r·u − ½u·q/F)/F − ½g²,   v̄ = r·u/F + g,   ū = g·r + q/F + h·F̄
/// k̄₀ += ū,   M −= ūhᵀ + hūᵀ,   r −= h·v̄
/// </code>
/// The generator records this very code to write the unrolled kernels, so the two agree to the bit.
/// </summary>
internal unsafe struct BackwardStep<T>
    where T : unmanaged, ILanes<T>
{
    // One block row of M: its transition, u, and w = u/F.
    private T _c, _s, _ds, _u0, _u1, _w0, _w1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run(in LaneChunk chunk, int blocks)
    {
        var factors = (LaneFactor<T>*)chunk.Factors;
        var adjoint = new AdjointLayout<T>(chunk.Adjoint, blocks);
        for (nint point = chunk.Length - 1; point >= 0; point--)
        {
            var state = new StateLayout<T>((byte*)chunk.State + (point * chunk.StateStep), blocks);
            T* transitions = (T*)chunk.Transitions + (chunk.Slots[point] * 2 * blocks);
            T precision = T.Of(1) / ((T*)chunk.Variances)[point];
            T* weights = adjoint.Weights;
            T gain = T.Fma(weights[0], ((T*)chunk.Innovations)[point], weights[1] * ((T*)chunk.MeanInnovations)[point])
                * precision;

            LaneCross<T>* explained = state.Crosses, cross = adjoint.Crosses;
            T ru = default, uq = default;
            BackwardStep<T> row = default;
            for (int i = 0; i < blocks; i++)
            {
                AdjointBlock<T>* own = adjoint.Blocks + i;
                ru += row.Begin(own, state.Blocks + i, factors + i, transitions + (2 * i), weights, precision, gain);
                row.Diagonal(own, state.Blocks + i);
                for (int j = 0; j < i; j++)
                    row.Cross(cross++, explained++, own, adjoint.Blocks + j, state.Blocks + j, transitions + (2 * j));
            }

            T* slopes = (T*)chunk.Slopes + (point * 2 * (blocks + 1));
            for (int i = 0; i < blocks; i++)
            {
                AdjointBlock<T>* own = adjoint.Blocks + i;
                uq = T.Fma(state.Blocks[i].U0, own->Q0, T.Fma(state.Blocks[i].U1, own->Q1, uq));
                slopes[(2 * i) + 2] = own->Trace;
                slopes[(2 * i) + 3] = T.Fma(factors[i].D, own->Lower, own->Upper);
                own->D = T.Fma(transitions[(2 * i) + 1], own->Lower, own->D);
            }

            T half = T.Of(0.5) * precision;
            T byValue = slopes[0] = T.Fma(ru, precision, gain);
            T byVariance = slopes[1] = half - T.Fma(half * precision, uq, gain * T.Fma(ru, precision, T.Of(0.5) * gain));
            for (int i = 0; i < blocks; i++)
            {
                AdjointBlock<T>* own = adjoint.Blocks + i;
                own->K0 += own->U0 = T.Fma(gain, own->R0, own->Q0 * precision) + byVariance;
                own->K1 += own->U1 = T.Fma(gain, own->R1, own->Q1 * precision);
                own->R0 -= byValue;
            }
        }
    }

    /// <summary>T̄ = r·x⁺ᵀ and r ← Tᵀr. Returns the row's share of r·u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T Begin(
        AdjointBlock<T>* own, LaneBlock<T>* block, LaneFactor<T>* factor, T* transition, T* weights, T precision, T gain)
    {
        (_c, _s, _u0, _u1) = (transition[0], transition[1], block->U0, block->U1);
        T x0 = T.Fma(_u0, gain, T.Fma(weights[0], block->X0, weights[1] * block->Ones0));
        T x1 = T.Fma(_u1, gain, T.Fma(weights[0], block->X1, weights[1] * block->Ones1));
        T r0 = own->R0, r1 = own->R1;
        (own->Trace, own->Upper, own->Lower) = (T.Fma(r0, x0, r1 * x1), r0 * x1, r1 * x0);
        _ds = own->DS = _s * factor->D;
        (own->R0, own->R1) = (T.Fma(_c, r0, _ds * r1), T.Fma(_s, r0, _c * r1));
        (_w0, _w1) = (_u0 * precision, _u1 * precision);
        return T.Fma(own->R0, _u0, own->R1 * _u1);
    }

    /// <summary>With A = M·T: T̄ += A·S⁺, M ← TᵀA and q = Mu, for the row's own block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void Diagonal(AdjointBlock<T>* own, LaneBlock<T>* block)
    {
        T m00 = T.Fma(T.Of(-2), own->U0, own->M00), m01 = own->M01 - own->U1, m11 = own->M11;
        T a00 = T.Fma(m01, _ds, m00 * _c), a01 = T.Fma(m00, _s, m01 * _c);
        T a10 = T.Fma(m11, _ds, m01 * _c), a11 = T.Fma(m01, _s, m11 * _c);
        own->M00 = m00 = T.Fma(_c, a00, _ds * a10);
        own->M01 = m01 = T.Fma(_c, a01, _ds * a11);
        own->M11 = m11 = T.Fma(_s, a01, _c * a11);
        (own->Q0, own->Q1) = (T.Fma(m00, _u0, m01 * _u1), T.Fma(m01, _u0, m11 * _u1));

        T e00 = T.Fma(_w0, _u0, block->E00), e01 = T.Fma(_w0, _u1, block->E01), e11 = T.Fma(_w1, _u1, block->E11);
        own->Trace = T.Fma(a00, e00, T.Fma(a01 + a10, e01, T.Fma(a11, e11, own->Trace)));
        own->Upper = T.Fma(a00, e01, T.Fma(a01, e11, own->Upper));
        own->Lower = T.Fma(a10, e00, T.Fma(a11, e01, own->Lower));
    }

    /// <summary>With A = Mᵢⱼ·Tⱼ and B = Tᵢᵀ·Mᵢⱼ, for a row j above: T̄ᵢ += A·S⁺ᵢⱼᵀ, T̄ⱼ += Bᵀ·S⁺ᵢⱼ and Mᵢⱼ ← TᵢᵀA.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void Cross(
        LaneCross<T>* cross, LaneCross<T>* explained, AdjointBlock<T>* own, AdjointBlock<T>* other, LaneBlock<T>* column,
            T* above)
    {
        T m00 = cross->E00 - own->U0 - other->U0, m01 = cross->E01 - other->U1, m10 = cross->E10 - own->U1, m11 = cross->E11;
        T u0 = column->U0, u1 = column->U1;
        T e00 = T.Fma(_w0, u0, explained->E00), e01 = T.Fma(_w0, u1, explained->E01);
        T e10 = T.Fma(_w1, u0, explained->E10), e11 = T.Fma(_w1, u1, explained->E11);

        T b0 = T.Fma(_c, m00, _ds * m10), b1 = T.Fma(_s, m00, _c * m10);
        other->Trace = T.Fma(b0, e00, T.Fma(b1, e10, other->Trace));
        other->Upper = T.Fma(b0, e01, T.Fma(b1, e11, other->Upper));
        (b0, b1) = (T.Fma(_c, m01, _ds * m11), T.Fma(_s, m01, _c * m11));
        other->Trace = T.Fma(b0, e01, T.Fma(b1, e11, other->Trace));
        other->Lower = T.Fma(b0, e00, T.Fma(b1, e10, other->Lower));

        T c = above[0], s = above[1], ds = other->DS;
        T a00 = T.Fma(m01, ds, m00 * c), a01 = T.Fma(m00, s, m01 * c);
        T a10 = T.Fma(m11, ds, m10 * c), a11 = T.Fma(m10, s, m11 * c);
        own->Trace = T.Fma(a00, e00, T.Fma(a01, e01, T.Fma(a10, e10, T.Fma(a11, e11, own->Trace))));
        own->Upper = T.Fma(a00, e10, T.Fma(a01, e11, own->Upper));
        own->Lower = T.Fma(a10, e00, T.Fma(a11, e01, own->Lower));

        (cross->E00, cross->E10) = (m00, m10) = (T.Fma(_c, a00, _ds * a10), T.Fma(_s, a00, _c * a10));
        (cross->E01, cross->E11) = (m01, m11) = (T.Fma(_c, a01, _ds * a11), T.Fma(_s, a01, _c * a11));
        (own->Q0, own->Q1) = (T.Fma(m00, u0, T.Fma(m01, u1, own->Q0)), T.Fma(m10, u0, T.Fma(m11, u1, own->Q1)));
        other->Q0 = T.Fma(m00, _u0, T.Fma(m10, _u1, other->Q0));
        other->Q1 = T.Fma(m01, _u0, T.Fma(m11, _u1, other->Q1));
    }
}
