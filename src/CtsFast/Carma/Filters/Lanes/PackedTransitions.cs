using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>As <see cref="BaseTransitions{T}"/>, where each lane is a series and each vector a perturbation.</summary>
internal readonly unsafe struct PackedTransitions<T>
    where T : unmanaged, ILanes<T>
{
    private const int Entries = LaneTransition<T>.Entries;

    private readonly int _order, _blocks, _vectors;
    private readonly T* _factors;
    private readonly LaneTransition<T>* _transitions;
    private readonly T* _table;

    public PackedTransitions(in LaneModels models, T rate, Workspace workspace)
    {
        (_order, _blocks, _vectors) = (models.Order, Factor.CountFor(models.Order), models.Stride / T.Count);
        _factors = (T*)models.Ar;
        _transitions = workspace.Take<LaneTransition<T>>(_blocks);
        _table = workspace.Take<T>(_blocks * Entries * GapTable.ChunkLength);
        for (int i = 0; i < _blocks; i++)
            _transitions[i].Set(Rows(i)[0], Rows(i)[_vectors], Rows(i)[2 * _vectors], rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compute(T* gaps, int count)
    {
        for (int i = 0; i < _blocks; i++)
        {
            _transitions[i].Evaluate(gaps, count, Table(i), Entries, i == _order / 2);
            _transitions[i].Differentiate(gaps, count, Table(i), i == _order / 2);
        }
    }

    /// <summary>Writes C and S by point and then block, for one perturbation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Spread(int vector, T* transitions, int count)
    {
        for (int i = 0; i < _blocks; i++)
        {
            T* p = Rows(i), q = p + _vectors, w = q + _vectors;
            T firstShift = p[vector] - *p;
            T secondShift = T.IfLess(*q, *p, q[vector] - *q, w[vector] - *w);
            T* entry = Table(i);
            T* target = transitions + (2 * i);
            for (int point = 0; point < count; point++, entry += Entries, target += 2 * _blocks)
            {
                target[0] = T.Fma(entry[4], secondShift, T.Fma(entry[2], firstShift, entry[0]));
                target[1] = T.Fma(entry[5], secondShift, T.Fma(entry[3], firstShift, entry[1]));
            }
        }
    }

    private T* Rows(int block) => _factors + (3 * block * _vectors);

    private T* Table(int block) => _table + (block * Entries * GapTable.ChunkLength);
}
