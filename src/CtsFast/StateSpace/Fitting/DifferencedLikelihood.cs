using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>What one pass says of one set of parameters.</summary>
/// <param name="Value">The negative log-likelihood, less constants; NaN where there is none.</param>
/// <param name="Scale">σ² at its estimate; 1 for a model without one.</param>
/// <param name="Likelihood">The sums.</param>
internal readonly record struct Evaluation(double Value, double Scale, KalmanLikelihood Likelihood);

/// <summary>
/// The exact likelihood of a regression with the errors of a <see cref="DifferencedModel"/>, one set of parameters to a lane. A
/// set holds the model's parameters, and then a coefficient for each regressor. The last few coefficients are found by least
/// squares.
/// </summary>
internal sealed unsafe class DifferencedLikelihood(DifferencedModel model, DifferencedSeries series)
{
    public DifferencedModel Model => model;

    public DifferencedSeries Series => series;

    public int Regressors => series.Columns.Length - 1;

    /// <summary>The number of points that enter.</summary>
    public int Count => series.Counted.Length;

    /// <summary>A typical variance of the innovations, which keeps the value near 0 whatever the units.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>Evaluates one set, and fills in its coefficients from the first that is not given.</summary>
    /// <param name="set">The parameters.</param>
    /// <param name="given">How many of the coefficients are given.</param>
    /// <param name="residuals">Room for v/√F of the points that count; or empty.</param>
    /// <param name="triangle">
    /// Room for the regressors' XᵀWX = UᵀDU, with D on the diagonal of the unit upper triangular U; or empty.
    /// </param>
    public Evaluation Evaluate(double[] set, int given, Span<double> residuals = default, Span<double> triangle = default)
    {
        var job = new SingleSet(this, set, given, residuals, triangle);
        LaneDispatch.Run(ref job);
        return job.Result;
    }

    /// <summary>
    /// Evaluates up to a vector of sets. It leaves the innovations and their inverse variances in the workspace.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(
        ReadOnlySpan<double[]> sets,
        int given,
        Span<Evaluation> results,
        T* innovations,
        T* weights,
        T* triangle,
        Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        var mark = workspace.Mark;
        var (n, k) = (Count, Regressors);
        T* columns = k == 0 ? innovations : workspace.Take<T>((k + 1) * n);
        if (series.FillsGaps)
            ArmaLanes<T>.Run(model, series, sets, columns, weights, workspace);
        else
            Filter(sets, (double*)columns, (double*)weights, T.Count, workspace);
        if (k > 0)
            Regress(sets, given, columns, weights, innovations, triangle, workspace);

        // The logarithm is taken of a running product, whenever that nears the end of the range.
        Span<double> logs = stackalloc double[T.Count];
        T squares = default, product = T.Of(1), least = T.Of(double.MaxValue), most = default;
        T unit = T.Of(model.HasScale ? 1 : Unit);
        for (int t = 0; t < n; t++)
        {
            T weight = weights[t];
            squares = T.Fma(weight * innovations[t], innovations[t], squares);
            product *= weight * unit;
            least = T.IfLess(weight, least, weight, least);
            most = T.IfLess(most, weight, weight, most);
            if ((t & 3) == 3 && T.AnyLess(product * T.Of(1e200), T.Of(1e100) + (product * product * T.Of(1e100))))
                product = TakeLogs(product, logs);
        }

        ReadOnlySpan<T> totals = [squares, product, least, most];
        ReadOnlySpan<double> sums = MemoryMarshal.Cast<T, double>(totals);
        for (int lane = 0; lane < sets.Length; lane++)
        {
            double sum = sums[lane], logVariances = -logs[lane] - Math.Log(sums[T.Count + lane]);

            // No prediction beats the variance of the noise: one that does has lost its digits.
            bool isSound = sums[(2 * T.Count) + lane] > 0 && (!model.HasScale || sums[(3 * T.Count) + lane] < 1.01);
            double value = 0.5 * (logVariances + (model.HasScale ? n * Math.Log(sum / (n * Unit)) : sum - n));
            results[lane] = new Evaluation(
                isSound ? value : double.NaN,
                model.HasScale ? sum / n : 1,
                new KalmanLikelihood(n, sum, logVariances + (model.HasScale ? 0 : n * Math.Log(Unit))));
        }

