using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// Sums over the points of products of each lane's difference from lane 0, from which the information matrix follows.
/// With b = ΔF/F and j = Δv − mix·v·b, they are Σjjᵀ/F, Σbbᵀ, Σj·v/F and Σb. A mix of ½ makes j/√F the change in the
/// standardised residual. The means count as further lanes, with j = −(their column's innovation) and b = 0.
/// </summary>
internal readonly unsafe struct LaneInformation
{
    /// <summary>Rows of a product that are summed together, to hide the latency of the additions.</summary>
    private const int RowsAtOnce = 4;

    private readonly int _lanes;
    private readonly int _meanColumns;

    /// <summary>j/F and 1/F for the points of a chunk.</summary>
    private readonly double* _weighted, _precisions;

    public LaneInformation(int lanes, int meanColumns, double mix, Workspace workspace)
    {
        (_lanes, _meanColumns, Mix) = (lanes, meanColumns, mix);
        Width = (lanes + Math.Max(0, meanColumns - 1) + RowsAtOnce - 1) & -RowsAtOnce;
        Width = LaneDispatch.Pad(Width);
        _weighted = workspace.Take<double>(Width * GapTable.ChunkLength);
        _precisions = workspace.Take<double>(GapTable.ChunkLength);
        ResidualProducts = workspace.TakeZeros<double>(Width * Width);
        VarianceProducts = workspace.TakeZeros<double>(Width * Width);
        ResidualSums = workspace.TakeZeros<double>(Width);
        VarianceSums = workspace.TakeZeros<double>(Width);
    }

    public double Mix { get; }

    /// <summary>The length of a row.</summary>
    public int Width { get; }

    /// <summary>Σjjᵀ/F, on and above the diagonal.</summary>
    public double* ResidualProducts { get; }

    /// <summary>Σbbᵀ, on and above the diagonal.</summary>
    public double* VarianceProducts { get; }

    /// <summary>Σj·v/F.</summary>
    public double* ResidualSums { get; }

    /// <summary>Σb.</summary>
    public double* VarianceSums { get; }

    /// <summary>Where a mean stands among the lanes. The first takes lane 0's place, whose own difference is nothing.</summary>
    public int PlaceOfMean(int column) => column == 0 ? 0 : _lanes + column - 1;

    /// <summary>Adds a chunk, whose innovations and variances are overwritten by j and b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add<T>(in LaneChunk chunk)
        where T : unmanaged, ILanes<T>
    {
        // Lane 0's vector goes last, because every vector is compared with lane 0 as the filter left it.
        for (int lane = Width - T.Count; lane >= 0; lane -= T.Count)
            Subtract<T>(chunk, lane);
        for (int column = 1; column < _meanColumns; column++)
        {
            double* source = (double*)chunk.MeanInnovations + (column * T.Count);
            for (int point = 0, place = PlaceOfMean(column); point < chunk.Length; point++, place += Width)
            {
                double j = ((double*)chunk.Innovations)[place] = -source[point * _meanColumns * T.Count];
                _weighted[place] = j * _precisions[point];
            }
        }

        int used = _lanes + Math.Max(0, _meanColumns - 1);
        for (int row = 0; row < used; row += RowsAtOnce)
        {
            for (int lane = row & -T.Count; lane < used; lane += T.Count)
                AddProducts<T>(chunk, row, lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Subtract<T>(in LaneChunk chunk, int lane)
        where T : unmanaged, ILanes<T>
    {
        nint width = Width;
        double* vs = (double*)chunk.Innovations;
        double* fs = (double*)chunk.Variances;
        double* weighted = _weighted + lane;
        double* precisions = _precisions;
        T mix = T.Of(-Mix);
        T varianceSum = T.Of(0);
        T residualSum = T.Of(0);

        // The first mean's innovations go into lane 0.
        bool takesMean = lane == 0 && _meanColumns > 0;
        double* means = (double*)chunk.MeanInnovations;
        nint meanStep = _meanColumns * T.Count;
        T intoFirstLane = T.Of(0);
        *(double*)&intoFirstLane = -1;

        // The filter wrote nothing beyond its last vector, where lane 0 stands in.
        bool filled = lane < _lanes;
        for (double* end = precisions + chunk.Length; precisions < end; precisions++, vs += width, fs += width, weighted += width)
        {
            T v = T.Of(*vs);
            T f = T.Of(*fs);
            T precision = T.Of(*precisions = 1 / *fs);
            T b = ((filled ? *(T*)(fs + lane) : f) - f) * precision;
            T j = T.Fma(b, mix * v, (filled ? *(T*)(vs + lane) : v) - v);
            if (takesMean)
                j = T.Fma(intoFirstLane, T.Of(*means), j);
            means += meanStep;
            *(T*)(vs + lane) = j;
            *(T*)(fs + lane) = b;
            residualSum = T.Fma(*(T*)weighted = j * precision, v, residualSum);
            varianceSum += b;
        }

        *(T*)(VarianceSums + lane) += varianceSum;
        *(T*)(ResidualSums + lane) += residualSum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddProducts<T>(in LaneChunk chunk, int row, int lane)
        where T : unmanaged, ILanes<T>
    {
        nint width = Width;
        T j0 = T.Of(0), j1 = j0, j2 = j0, j3 = j0, b0 = j0, b1 = j0, b2 = j0, b3 = j0;
        double* js = (double*)chunk.Innovations + lane;
        double* bs = (double*)chunk.Variances + lane;
        double* rowJs = _weighted + row;
        double* rowBs = (double*)chunk.Variances + row;
        for (nint left = chunk.Length; left > 0; left--, js += width, bs += width, rowJs += width, rowBs += width)
        {
            T j = *(T*)js;
            T b = *(T*)bs;
            j0 = T.Fma(j, T.Of(rowJs[0]), j0);
            j1 = T.Fma(j, T.Of(rowJs[1]), j1);
            j2 = T.Fma(j, T.Of(rowJs[2]), j2);
            j3 = T.Fma(j, T.Of(rowJs[3]), j3);
            b0 = T.Fma(b, T.Of(rowBs[0]), b0);
            b1 = T.Fma(b, T.Of(rowBs[1]), b1);
            b2 = T.Fma(b, T.Of(rowBs[2]), b2);
            b3 = T.Fma(b, T.Of(rowBs[3]), b3);
        }

        double* residual = ResidualProducts + (row * width) + lane;
        double* variance = VarianceProducts + (row * width) + lane;
        *(T*)residual += j0;
        *(T*)(residual + width) += j1;
        *(T*)(residual + (2 * width)) += j2;
        *(T*)(residual + (3 * width)) += j3;
        *(T*)variance += b0;
        *(T*)(variance + width) += b1;
        *(T*)(variance + (2 * width)) += b2;
        *(T*)(variance + (3 * width)) += b3;
    }
}
