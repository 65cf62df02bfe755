using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// Lane 0's transitions for the gaps of a chunk, computed a vector of gaps at a time, and from them those of its
/// perturbations.
/// </summary>
internal readonly unsafe struct BaseTransitions<T>
    where T : unmanaged, ILanes<T>
{
    private const int Entries = LaneTransition<T>.Entries;

    private readonly LaneModels _models;
    private readonly int _blocks;
    private readonly LaneTransition<T>* _transitions;
    private readonly T* _table;

    public BaseTransitions(in LaneModels models, Workspace workspace)
    {
        _models = models;
        _blocks = Factor.CountFor(models.Order);
        _transitions = workspace.Take<LaneTransition<T>>(_blocks);
        _table = (T*)workspace.Take<double>(_blocks * Entries * GapTable.ChunkLength);
        for (int i = 0; i < _blocks; i++)
        {
            var (p, q, w) = models.GetAr(0, i);
            _transitions[i].Set(T.Of(p), T.Of(q), T.Of(w), T.Of(*models.Rate));
        }
    }

    /// <summary>
    /// Computes those of the chunk that begins at a point, and fills its slots. Returns the number of its gaps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int Compute(GapTable table, int start, in LaneChunk chunk)
    {
        table.Slots.AsSpan(start, (int)chunk.Length).CopyTo(new Span<byte>(chunk.Slots, (int)chunk.Length));
        ReadOnlySpan<double> distinct = table.DistinctIn(start / GapTable.ChunkLength);
        int vectors = (distinct.Length + T.Count - 1) / T.Count;
        fixed (double* gaps = distinct)
        {
            for (int i = 0; i < _blocks; i++)
            {
                _transitions[i].Evaluate((T*)gaps, vectors, Table(i), Entries, i == _models.Order / 2);
                if (_models.Count > 1)
                    _transitions[i].Differentiate((T*)gaps, vectors, Table(i));
            }
        }

        return distinct.Length;
    }

    /// <summary>Writes C and S for a single model, at the given distances from gap to gap, block to block, and C to S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void CopyTo(double* transitions, int count, nint gapStep, nint blockStep, nint sineStep)
    {
        for (int i = 0; i < _blocks; i++)
        {
            double* table = (double*)Table(i);
            double* target = transitions + (i * blockStep);
            for (int gap = 0; gap < count; gap++, target += gapStep)
            {
                double* entry = Entry(table, gap);
                target[0] = entry[0];
                target[sineStep] = entry[T.Count];
            }
        }
    }

    /// <summary>Writes C and S by gap and then block, for the vector of perturbations that starts at a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Spread(int lane, T* transitions, int count)
    {
        int step = 2 * _blocks;
        for (int i = 0; i < _blocks; i++)
        {
            double* first = _models.Ar + (3 * i * _models.Stride);
            double* second = first + ((_models.GetAr(0, i).IsSplit ? 1 : 2) * _models.Stride);
            T firstShift = *(T*)(first + lane) - T.Of(*first);
            T secondShift = *(T*)(second + lane) - T.Of(*second);
            double* table = (double*)Table(i);
            T* target = transitions + (2 * i);

            // Most vectors leave most factors as they are.
            if (!T.AnyLess(T.Of(0), T.Abs(firstShift) + T.Abs(secondShift)))
            {
                for (int gap = 0; gap < count; gap++, target += step)
                {
                    double* entry = Entry(table, gap);
                    (target[0], target[1]) = (T.Of(*entry), T.Of(entry[T.Count]));
                }

                continue;
            }

            for (int gap = 0; gap < count; gap++, target += step)
            {
                double* entry = Entry(table, gap);
                target[0] =
                    T.Fma(T.Of(entry[4 * T.Count]), secondShift, T.Fma(T.Of(entry[2 * T.Count]), firstShift, T.Of(*entry)));
                target[1] = T.Fma(
                    T.Of(entry[5 * T.Count]), secondShift, T.Fma(T.Of(entry[3 * T.Count]), firstShift, T.Of(entry[T.Count])));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Entry(double* table, int gap) => table + ((gap & -T.Count) * Entries) + (gap & (T.Count - 1));

    private T* Table(int block) => _table + (block * Entries * (GapTable.ChunkLength / T.Count));
}
