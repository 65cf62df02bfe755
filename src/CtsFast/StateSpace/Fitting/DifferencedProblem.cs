using System.Runtime.CompilerServices;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A <see cref="Regression"/> as a search sees it: the model's parameters, and then the coefficients that have bounds or a prior.
/// The gradient and the information are those of <see cref="InnovationProblem"/>, with a point and its steps side by side in the
/// lanes. A scheduler serves one such problem at a time.
/// </summary>
internal unsafe class DifferencedProblem(Regression regression, ParameterSpace space) : Problem(space)
{
    private const long SharesLanes = 1;
    private const double Step = 1e-6;

    public Regression Regression => regression;

    public override double Cost => (1 + (Space.FreeCount / 4)) * regression.Likelihood.Series.Cost;

    /// <summary>The values of the parameters at a point.</summary>
    public virtual double[] ValuesAt(ReadOnlySpan<double> point) => Space.ValuesAt(point);

    public override long Prepare(Trial trial) => trial.Wanted < Wanted.Gradient ? SharesLanes : Alone;

    public sealed override void Evaluate(ReadOnlySpan<Trial> trials)
    {
        var pass = new Pass(this, trials);
        LaneDispatch.Run(ref pass);
    }

    private double[] SetAt(ReadOnlySpan<double> point, int moved = 0, double step = 0)
    {
        Span<double> shifted = stackalloc double[point.Length];
        point.CopyTo(shifted);
        if (step != 0)
            shifted[moved] += step;
        return regression.SetOf(ValuesAt(shifted));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate<T>(double[][] sets, Evaluation[] results, T** innovations, T** weights, Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0, group = 0; first < sets.Length; first += T.Count, group++)
        {
            regression.Likelihood.Evaluate(
                sets.AsSpan(first, Math.Min(T.Count, sets.Length - first)),
                regression.Searched,
                results.AsSpan(first),
                innovations[group],
                weights[group],
                null,
                workspace);
        }
    }

    /// <summary>
    /// Answers a trial with its gradient and information. A step that finds no likelihood is taken the other way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate<T>(Trial trial, Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        int k = Space.FreeCount, n = regression.Likelihood.Count, count = 1 + (trial.Precise ? 2 * k : k);
        Span<int> free = stackalloc int[k];
        Span<double> steps = stackalloc double[k];
        for (int i = 0, j = 0; i < Space.Count; i++)
        {
            if (Space[i].IsFixed)
                continue;
            double size = Step * (trial.Precise ? 30 : 1) * Math.Max(1, 0.1 * Math.Abs(trial.Point[i]));
            double h = Math.Min(size, 0.5 * (Space.Upper[i] - Space.Lower[i]));
            (free[j], steps[j++]) = (i, trial.Point[i] + h > Space.Upper[i] ? -h : h);
        }

        int groups = (count + T.Count - 1) / T.Count;
        T** innovations = stackalloc T*[groups], weights = stackalloc T*[groups];
        for (int group = 0; group < groups; group++)
        {
            innovations[group] = workspace.Take<T>(n);
            weights[group] = workspace.Take<T>(n);
        }

        var (sets, results) = (new double[count][], new Evaluation[count]);
        for (int attempt = 0, failed = 1; attempt < 2 && failed > 0; attempt++)
        {
            for (int j = 0; j < count; j++)
                sets[j] = j == 0
                    ? SetAt(trial.Point)
                    : SetAt(trial.Point, free[(j - 1) % k], steps[(j - 1) % k] * (j > k ? -1 : 1));
            Evaluate(sets, results, innovations, weights, workspace);
            if (!double.IsFinite(trial.Value = results[0].Value))
                return;
            failed = 0;
            for (int j = 0; j < k; j++)
            {
                if (!double.IsFinite(results[j + 1].Value))
                    (steps[j], failed) = (-steps[j], failed + 1);
            }
        }

