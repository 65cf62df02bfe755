using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>Where a smoother's results go. An empty span skips that result.</summary>
internal ref struct SmootherTrace
{
    /// <summary>Za, points × outputs.</summary>
    public Span<double> Signal, SignalVariances;

    /// <summary>Points × states.</summary>
    public Span<double> Means, Variances;

    /// <summary>Points × states × states.</summary>
    public Span<double> Covariances;
}

/// <summary>
/// The smoother for a <see cref="WideStart"/>, and for results too large to keep whole covariances for. It keeps the filter's
/// state at the start of each segment, and filters the segment again on the way back. Given δ, a row c of the filtered state has
/// the smoothed moments c·x + cPr and cPc − cPNPc. Each column of A is smoothed as x is, and then adds its share of δ.
/// </summary>
internal sealed class SegmentSmoother
{
    /// <summary>A segment may be longer than the root of the series, while it holds no more numbers than this.</summary>
    private const int SmallSegment = 1 << 20;

    private readonly StateSpaceModel _model;
    private readonly GeneralFilter _filter;
    private readonly SparseTransition _back;
    private readonly StartRegression _start;

    // The rows are those of Z, and then perhaps the states. The columns are those of A, and then x.
    private readonly int _n, _outputs, _rows, _columns;
    private readonly double[] _scores, _information, _product, _scratch;

    private SegmentSmoother(StateSpaceModel model, int nit, bool wantsStates)
    {
        (_model, _n, _outputs) = (model, model.StateCount, model.OutputCount);
        (_filter, _back) = (new GeneralFilter(model), new SparseTransition(model.Transition, transposed: true));
        _filter.Reset(nit, nit > 0 ? null : model.WideStartAt(nit));
        (_rows, _columns, _start) = (_outputs + (wantsStates ? _n : 0), _filter.Width + 1, new StartRegression(_filter.Width));
        (_scores, _information) = (new double[_n * _columns], new double[_n * _n]);
        (_product, _scratch) = (new double[_rows * _n], new double[(_n + _outputs) * (_n + 1)]);
    }

    /// <summary>What is kept of a step: each row's [cA, c·x] and cP, then each output's [−BA, e], B and W.</summary>
    private int FrameLength => (_rows * (_columns + _n)) + (_outputs * (_columns + (2 * _n)));

    public static void Run(
        StateSpaceModel model, ReadOnlySpan<double> values, int nit, SmootherTrace trace, CancellationToken cancellation) =>
        new SegmentSmoother(model, nit, !trace.Means.IsEmpty).Smooth(values, trace, cancellation);

    /// <summary>C += A·B, four rows and eight columns at a time, so that the sums stay in registers.</summary>
    private static void AddProduct(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int rows, int inner, int columns)
    {
        var (wholeRows, wholeColumns) = (rows & -4, columns & -8);
        ref double source = ref MemoryMarshal.GetReference(b[..(inner * columns)]);
        for (int j = 0; j < wholeColumns; j += 8)
        {
            for (int i = 0; i < wholeRows; i += 4)
            {
                Vector256<double> c0 = default, d0 = default, c1 = default, d1 = default;
                Vector256<double> c2 = default, d2 = default, c3 = default, d3 = default;
                for (int k = 0, at = i * inner; k < inner; k++, at++)
                {
                    Vector256<double> left = Vector256.LoadUnsafe(ref source, (nuint)((k * columns) + j));
                    Vector256<double> right = Vector256.LoadUnsafe(ref source, (nuint)((k * columns) + j + 4));
                    var x = Vector256.Create(a[at]);
                    c0 = Fused.MultiplyAdd(x, left, c0);
                    d0 = Fused.MultiplyAdd(x, right, d0);
                    x = Vector256.Create(a[at + inner]);
                    c1 = Fused.MultiplyAdd(x, left, c1);
                    d1 = Fused.MultiplyAdd(x, right, d1);
                    x = Vector256.Create(a[at + (2 * inner)]);
                    c2 = Fused.MultiplyAdd(x, left, c2);
                    d2 = Fused.MultiplyAdd(x, right, d2);
                    x = Vector256.Create(a[at + (3 * inner)]);
                    c3 = Fused.MultiplyAdd(x, left, c3);
                    d3 = Fused.MultiplyAdd(x, right, d3);
                }

                ReadOnlySpan<Vector256<double>> sums = [c0, d0, c1, d1, c2, d2, c3, d3];
                for (int k = 0; k < 8; k++)
                    MemoryMarshal.Cast<double, Vector256<double>>(c[(((i + (k / 2)) * columns) + j)..])[k % 2] += sums[k];
            }
        }

        for (int i = 0; i < rows; i++)
        {
            int first = i < wholeRows ? wholeColumns : 0;
            for (int k = 0; k < inner && first < columns; k++)
                Dense.AddScaled(
                    c.Slice((i * columns) + first, columns - first), a[(i * inner) + k], b[((k * columns) + first)..]);
        }
    }

