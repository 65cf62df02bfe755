using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>The transitions of unrelated models for the gaps of a chunk, computed a vector of models at a time.</summary>
internal readonly unsafe struct OwnTransitions<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _order;
    private readonly int _blocks;
    private readonly LaneTransition<T>* _transitions;
    private readonly T* _gaps;

    public OwnTransitions(in LaneModels models, Workspace workspace)
    {
        int vectors = models.Stride / T.Count;
        _order = models.Order;
        _blocks = Factor.CountFor(_order);
        _transitions = workspace.Take<LaneTransition<T>>(vectors * _blocks);
        _gaps = workspace.Take<T>(GapTable.ChunkLength);
        for (int vector = 0; vector < vectors; vector++)
        {
            for (int i = 0; i < _blocks; i++)
            {
                T* factor = (T*)models.Ar + (3 * i * vectors) + vector;
                _transitions[(vector * _blocks) + i].Set(factor[0], factor[vectors], factor[2 * vectors], T.Of(models.Rate));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetGaps(ReadOnlySpan<double> gaps)
    {
        for (int i = 0; i < gaps.Length; i++)
            _gaps[i] = T.Of(gaps[i]);
    }

    /// <summary>Writes C and S by gap and then block, for one vector of models.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compute(int vector, T* transitions, int count)
    {
        for (int i = 0; i < _blocks; i++)
            _transitions[(vector * _blocks) + i].Evaluate(_gaps, count, transitions + (2 * i), 2 * _blocks, i == _order / 2);
    }
}
