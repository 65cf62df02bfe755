using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The filter of one vector of models, from its start to its sums. The first band's amplitude goes into k₀. Another band's
/// points are divided by the ratio ρ of its amplitude to the first's, so that the steps know no bands.
/// </summary>
internal unsafe struct LaneFilter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A noise variance that swallows any other, 2²⁰⁰: a point with it adds exactly that to ∏F, and no more.</summary>
    private const double PaddingNoise = 1.6069380442589903e60;

    private LaneModels _models;
    private int _lane;

    /// <summary>The size of the terms that cancel in hᵀu.</summary>
    private T _magnitude;

    public LaneFactor<T>* Factors { get; private set; }

    public LaneTotals<T>* Totals { get; private set; }

    public void* State { get; private set; }

    public readonly int Blocks => Factor.CountFor(_models.Order);

    public readonly int StateBytes => StateLayout<T>.Bytes(Blocks);

    public readonly T InverseUnit => T.Of(1) / Row(_models.Unit);

    /// <summary>Each lane's number of points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T CountsOf(ReadOnlySpan<TimeSeries> series)
    {
        T counts = default;
        for (int lane = 0; lane < T.Count; lane++)
            ((double*)&counts)[lane] = series[Math.Min(lane, series.Length - 1)].Count;
        return counts;
    }

    /// <summary>Starts at the stationary distribution of the vector of models that begins at a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Start(in LaneModels models, int lane, Workspace workspace)
    {
        (_models, _lane) = (models, lane);
        Totals = (LaneTotals<T>*)workspace.TakeZeros<byte>(sizeof(LaneTotals<T>) + (Blocks * sizeof(LaneFactor<T>)) + StateBytes);
        Factors = (LaneFactor<T>*)(Totals + 1);
        State = Factors + Blocks;
        (Totals->Least, Totals->Mantissa) = (T.Of(double.MaxValue), T.Of(1));

        T* ar = (T*)(models.Ar + lane);
        int row = models.Stride / T.Count;
        T amplitude = Row(models.Amplitude), variance = default, weights = default;
        new LaneResidues<T>(ar, row, models).Fill(Factors, amplitude * amplitude);
        var state = new StateLayout<T>(State, Blocks);
        for (int i = 0; i < Blocks; i++, ar += 3 * row)
        {
            variance += state.Blocks[i].U0 = Factors[i].K0;
            state.Blocks[i].U1 = Factors[i].K1;

            // S(τ) is at most 1 for split roots, and otherwise about 1/|root|.
            T size = T.IfLess(ar[row], ar[0], T.Of(1), T.Sqrt(T.Fma(ar[0], ar[0], T.Abs(ar[2 * row]))));
            weights += T.Abs(Factors[i].K0) + (T.Abs(Factors[i].K1) / size);
        }

        (state.Head->Variance, _magnitude) = (variance, weights / variance * weights);
    }

    /// <summary>1/ρ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Shrink(int band) => Row(_models.Amplitude) / Row(_models.Amplitude, band);

    /// <summary>Writes y and R for some points of one series, or of one for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Load(ReadOnlySpan<TimeSeries> series, int start, int length, T* inputs)
    {
        if (series.Length > 1)
        {
            Gather(series, start, length, inputs);
            return;
        }

        T offset = Row(_models.Offset), inverseUnit = InverseUnit, noise = NoiseOf(0);
        ReadOnlySpan<double> values = series[0].Values.AsSpan(start, length);
        ReadOnlySpan<double> errors = series[0].Errors.IsEmpty ? [] : series[0].Errors.AsSpan(start, length);
        for (int i = 0; i < values.Length; i++)
        {
            T error = i < errors.Length ? T.Of(errors[i]) * inverseUnit : default;
            inputs[2 * i] = (T.Of(values[i]) - offset) * inverseUnit;
            inputs[(2 * i) + 1] = T.Fma(error, error, noise);
        }

        for (int i = 0; _models.Bands > 1 && i < values.Length; i++)
        {
            int band = series[0].BandIndices[start + i];
            T shrink = Shrink(band), error = i < errors.Length ? T.Of(errors[i]) * inverseUnit : default;
            inputs[2 * i] = (T.Of(values[i]) - Row(_models.Offset, band)) * inverseUnit * shrink;
            inputs[(2 * i) + 1] = T.Fma(error, error, NoiseOf(band)) * (shrink * shrink);
        }

        if (_models.Columns > 0)
            SubtractColumns(series[0], start, length, inputs);
    }

    /// <summary>
    /// Hands over the totals, after some steps of which each lane's own count were points and the rest padding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Finish(ReadOnlySpan<TimeSeries> series, int steps, in LaneSums sums)
    {
        // Each step adds the exponent's bias of 1023, and each of padding 200 more.
        T counts = CountsOf(series);
        T bias = T.Of(1223.0 * steps) - (counts * T.Of(200));
        double* logDeterminant = sums.LogDeterminant + _lane;
        for (int i = 0; i < T.Count; i++)
        {
            double exponent = ((long*)&Totals->Exponents)[i] - ((double*)&bias)[i];
            logDeterminant[i] = Math.Log(((double*)&Totals->Mantissa)[i]) + (exponent * (1 / LaneMath.Log2E));
        }

        Unsafe.As<double, T>(ref sums.Product(_lane, 0, 0)) = Totals->Squares;
        if (sums.HasOnlyOnes)
        {
            Unsafe.As<double, T>(ref sums.Product(_lane, 1, 0)) = Totals->OnesProducts;
            Unsafe.As<double, T>(ref sums.Product(_lane, 1, 1)) = Totals->OnesSquares;
        }

        // The root mean square of 1/F is about that of its geometric mean and of its one largest term.
        T least = Totals->Least;
        T logShare = *(T*)logDeterminant * T.Of(LaneMath.Log2E) / counts;
        T typical = LaneMath.Exp2(T.Of(0) - T.Abs(logShare));
        T precision = T.IfLess(logShare, T.Of(0), T.Of(1) / typical, typical) + (T.Of(1) / (T.Sqrt(counts) * least));
        T rounding = _magnitude * precision * T.Of(LaneSums.Epsilon);
        *(T*)(sums.Rounding + _lane) = T.IfLess(T.Of(0), T.Min(least, _magnitude), rounding, T.Of(double.PositiveInfinity));

        for (int band = 1; band < _models.Bands; band++)
        {
            T shrink = Shrink(band);
            int points = series[0].BandIndices.AsSpan().Count(band);
            for (int i = 0; i < T.Count; i++)
                logDeterminant[i] -= 2 * points * Math.Log(((double*)&shrink)[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void SubtractColumns(TimeSeries series, int start, int length, T* inputs)
    {
        for (int column = 0; column < _models.Columns; column++)
        {
            T factor = (T.Of(0) - Row(_models.Offset, _models.Bands + column)) * InverseUnit;
            ReadOnlySpan<double> entries = series.Column(column).Slice(start, length);
            for (int i = 0; _models.Bands == 1 && i < entries.Length; i++)
                inputs[2 * i] = T.Fma(factor, T.Of(entries[i]), inputs[2 * i]);
            for (int i = 0; _models.Bands > 1 && i < entries.Length; i++)
                inputs[2 * i] = T.Fma(factor * Shrink(series.BandIndices[start + i]), T.Of(entries[i]), inputs[2 * i]);
        }
    }

    /// <summary>
    /// Each lane has a series of its own, of one band. One that has ended goes on with points that say nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void Gather(ReadOnlySpan<TimeSeries> series, int start, int length, T* inputs)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            TimeSeries own = series[Math.Min(lane, series.Length - 1)];
            ReadOnlySpan<double> values = own.Values.AsSpan(), errors = own.Errors.AsSpan();
            double* place = (double*)inputs + lane;
            for (int i = start; i < start + length; i++, place += 2 * T.Count)
                (place[0], place[T.Count]) = ((uint)i < values.Length ? values[i] : 0, (uint)i < errors.Length ? errors[i] : 0);
        }

        T offset = Row(_models.Offset), inverseUnit = InverseUnit, noise = NoiseOf(0);
        T left = CountsOf(series) - T.Of(start);
        for (T* end = inputs + (2 * length); inputs < end; inputs += 2, left -= T.Of(1))
        {
            T error = inputs[1] * inverseUnit;
            inputs[0] = T.IfLess(default, left, (inputs[0] - offset) * inverseUnit, default);
            inputs[1] = T.IfLess(default, left, T.Fma(error, error, noise), T.Of(PaddingNoise));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T NoiseOf(int band) => Row(_models.Noise) + Row(_models.BandNoise, band);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Row(double* rows, int row = 0) => *(T*)(rows + (row * _models.Stride) + _lane);
}