    private void Smooth(ReadOnlySpan<double> values, SmootherTrace trace, CancellationToken cancellation)
    {
        int points = values.Length / _outputs;
        int balanced = (int)Math.Sqrt((double)points * _filter.SavedLength / FrameLength);
        int length = Math.Clamp(Math.Max(balanced, SmallSegment / FrameLength), 1, Math.Max(1, points));
        var saved = new Stack<double[]>();
        for (int t = 0; t < points; t++)
        {
            if (t % length == 0)
            {
                saved.Push(new double[_filter.SavedLength]);
                _filter.Save(saved.Peek());
            }

            Step(t, values, cancellation);
        }

        _filter.Regression.Numbers.CopyTo(_start.Numbers, 0);
        double[] frames = Kalman.Room(length, FrameLength);
        var entered = new int[length];
        while (saved.TryPop(out double[]? state))
        {
            var (first, end) = (saved.Count * length, Math.Min(points, (saved.Count + 1) * length));
            _filter.Restore(state);
            for (int t = first; t < end; t++)
            {
                Step(t, values, cancellation, decorrelates: t == first);
                entered[t - first] = Record(t, frames.AsSpan((t - first) * FrameLength, FrameLength));
            }

            for (int t = end - 1; t >= first; t--)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<double> frame = frames.AsSpan((t - first) * FrameLength, FrameLength);
                Emit(t, frame, trace);
                Absorb(frame[(_rows * (_columns + _n))..], entered[t - first]);
                _back.MoveTo(t);
                _back.Apply(_scores, _columns, _scratch);
                _back.Sandwich(_information, default, _scratch);
            }
        }
    }

    private void Step(int step, ReadOnlySpan<double> values, CancellationToken cancellation, bool decorrelates = false)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int i = 0; decorrelates && i < _n; i++)
            _start.Decorrelate(_filter.Loadings.Slice(i * _filter.Width, _filter.Width));
        _filter.Advance(step);
        if (!_filter.Observe(step, values.Slice(step * _outputs, _outputs)))
            throw _filter.Fault(step, values);
    }

    private int Record(int step, Span<double> frame)
    {
        int width = _columns - 1;
        Span<double> covariances = frame[(_rows * _columns)..], update = covariances[(_rows * _n)..];
        for (int i = 0; i < _outputs; i++)
        {
            ReadOnlySpan<double> row = _model.Design.At(step).Slice(i * _n, _n);
            Dense.Multiply(row, _filter.Loadings, frame[(i * _columns)..], 1, _n, width);
            frame[(i * _columns) + width] = Dense.Dot(row, _filter.Mean);
            Dense.Multiply(row, _filter.Covariance, covariances[(i * _n)..], 1, _n, _n);
        }

        for (int i = 0; i < _rows - _outputs; i++)
        {
            _filter.Loadings.Slice(i * width, width).CopyTo(frame[((_outputs + i) * _columns)..]);
            frame[((_outputs + i) * _columns) + width] = _filter.Mean[i];
            _filter.Covariance.AsSpan(i * _n, _n).CopyTo(covariances[((_outputs + i) * _n)..]);
        }

        for (int k = 0; k < _filter.Update.Count; k++)
        {
            for (int j = 0; j < width; j++)
                update[(k * _columns) + j] = -_filter.WhitenedLoadings[(k * width) + j];
            update[(k * _columns) + width] = _filter.Update.Whitened[k];
        }

        _filter.Update.Design.CopyTo(update[(_outputs * _columns)..]);
        _filter.Update.Gains.CopyTo(update[(_outputs * (_columns + _n))..]);
        return _filter.Update.Count;
    }

    private void Emit(int step, Span<double> frame, SmootherTrace trace)
    {
        ReadOnlySpan<double> covariances = frame.Slice(_rows * _columns, _rows * _n);
        AddProduct(covariances, _scores, frame, _rows, _n, _columns);
        Array.Clear(_product);
        AddProduct(covariances, _information, _product, _rows, _n, _n);
        for (int i = trace.Signal.IsEmpty ? _outputs : 0; i < _rows; i++)
        {
            ReadOnlySpan<double> row = frame.Slice(i * _columns, _columns), own = covariances.Slice(i * _n, _n);
            int state = i - _outputs;
            double filtered = state < 0 ? Dense.Dot(own, _model.Design.At(step)[(i * _n)..]) : own[state];
            double mean = row[^1] + Dense.Dot(_start.Means, row);
            double variance = Math.Max(0, filtered - Dense.Dot(own, _product.AsSpan(i * _n))) + _start.Covariance(row, row);
            if (state < 0)
            {
                (trace.Signal[(step * _outputs) + i], trace.SignalVariances[(step * _outputs) + i]) = (mean, variance);
                continue;
            }

            trace.Means[(step * _n) + state] = mean;
            if (!trace.Variances.IsEmpty)
                trace.Variances[(step * _n) + state] = variance;
            for (int j = 0; !trace.Covariances.IsEmpty && j <= state; j++)
            {
                Span<double> matrix = trace.Covariances[(step * _n * _n)..];
                matrix[(state * _n) + j] = matrix[(j * _n) + state] = j == state
                    ? variance
                    : own[j] - Dense.Dot(own, _product.AsSpan((_outputs + j) * _n))
                        + _start.Covariance(row, frame[((_outputs + j) * _columns)..]);
            }
        }
    }

    /// <summary>r += Bᵀ(e − Wr) for each column, and N −= BᵀU + UᵀB for U = WN − ½(WNWᵀ + I)B.</summary>
    private void Absorb(Span<double> update, int count)
    {
        ReadOnlySpan<double> design = update[(_outputs * _columns)..], gains = update[(_outputs * (_columns + _n))..];
        Dense.Multiply(gains, _scores, _scratch, count, _n, _columns);
        Dense.AddScaled(update[..(count * _columns)], -1, _scratch);
        Dense.Multiply(gains, _information, _product, count, _n, _n);
        for (int k = 0; k < count; k++)
        {
            Span<double> u = _scratch.AsSpan(0, _n), own = _product.AsSpan(k * _n, _n);
            ReadOnlySpan<double> b = design.Slice(k * _n, _n);
            own.CopyTo(u);
            for (int l = 0; l < count; l++)
                Dense.AddScaled(u, -0.5 * (Dense.Dot(own, gains[(l * _n)..]) + (l == k ? 1 : 0)), design[(l * _n)..]);
            for (int i = 0; i < _n; i++)
            {
                Dense.AddScaled(_information.AsSpan(i * _n, _n), -u[i], b);
                if (b[i] == 0)
                    continue;
                Dense.AddScaled(_information.AsSpan(i * _n, _n), -b[i], u);
                Dense.AddScaled(_scores.AsSpan(i * _columns, _columns), b[i], update[(k * _columns)..]);
            }
        }
    }
}
