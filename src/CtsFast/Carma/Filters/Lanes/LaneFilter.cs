using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The Kalman filter in real 2×2 blocks, for one vector of models. With h picking each block's first state, a the
/// amplitude and S the explained covariance, a step is
/// F = a²·hᵀu + R, v = y − a·hᵀx, g = Tu, x ← Tx + g·a·v/F, S ← TSTᵀ + ggᵀ·a²/F, u ← k₀ − Sh.
/// Moving u before the update keeps the division off the path of TSTᵀ.
/// </summary>
internal unsafe struct LaneFilter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Vectors for each band: offset, a, a², 1/a².</summary>
    private const int BandEntries = 4;

    private T _noise;
    private T _magnitude;

    /// <summary>hᵀu and hᵀx.</summary>
    private T _variance, _mean;

    /// <summary>Σv²/F; ∏F as a mantissa and a sum of biased exponents; Σ(a²/F)²; the least F.</summary>
    private T _squares, _mantissa, _exponents, _sharpness, _least;

    private LaneBlock<T>* _blocks;

    /// <summary>S's lower triangle by block rows: four entries for each block, three for the diagonal one.</summary>
    private T* _explained;
    private T* _bands;

    /// <summary>For each mean column: hᵀx, then two states for each block.</summary>
    private T* _meanStates;

    /// <summary>As <see cref="LaneSums.Products"/>, from its second row on.</summary>
    private T* _meanProducts;
    private double _inverseUnit;
    private int _order, _meanColumns, _lane;

    /// <summary>Starts at the stationary distribution of the vector of models that begins at a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Start(in LaneModels models, int lane, int meanColumns, Workspace workspace)
    {
        int blocks = Factor.CountFor(models.Order);
        (_order, _meanColumns, _lane, _inverseUnit) = (models.Order, meanColumns, lane, 1 / models.Unit);
        _blocks = workspace.TakeZeros<LaneBlock<T>>(blocks);
        _explained = workspace.TakeZeros<T>(LaneSums.Triangle(_order));
        _meanStates = workspace.TakeZeros<T>(meanColumns * ((2 * blocks) + 1));
        _meanProducts = workspace.TakeZeros<T>(LaneSums.Triangle(meanColumns + 1) - 1);
        _bands = workspace.Take<T>(BandEntries * models.Bands);
        for (int band = 0; band < models.Bands; band++)
        {
            T* entry = _bands + (BandEntries * band);
            entry[0] = *(T*)(models.Offset + (band * models.Stride) + lane);
            entry[1] = *(T*)(models.Amplitude + (band * models.Stride) + lane);
            entry[2] = entry[1] * entry[1];
            entry[3] = T.Of(1) / entry[2];
        }

        _noise = *(T*)(models.Noise + lane);
        (_variance, _magnitude) = new LaneResidues<T>(models, lane).Fill(_blocks);
        _mean = _squares = _exponents = _sharpness = T.Of(0);
        _mantissa = _least = T.Of(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run(in LaneChunk chunk)
    {
        LaneBlock<T>* first = _blocks;
        LaneBlock<T>* end = first + (_order >> 1);
        int transitionsPerGap = (_order + 1) & -2;
        T variance = _variance;
        T mean = _mean;
        for (int point = 0; point < chunk.Length; point++)
        {
            int bandIndex = chunk.Bands is null ? 0 : chunk.Bands[point];
            T* band = _bands + (BandEntries * bandIndex);
            T error = T.Of(chunk.Errors is null ? 0 : chunk.Errors[point] * _inverseUnit);
            T f = T.Fma(band[2], variance, T.Fma(error, error, _noise));
            T weight = band[2] / f;
            T v = ((T.Of(chunk.Values[point]) - band[0]) * T.Of(_inverseUnit)) - (band[1] * mean);
            T precision = weight * band[3];
            T pull = precision * band[1];
            T gain = v * pull;
            Record(chunk, point, v, f, precision, weight);

            T* transition = (T*)chunk.Transitions + (chunk.Slots[point] * transitionsPerGap);
            T* entry = _explained;
            variance = mean = T.Of(0);
            for (LaneBlock<T>* row = first; row < end; row++, transition += 2, entry += 3)
            {
                T c = row->C = transition[0];
                T s = row->S = transition[1];
                T ds = row->DS = s * row->D;
                T g0 = row->G0 = T.Fma(c, row->U0, s * row->U1);
                T g1 = row->G1 = T.Fma(ds, row->U0, c * row->U1);
                T x0 = T.Fma(g0, gain, T.Fma(c, row->X0, s * row->X1));
                row->X1 = T.Fma(g1, gain, T.Fma(ds, row->X0, c * row->X1));
                mean += row->X0 = x0;

                T w0 = g0 * weight;
                T w1 = g1 * weight;
                T u0 = row->K0;
                T u1 = row->K1;
                for (LaneBlock<T>* column = first; column < row; column++, entry += 4)
                {
                    // M = Tᵢ·Sᵢⱼ, then Sᵢⱼ = M·Tⱼᵀ + wᵢgⱼᵀ.
                    T e00 = entry[0];
                    T e10 = entry[2];
                    T m00 = T.Fma(c, e00, s * e10);
                    T m10 = T.Fma(ds, e00, c * e10);
                    T e01 = entry[1];
                    T e11 = entry[3];
                    T m01 = T.Fma(c, e01, s * e11);
                    T m11 = T.Fma(ds, e01, c * e11);
                    T cj = column->C;
                    T sj = column->S;
                    T gj = column->G0;
                    T s00 = entry[0] = T.Fma(w0, gj, T.Fma(m00, cj, m01 * sj));
                    u1 -= entry[2] = T.Fma(w1, gj, T.Fma(m10, cj, m11 * sj));
                    u0 -= s00;
                    column->U0 -= s00;
                    sj = column->DS;
                    gj = column->G1;
                    T s01 = entry[1] = T.Fma(w0, gj, T.Fma(m01, cj, m00 * sj));
                    entry[3] = T.Fma(w1, gj, T.Fma(m11, cj, m10 * sj));
                    column->U1 -= s01;
                }

                T d00 = T.Fma(c, entry[0], s * entry[1]);
                T d01 = T.Fma(c, entry[1], s * entry[2]);
                T d10 = T.Fma(ds, entry[0], c * entry[1]);
                T d11 = T.Fma(ds, entry[1], c * entry[2]);
                T own = entry[0] = T.Fma(w0, g0, T.Fma(d00, c, d01 * s));
                T cross = entry[1] = T.Fma(w0, g1, T.Fma(d01, c, d00 * ds));
                entry[2] = T.Fma(w1, g1, T.Fma(d11, c, d10 * ds));
                row->U1 = u1 - cross;

                // This row also took k₀ − u0 from the rows above it.
                variance += (row->U0 = u0 - own) + (u0 - row->K0);
            }

            if ((_order & 1) != 0)
            {
                T c = end->C = transition[0];
                T g = end->G0 = c * end->U0;
                mean += end->X0 = T.Fma(g, gain, c * end->X0);
                T w = g * weight;
                T u = end->K0;
                for (LaneBlock<T>* column = first; column < end; column++, entry += 2)
                {
                    T m0 = c * entry[0];
                    T m1 = c * entry[1];
                    T s0 = entry[0] = T.Fma(w, column->G0, T.Fma(m0, column->C, m1 * column->S));
                    T s1 = entry[1] = T.Fma(w, column->G1, T.Fma(m1, column->C, m0 * column->DS));
                    u -= s0;
                    column->U0 -= s0;
                    column->U1 -= s1;
                }

                T own = entry[0] = T.Fma(w, g, c * c * entry[0]);
                variance += (end->U0 = u - own) + (u - end->K0);
            }

            if (_meanColumns > 0)
                FilterMeans((T*)chunk.MeanInnovations + (point * _meanColumns), bandIndex, band[1], v, precision, pull);
        }

        _variance = variance;
        _mean = mean;
    }

    /// <summary>Hands over the totals of a series of some length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Finish(int count, in LaneSums sums)
    {
        T rounding = _magnitude * T.Sqrt(_sharpness * T.Of(1.0 / count)) * T.Of(LaneSums.Epsilon);
        *(T*)(sums.Rounding + _lane) = T.IfLess(T.Of(0), T.Min(_least, _magnitude), rounding, T.Of(double.PositiveInfinity));
        for (int i = 0; i <= _meanColumns; i++)
        {
            for (int j = 0; j <= i; j++)
                Unsafe.As<double, T>(ref sums.Product(_lane, i, j)) = i == 0 ? _squares : _meanProducts[LaneSums.Triangle(i) + j - 1];
        }

        T mantissa = _mantissa;
        T exponents = _exponents;
        for (int i = 0; i < T.Count; i++)
        {
            long exponent = ((long*)&exponents)[i] - (1023L * count);
            sums.LogDeterminant[_lane + i] = Math.Log(((double*)&mantissa)[i]) + (exponent / LaneMath.Log2E);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(in LaneChunk chunk, int point, T v, T f, T precision, T weight)
    {
        int place = (point * chunk.RowLength) + _lane;
        *(T*)(chunk.Innovations + place) = v;
        *(T*)(chunk.Variances + place) = f;
        _squares = T.Fma(v * precision, v, _squares);
        _sharpness = T.Fma(weight, weight, _sharpness);
        _least = T.Min(_least, f);
        T product = _mantissa * f;
        _exponents = T.AddExponent(_exponents, product);
        _mantissa = (product & T.Of(BitConverter.UInt64BitsToDouble((1UL << 52) - 1))) ^ T.Of(1);
    }

    /// <summary>Runs each band's indicator through the same step as the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void FilterMeans(T* innovations, int band, T amplitude, T v, T precision, T pull)
    {
        LaneBlock<T>* end = _blocks + ((_order + 1) >> 1);
        T* state = _meanStates;
        T* product = _meanProducts;
        for (int column = 0; column < _meanColumns; column++)
        {
            T* total = state++;
            T innovation = innovations[column] = T.Of(column == band ? 1 : 0) - (amplitude * *total);
            T weighted = innovation * precision;
            *product = T.Fma(weighted, v, *product);
            product++;
            for (int other = 0; other <= column; other++, product++)
                *product = T.Fma(weighted, innovations[other], *product);

            // A linear factor's S, DS and G1 are zero, so it needs no case of its own.
            T gain = innovation * pull;
            T mean = T.Of(0);
            for (LaneBlock<T>* row = _blocks; row < end; row++, state += 2)
            {
                T x0 = state[0];
                T x1 = state[1];
                T c = row->C;
                mean += state[0] = T.Fma(row->G0, gain, T.Fma(c, x0, row->S * x1));
                state[1] = T.Fma(row->G1, gain, T.Fma(row->DS, x0, c * x1));
            }

            *total = mean;
        }
    }
}
