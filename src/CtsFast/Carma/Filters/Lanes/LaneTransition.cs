using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// One factor's block T(δ) = [[C, S], [D·S, C]]. For joint roots m ± √d: D = d, C = e^{mδ}·cosh(√d·δ) and
/// S = e^{mδ}·sinh(√d·δ)/√d, with cos and sin where d &lt; 0. For split roots: D = 1, and C and S are half the sum and half
/// the difference of e^{Pδ} and e^{Qδ}. A linear factor's S is 0. The lanes may be models or gaps.
/// </summary>
internal struct LaneTransition<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The vectors of a differentiated transition: C, S, and both by the first and by the second coordinate.</summary>
    public const int Entries = 6;

    /// <summary>A floor under |W|, so that critical damping needs no case of its own.</summary>
    private const double LeastSquareSpread = 1e-100;

    private T _p, _q, _w, _rate;
    private T _decay;
    private T _halfTurns;
    private T _parting;
    private T _sineScale;

    /// <summary>Sets the factor (s − p)(s − q) + w, for gaps that are multiplied by a rate to make them dimensionless.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Set(T p, T q, T w, T rate)
    {
        T root = T.Sqrt(T.Max(T.Abs(w), T.Of(LeastSquareSpread)));
        T spread = T.IfLess(q, p, (p - q) * T.Of(0.5), root);
        (_p, _q, _w, _rate) = (p, q, w, rate);
        _decay = T.IfLess(w, T.Of(0), p + spread, p) * rate * T.Of(LaneMath.Log2E);
        _halfTurns = spread * rate * T.Of(1 / Math.PI);
        _parting = spread * rate * T.Of(-2 * LaneMath.Log2E);
        _sineScale = T.IfLess(q, p, T.Of(1), T.Of(1) / root);
    }

    /// <summary>Writes C and S for each of some gaps, at results[i·step] and the place after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly unsafe void Evaluate(T* gaps, int count, T* results, int step, bool linear)
    {
        if (T.AllLess(T.Of(0), _w))
        {
            Oscillate(gaps, count, results, step);
            return;
        }

        T* result = results;
        for (int i = 0; i < count; i++, result += step)
            (result[0], result[1]) = (LaneMath.Exp2(_decay * gaps[i]), default);
        if (linear)
            return;

        if (T.AnyLess(T.Of(0), _w))
            Turn(gaps, count, results, step);
        Part(gaps, count, results, step);
    }

    /// <summary>Adds the derivatives to what <see cref="Evaluate"/> wrote with a step of <see cref="Entries"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly unsafe void Differentiate(T* gaps, int count, T* entry)
    {
        T p = _p, q = _q, rate = _rate;
        T size = T.Abs(_w);
        T halfOverW = T.Of(0.5) / _w;
        for (int i = 0; i < count; i++, entry += Entries)
        {
            T gap = gaps[i] * rate;
            T byC = gap * entry[0];
            T s = entry[1];
            T byS = gap * s;

            // Split, by P: δ·e^{Pδ}/2 for both, and by Q: ±δ·e^{Qδ}/2.
            // Joint, by m: δC and δS, and by W: −δS/2 and (δC − S)/2W, which tends to −δ²S/6 as Wδ² → 0.
            T slow = (byC + byS) * T.Of(0.5);
            T bend = Bend(size, halfOverW, gap, s, byC, byS);
            entry[2] = T.IfLess(q, p, slow, byC);
            entry[3] = T.IfLess(q, p, slow, byS);
            entry[4] = T.IfLess(q, p, byC - slow, byS * T.Of(-0.5));
            entry[5] = T.IfLess(q, p, slow - byC, bend);
        }
    }

    /// <summary>
    /// Turns a block's C̄ and S̄ at the points of a chunk into slopes by its local coordinates, by the derivatives of
    /// <see cref="Differentiate"/>, and adds those to its rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly unsafe void AddSlopes(in LaneChunk chunk, T* gaps, int block, int order, T* locals)
    {
        nint step = 2 * Factor.CountFor(order);
        T* slopes = (T*)chunk.Slopes + 2 + (2 * block), transitions = (T*)chunk.Transitions + (2 * block);
        T rate = _rate, size = T.Abs(_w), halfOverW = T.Of(0.5) / _w;
        T alike = default, sByC = default, cByS = default, bent = default;
        for (byte* slot = chunk.Slots, end = slot + chunk.Length; slot < end; slot++, slopes += step + 2)
        {
            T* transition = transitions + (*slot * step);
            T gap = gaps[*slot] * rate, byC = gap * transition[0], byS = gap * transition[1];
            alike += T.Fma(byC, slopes[0], byS * slopes[1]);
            sByC = T.Fma(byS, slopes[0], sByC);
            cByS = T.Fma(byC, slopes[1], cByS);
            bent = T.Fma(Bend(size, halfOverW, gap, transition[1], byC, byS), slopes[1], bent);
        }

        locals[2 * block] += T.IfLess(_q, _p, (alike + sByC + cByS) * T.Of(0.5), alike);
        if (block < order / 2)
            locals[(2 * block) + 1] += T.IfLess(_q, _p, (alike - sByC - cByS) * T.Of(0.5), T.Fma(sByC, T.Of(-0.5), bent));
    }

    /// <summary>∂S/∂W.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Bend(T size, T halfOverW, T gap, T s, T byC, T byS) =>
        T.IfLess(size * gap * gap, T.Of(1e-7), gap * byS * T.Of(-1.0 / 6), (byC - s) * halfOverW);

    /// <summary>Complex roots in every lane. In one loop, the exponential and the sines hide each other's latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly unsafe void Oscillate(T* gaps, int count, T* result, int step)
    {
        T rate = _decay, halfTurns = _halfTurns, scale = _sineScale;
        for (int i = 0; i < count; i++, result += step)
        {
            T decay = LaneMath.Exp2(rate * gaps[i]);
            LaneMath.SinCosPi(halfTurns * gaps[i], out T sin, out T cos);
            result[0] = decay * cos;
            result[1] = decay * scale * sin;
        }
    }

    /// <summary>Turns the slow decay in C's place into C and S, in the lanes with complex roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly unsafe void Turn(T* gaps, int count, T* result, int step)
    {
        // The other lanes turn by nothing, which leaves their decay as it is.
        T halfTurns = T.IfLess(T.Of(0), _w, _halfTurns, T.Of(0));
        T scale = _sineScale;
        for (int i = 0; i < count; i++, result += step)
        {
            LaneMath.SinCosPi(halfTurns * gaps[i], out T sin, out T cos);
            T decay = result[0];
            result[0] = decay * cos;
            result[1] = decay * scale * sin;
        }
    }

    /// <summary>Likewise in the lanes with real roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly unsafe void Part(T* gaps, int count, T* result, int step)
    {
        T w = _w;
        T parting = T.IfLess(T.Of(0), w, T.Of(0), _parting);
        T scale = _sineScale;
        for (int i = 0; i < count; i++, result += step)
        {
            T half = result[0] * T.Of(-0.5) * LaneMath.Exp2MinusOne(parting * gaps[i]);
            result[0] -= half;
            result[1] = T.IfLess(T.Of(0), w, result[1], half * scale);
        }
    }
}
