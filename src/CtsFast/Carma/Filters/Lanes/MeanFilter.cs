using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// Filters the columns of the mean, the bands' indicators and then the series' own, by the gains that the steps kept. Their
/// coefficients are solved for later by least squares. A lone column of ones is the steps' own work.
/// </summary>
internal readonly unsafe struct MeanFilter<T>
    where T : unmanaged, ILanes<T>
{
    private const int Chunk = GapTable.ChunkLength;

    /// <summary>The products are summed in tiles of this many rows and half as many columns, which stay in registers.</summary>
    private const int Tile = 4;

    private readonly int _columns, _width;

    /// <summary>By block and then column, the two entries of x.</summary>
    private readonly T* _states;

    /// <summary>hᵀx for each column.</summary>
    private readonly T* _predictions;

    /// <summary>For each point a row of innovations, the values' first and padded to whole tiles; and the same over F.</summary>
    private readonly T* _innovations, _weighted;

    public MeanFilter(in LaneFilter<T> filter, int columns, Workspace workspace)
    {
        (_columns, _width) = (columns, (columns + Tile) & -Tile);
        _states = workspace.TakeZeros<T>(columns * 2 * filter.Blocks);
        _predictions = workspace.TakeZeros<T>(columns);
        _innovations = workspace.TakeZeros<T>(_width * Chunk);
        _weighted = workspace.TakeZeros<T>(_width * Chunk);
    }

    /// <summary>
    /// Filters the columns, adds to the products, and turns the chunk's results back to the units of their bands.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Follow(in LaneFilter<T> filter, in LaneChunk chunk, TimeSeries series, int start, in LaneSums sums, int lane)
    {
        nint columns = _columns, width = _width, indicators = columns - sums.Terms;
        for (int column = 0; column < columns; column++)
        {
            T* place = _innovations + 1 + column;
            ReadOnlySpan<double> own = column < indicators ? [] : series.Column(column - (int)indicators)[start..];
            for (int point = 0; point < chunk.Length; point++, place += width)
                *place = T.Of(point < own.Length ? own[point] : series.BandOf(start + point) == column ? 1 : 0);
        }

        for (int point = 0; point < chunk.Length; point++)
            Step(filter, chunk, point, series.BandOf(start + point));
        for (int row = 0; row <= columns; row += Tile)
        {
            for (int column = 0; column < row + Tile && column <= columns; column += Tile / 2)
                AddProducts(sums, lane, row, column, chunk.Length);
        }
    }

    /// <summary>Hands the last chunk's innovations of the columns to the information.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void CopyInnovations(in LaneChunk chunk)
    {
        for (int point = 0; point < chunk.Length; point++)
        {
            for (int column = 0; column < _columns; column++)
                ((T*)chunk.MeanInnovations)[(point * _columns) + column] = _innovations[(point * _width) + 1 + column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step(in LaneFilter<T> filter, in LaneChunk chunk, int point, int band)
    {
        nint columns = _columns, blocks = filter.Blocks;
        T* v = (T*)((byte*)chunk.Innovations + (point * chunk.RowStep));
        T* f = (T*)((byte*)chunk.Variances + (point * chunk.RowStep));
        T ratio = T.Of(1);
        if (band > 0)
        {
            ratio /= filter.Shrink(band);
            (*v, *f) = (*v * ratio, *f * ratio * ratio);
        }

        T precision = T.Of(1) / *f, back = T.Of(0) - ratio;
        T* innovations = _innovations + (point * _width), weighted = _weighted + (point * _width), predictions = _predictions;
        *weighted++ = (*innovations++ = *v) * precision;
        for (nint column = 0; column < columns; column++)
        {
            weighted[column] = (innovations[column] = T.Fma(back, predictions[column], innovations[column])) * precision;
            predictions[column] = default;
        }

        // x ← Tx + g·v/F, with g = T·u·ρ.
        T* transition = (T*)chunk.Transitions + (chunk.Slots[point] * 2 * blocks), x = _states;
        LaneBlock<T>* kept = new StateLayout<T>((byte*)chunk.State + (point * chunk.StateStep), (int)blocks).Blocks;
        for (nint i = 0; i < blocks; i++, transition += 2)
        {
            T c = transition[0], s = transition[1], ds = s * filter.Factors[i].D;
            T g0 = T.Fma(c, kept[i].U0, s * kept[i].U1) * ratio, g1 = T.Fma(ds, kept[i].U0, c * kept[i].U1) * ratio;
            for (nint column = 0; column < columns; column++, x += 2)
            {
                T first = x[0], second = x[1], gain = weighted[column];
                x[1] = T.Fma(g1, gain, T.Fma(ds, first, c * second));
                predictions[column] += x[0] = T.Fma(g0, gain, T.Fma(c, first, s * second));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddProducts(in LaneSums sums, int lane, int row, int column, nint points)
    {
        nint width = _width;
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        for (T* rows = _weighted + row, pair = _innovations + column; points > 0; points--, rows += width, pair += width)
        {
            T a = pair[0], b = pair[1], r0 = rows[0], r1 = rows[1], r2 = rows[2], r3 = rows[3];
            a0 = T.Fma(r0, a, a0);
            b0 = T.Fma(r0, b, b0);
            a1 = T.Fma(r1, a, a1);
            b1 = T.Fma(r1, b, b1);
            a2 = T.Fma(r2, a, a2);
            b2 = T.Fma(r2, b, b2);
            a3 = T.Fma(r3, a, a3);
            b3 = T.Fma(r3, b, b3);
        }

        AddPair(sums, lane, row, column, a0, b0);
        AddPair(sums, lane, row + 1, column, a1, b1);
        AddPair(sums, lane, row + 2, column, a2, b2);
        AddPair(sums, lane, row + 3, column, a3, b3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPair(in LaneSums sums, int lane, int row, int column, T first, T second)
    {
        if (row <= _columns && column <= row)
            Unsafe.As<double, T>(ref sums.Product(lane, row, column)) += first;
        if (row <= _columns && column < row)
            Unsafe.As<double, T>(ref sums.Product(lane, row, column + 1)) += second;
    }
}