        workspace.Mark = mark;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T TakeLogs<T>(T product, Span<double> logs)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref double own = ref ((double*)&product)[lane];
            if (own * 1e200 < 1e100 + (own * own * 1e100))
                (logs[lane], own) = (logs[lane] + Math.Log(own), 1);
        }

        return product;
    }

    /// <summary>Takes the regressors out of the values, by weighted Gram-Schmidt, and writes their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regress<T>(
        ReadOnlySpan<double[]> sets, int given, T* columns, T* weights, T* residuals, T* triangle, Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        var (n, k) = (Count, Regressors);
        T* y = columns + ((nint)k * n), beta = workspace.TakeZeros<T>(k);
        triangle = triangle == null ? workspace.Take<T>(k * k) : triangle;
        for (int j = 0; j < k; j++)
        {
            T* x = columns + ((nint)j * n);
            for (int lane = 0; j < given && lane < sets.Length; lane++)
                ((double*)(beta + j))[lane] = sets[lane][model.Count + j];
            for (int l = j < given ? k : j; l <= k; l++)
            {
                T* other = columns + ((nint)l * n);
                T sum = default;
                for (int t = 0; t < n; t++)
                    sum = T.Fma(weights[t] * x[t], other[t], sum);
                T slope = j < given ? beta[j] : l == j ? sum : sum / triangle[j * (k + 1)];
                *(l < k ? triangle + (j * k) + l : beta + j) = slope;
                for (int t = 0; l > j && t < n; t++)
                    other[t] -= slope * x[t];
            }
        }

        for (int j = k - 1; j >= given; j--)
        {
            for (int l = j + 1; l < k; l++)
                beta[j] -= triangle[(j * k) + l] * beta[l];
            for (int lane = 0; lane < sets.Length; lane++)
                sets[lane][model.Count + j] = ((double*)(beta + j))[lane];
        }

        for (int t = 0; t < n; t++)
            residuals[t] = y[t];
    }

    /// <summary>The way for many gaps: each lane and each column in turn, through the Kalman filter.</summary>
    private void Filter(ReadOnlySpan<double[]> sets, double* columns, double* weights, int lanes, Workspace workspace)
    {
        var trace = new FilterTrace
        {
            Predictions = workspace.TakeSpan<double>(series.Length),
            Variances = workspace.TakeSpan<double>(series.Length),
        };
        for (int lane = 0; lane < lanes; lane++)
        {
            StateSpaceModel? built = lane < sets.Length ? model.Build(sets[lane]) : null;
            for (int j = 0; j < series.Columns.Length; j++)
            {
                double[] column = series.Columns[j];
                try
                {
                    if (built is not null)
                        Kalman.Trace(built, column, 0, trace);
                }
                catch (ComputationException)
                {
                    built = null;
                }

                for (int i = 0; i < Count; i++)
                {
                    int t = series.Counted[i];
                    columns[((((nint)j * Count) + i) * lanes) + lane] = column[t] - trace.Predictions[t];
                    weights[((nint)i * lanes) + lane] = built is null ? double.NaN : 1 / trace.Variances[t];
                }
            }
        }
    }

    private ref struct SingleSet(
        DifferencedLikelihood likelihood, double[] set, int given, Span<double> residuals, Span<double> triangle) : ILaneJob
    {
        private readonly Span<double> _residuals = residuals, _triangle = triangle;

        public Evaluation Result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var workspace = Workspace.Rent();
            T* innovations = workspace.Take<T>(likelihood.Count), weights = workspace.Take<T>(likelihood.Count);
            T* factor = workspace.TakeZeros<T>(likelihood.Regressors * likelihood.Regressors);
            Evaluation result = default;
            likelihood.Evaluate([set], given, new Span<Evaluation>(ref result), innovations, weights, factor, workspace);
            Result = result;
            for (int t = 0; t < _residuals.Length; t++)
                _residuals[t] = *(double*)(innovations + t) * Math.Sqrt(*(double*)(weights + t));
            for (int i = 0; i < _triangle.Length; i++)
                _triangle[i] = *(double*)(factor + i);
        }
    }
}
