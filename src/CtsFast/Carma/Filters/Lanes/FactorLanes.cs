using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The state of one model with a factor of α in each lane, and its step: <see cref="ForwardStep{T}"/> on the whole square
/// of blocks, whose rows then need no sums across lanes. A linear factor is a block whose second state stays zero, and so are
/// the lanes left over. Wider vectors would mostly hold those.
/// </summary>
internal unsafe struct FactorLanes
{
    /// <summary>Below this, scalars are as quick.</summary>
    public const int LeastOrder = 5;

    private const int Width = 4;

    private readonly Rows* _rows, _end;
    private readonly LaneCross<Lanes256>* _crosses;
    private readonly int _blocks;

    /// <summary>hᵀu and hᵀx.</summary>
    private double _variance, _mean;

    /// <summary>Takes over a filter that has just been started.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public FactorLanes(in LaneFilter<Lane> filter, Workspace workspace)
    {
        LaneFactor<Lane>* blocks = filter.Factors;
        (_blocks, _variance) = (filter.Blocks, ((LaneHead<Lane>*)filter.State)->Variance.Value);
        int vectors = (_blocks + Width - 1) / Width;
        _rows = workspace.TakeZeros<Rows>(vectors);
        _end = _rows + vectors;
        _crosses = workspace.TakeZeros<LaneCross<Lanes256>>(vectors * _blocks);
        for (int i = 0; i < _blocks; i++)
        {
            Rows* rows = _rows + (i / Width);
            ((Lane*)&rows->U0)[i % Width] = ((Lane*)&rows->K0)[i % Width] = blocks[i].K0;
            ((Lane*)&rows->U1)[i % Width] = ((Lane*)&rows->K1)[i % Width] = blocks[i].K1;
            ((Lane*)&rows->D)[i % Width] = blocks[i].D;
        }
    }

    public readonly bool IsInUse => _rows is not null;

    /// <summary>The doubles of one gap's transitions: C for each factor and then S, both padded with zeros.</summary>
    public readonly int TransitionLength => 2 * Width * (int)(_end - _rows);

    /// <summary>Filters a chunk without mean columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run(ref LaneTotals<Lane> totals, in LaneChunk chunk)
    {
        nint length = TransitionLength;
        (double variance, double mean) = (_variance, _mean);
        for (nint point = 0; point < chunk.Length; point++)
        {
            double* input = (double*)chunk.Inputs + (2 * point);
            double v = input[0] - mean, f = variance + input[1], weight = 1 / f, gain = v * weight;
            totals.Add(((double*)chunk.Innovations)[point] = v, ((double*)chunk.Variances)[point] = f, gain);
            double* cs = (double*)chunk.Transitions + (chunk.Slots[point] * length), ss = cs + (length >> 1);
            Lanes256 sum = default, means = default;
            nint place = 0;
            for (Rows* rows = _rows; rows < _end; rows++, place += Width)
            {
                Lanes256 c = *(Lanes256*)(cs + place), s = *(Lanes256*)(ss + place);
                Lanes256 ds = rows->DS = s * rows->D;
                Lanes256 g0 = rows->G0 = Lanes256.Fma(c, rows->U0, s * rows->U1);
                Lanes256 g1 = rows->G1 = Lanes256.Fma(ds, rows->U0, c * rows->U1);
                sum += g0;
                Lanes256 x0 = rows->X0, x1 = rows->X1;
                rows->X1 = Lanes256.Fma(g1, Lanes256.Of(gain), Lanes256.Fma(ds, x0, c * x1));
                means += rows->X0 = Lanes256.Fma(g0, Lanes256.Of(gain), Lanes256.Fma(c, x0, s * x1));
            }

            mean = Lanes256.Sum(means);

            // With u ← k₀ − TSTᵀh − w·(hᵀg), the division stays off the path of the sums.
            double gainSum = Lanes256.Sum(sum);
            sum = default;
            LaneCross<Lanes256>* cross = _crosses;
            place = 0;
            for (Rows* rows = _rows; rows < _end; rows++, place += Width)
            {
                Lanes256 c = *(Lanes256*)(cs + place), s = *(Lanes256*)(ss + place), ds = rows->DS;
                Lanes256 w0 = rows->G0 * Lanes256.Of(weight), w1 = rows->G1 * Lanes256.Of(weight);
                Lanes256 u0 = rows->K0, u1 = rows->K1;
                for (nint j = 0; j < _blocks; j++, cross++)
                {
                    // Column j's own entries are single doubles within its vector of rows.
                    Rows* column = (Rows*)((double*)(_rows + (j >> 2)) + (j & 3));
                    Lanes256 cj = Lanes256.Of(cs[j]), sj = Lanes256.Of(ss[j]);
                    Lanes256 e00 = cross->E00, e10 = cross->E10, e01 = cross->E01, e11 = cross->E11;
                    Lanes256 m0 = Lanes256.Fma(c, e00, s * e10), n0 = Lanes256.Fma(ds, e00, c * e10);
                    Lanes256 m1 = Lanes256.Fma(c, e01, s * e11), n1 = Lanes256.Fma(ds, e01, c * e11);
                    Lanes256 first = Lanes256.Fma(m0, cj, m1 * sj), second = Lanes256.Fma(n0, cj, n1 * sj);
                    (u0, u1) = (u0 - first, u1 - second);
                    Lanes256 g = Lanes256.Of(*(double*)&column->G0);
                    cross->E00 = Lanes256.Fma(w0, g, first);
                    cross->E10 = Lanes256.Fma(w1, g, second);
                    (sj, g) = (Lanes256.Of(*(double*)&column->DS), Lanes256.Of(*(double*)&column->G1));
                    cross->E01 = Lanes256.Fma(w0, g, Lanes256.Fma(m1, cj, m0 * sj));
                    cross->E11 = Lanes256.Fma(w1, g, Lanes256.Fma(n1, cj, n0 * sj));
                }

                sum += u0;
                rows->U0 = Lanes256.Fma(w0, Lanes256.Of(-gainSum), u0);
                rows->U1 = Lanes256.Fma(w1, Lanes256.Of(-gainSum), u1);
            }

            variance = Fused.MultiplyAdd(-gainSum * gainSum, weight, Lanes256.Sum(sum));
        }

        (_variance, _mean) = (variance, mean);
    }

    /// <summary>What a block holds, for a vector of factors.</summary>
    private struct Rows
    {
        public Lanes256 DS, G0, G1, U0, U1, K0, K1, D, X0, X1;
    }
}