        double* products = Products(results, k, innovations, weights, workspace);
        int stride = ((k / T.Count) + 1) * T.Count;
        trial.Wanted = Wanted.Information;
        Array.Clear(trial.Gradient);
        Array.Clear(trial.Information);
        for (int j = 0; j < k; j++)
        {
            var (i, h) = (free[j], steps[j]);
            for (int l = 0; l <= j; l++)
            {
                trial.Information[(i * Space.Count) + free[l]] = trial.Information[(free[l] * Space.Count) + i] =
                    products[(j * stride) + l + 1] / (h * steps[l]);
            }

            // A one-sided difference is off by h/2 times the curvature, which the information nearly gives.
            double curvature = trial.Information[i * (Space.Count + 1)], back = trial.Point[i] - h;
            double behind = trial.Precise && back >= Space.Lower[i] && back <= Space.Upper[i]
                ? results[k + j + 1].Value
                : double.NaN;
            trial.Gradient[i] = double.IsFinite(behind)
                ? (results[j + 1].Value - behind) / (2 * h)
                : ((results[j + 1].Value - results[0].Value) / h) - (0.5 * h * curvature);
            if (!double.IsFinite(trial.Gradient[i] + curvature))
                trial.Value = double.PositiveInfinity;
        }
    }

    /// <summary>Σ(δvδv/F + δFδF/2F²) between each of the k steps and the lanes up to its own. It overwrites v and 1/F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double* Products<T>(Evaluation[] results, int k, T** innovations, T** weights, Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        int n = regression.Likelihood.Count, groups = (k / T.Count) + 1;
        T* ratios = workspace.TakeZeros<T>(groups), products = workspace.Take<T>(k * groups);
        double* precisions = workspace.Take<double>(n);
        for (int j = 0; j <= k; j++)
            ((double*)ratios)[j] = results[0].Scale / results[j].Scale;
        double inverseScale = 1 / results[0].Scale;
        for (int t = 0; t < n; t++)
        {
            double weight = *(double*)(weights[0] + t);
            T centre = T.Of(*(double*)(innovations[0] + t)), variance = T.Of(1 / weight);
            precisions[t] = weight * inverseScale;
            for (int group = 0; group < groups; group++)
            {
                innovations[group][t] -= centre;
                weights[group][t] = T.Of(1) - (weights[group][t] * variance * ratios[group]);
            }
        }

        for (int j = 1; j <= k; j++)
        {
            double* ofMean = (double*)innovations[j / T.Count] + (j % T.Count),
                ofVariance = (double*)weights[j / T.Count] + (j % T.Count);
            for (int group = 0; group <= j / T.Count; group++)
            {
                T* v = innovations[group], f = weights[group];
                T means = default, variances = default;
                for (nint t = 0; t < n; t++)
                {
                    means = T.Fma(T.Of(ofMean[t * T.Count] * precisions[t]), v[t], means);
                    variances = T.Fma(T.Of(ofVariance[t * T.Count]), f[t], variances);
                }

                products[((j - 1) * groups) + group] = T.Fma(T.Of(0.5), variances, means);
            }
        }

        return (double*)products;
    }

    private readonly ref struct Pass(DifferencedProblem problem, ReadOnlySpan<Trial> trials) : ILaneJob
    {
        private readonly ReadOnlySpan<Trial> _trials = trials;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var workspace = Workspace.Rent();
            if (_trials[0].Wanted >= Wanted.Gradient)
            {
                problem.Differentiate<T>(_trials[0], workspace);
                return;
            }

            var (sets, results) = (new double[_trials.Length][], new Evaluation[_trials.Length]);
            for (int i = 0; i < sets.Length; i++)
                sets[i] = problem.SetAt(_trials[i].Point);
            int n = problem.Regression.Likelihood.Count;
            T* innovations = workspace.Take<T>(n), weights = workspace.Take<T>(n);
            problem.Evaluate(sets, results, &innovations, &weights, workspace);
            for (int i = 0; i < sets.Length; i++)
                _trials[i].Value = results[i].Value;
        }
    }
}
