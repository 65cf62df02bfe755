using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>A <see cref="StateSpace.Regression"/> at its optimum: what the fits of ARIMA and structural models share.</summary>
internal sealed class RegressionEstimate
{
    private readonly double[] _set, _triangle;

    /// <param name="problem">What was searched.</param>
    /// <param name="searched">The values of its parameters.</param>
    /// <param name="scales">For each, a large move; 0 for one that stands on a bound, and so has no standard error.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RegressionEstimate(DifferencedProblem problem, double[] searched, double[] scales, CancellationToken cancellation)
    {
        Regression = problem.Regression;
        DifferencedLikelihood likelihood = Regression.Likelihood;
        var residuals = new double[likelihood.Count];
        (_set, _triangle) = (Regression.SetOf([.. searched]), new double[likelihood.Regressors * likelihood.Regressors]);
        Evaluation = likelihood.Evaluate(_set, Regression.Searched, residuals, _triangle);
        if (!double.IsFinite(Evaluation.Value))
            throw new ComputationException("The likelihood is not finite at the estimates. Use a smaller model.");

        Estimates = Regression.EstimatesOf(_set);
        Residuals = new double[Regression.Values.Length];
        Array.Fill(Residuals, double.NaN);
        for (int i = 0; i < residuals.Length; i++)
            Residuals[likelihood.Series.Counted[i]] = residuals[i];
        Covariance = new ParameterCovariance([.. Regression.Names], Measure(problem.Space, searched, scales, cancellation));
    }

    public Regression Regression { get; }

    public Evaluation Evaluation { get; }

    public double LogLikelihood =>
        Regression.Model.HasScale ? Evaluation.Likelihood.LogLikelihood : Evaluation.Likelihood.UnscaledLogLikelihood;

    /// <summary>For each of the regression's names.</summary>
    public double[] Estimates { get; }

    public ReadOnlySpan<double> Coefficients => Estimates.AsSpan(Regression.Model.Count);

    /// <summary>v/√F, with F in units of any σ²; NaN at points not in the likelihood.</summary>
    public double[] Residuals { get; }

    public ParameterCovariance Covariance { get; }

    public double[] StandardErrors => [.. Enumerable.Range(0, Estimates.Length).Select(i => Math.Sqrt(Covariance[i, i]))];

    /// <summary>Whether the Hessian is positive definite, and not nearly singular.</summary>
    public bool IsIdentified { get; private set; }

    /// <summary>The model of the errors, exactly diffuse, in units of any σ².</summary>
    public StateSpaceModel Model => field ??= Regression.Model.Build(Estimates)
        ?? throw new ComputationException("The estimates lie too near a unit root to forecast with. Add a difference.");

    /// <summary>The steps after the last point, given each regressor's values at them.</summary>
    public OutputEstimates Forecast(int steps, Func<int, int, double> regressorAt, CancellationToken cancellation)
    {
        int points = Regression.Values.Length;
        var (mean, variance) = (Kalman.Room((long)points + steps, 1), Kalman.Room((long)points + steps, 1));
        if (steps > 0)
        {
            var trace = new FilterTrace { Predictions = mean, Variances = variance, Cancellation = cancellation };
            Kalman.Trace(Model, Regression.Errors(Coefficients), 0, trace);
        }

        return InDataUnits(mean[points..], variance[points..], (j, t) => regressorAt(j, points + t));
    }

    /// <summary>The series given all its points, without observation noise.</summary>
    public OutputEstimates SmoothSignal(CancellationToken cancellation)
    {
        var (_, mean, variance) = Kalman.SmoothSignal(Model, Regression.Errors(Coefficients), cancellation);
        return InDataUnits(mean, variance, (j, t) => Regression.Regressors[j].Values[t]);
    }

    /// <summary>Refuses a forecast that goes past the end of some regressors.</summary>
    public void CheckSteps(int steps, IReadOnlyList<Regressor> regressors)
    {
        SeriesFaults.CheckSteps(steps);
        foreach (Regressor regressor in regressors)
        {
            if (regressor.Values.Length - Regression.Values.Length is var ahead && ahead < steps)
            {
                throw InvalidInputException.About(
                    "steps",
                    $"The regressor '{regressor.Name}' is known for {Wording.Count(ahead, "step")} after the last value, and the "
                    + $"forecast has {steps}.",
                    "Give its value at each step, in rows with no value of the series, or forecast fewer steps.");
            }
        }
    }

    private OutputEstimates InDataUnits(double[] mean, double[] variance, Func<int, int, double> regressorAt)
    {
        for (int j = 0; j < Coefficients.Length; j++)
        {
            for (int t = 0; t < mean.Length; t++)
                mean[t] += Coefficients[j] * regressorAt(j, t);
        }

        Dense.Scale(variance, Evaluation.Scale);
        return new OutputEstimates(mean, variance);
    }

    /// <summary>
    /// The inverse Hessian by all estimates. With C that of the profile over the searched ones, and J the slopes of all estimates
    /// by those, it is JCJᵀ, plus σ²(XᵀWX)⁻¹ for the coefficients that come from least squares.
    /// </summary>
    private double[] Measure(ParameterSpace space, double[] searched, double[] scales, CancellationToken cancellation)
    {
        int[] free = [.. Enumerable.Range(0, space.Count).Where(i => !space[i].IsFixed && scales[i] > 0)];
        int n = Estimates.Length, k = free.Length;
        double[] last = _set;
        double Objective(ReadOnlySpan<double> moved)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] values = [.. searched];
            double priors = 0;
            for (int j = 0; j < k; j++)
            {
                values[free[j]] = moved[j];
                priors += space[free[j]].Prior is { } prior ? 0.5 * Math.Pow(prior.Standardize(moved[j]).Z, 2) : 0;
            }

            return priors + Regression.Likelihood.Evaluate(last = Regression.SetOf(values), Regression.Searched).Value;
        }

        double[] point = Array.ConvertAll(free, i => searched[i]);
        Covariance? inverse = Estimation.Covariance.FromHessian(
            NumericalHessian.Compute(Objective, point, Array.ConvertAll(free, i => scales[i])), k);
        IsIdentified = inverse is { Inflation: < 1e6 };
        var (slopes, covariance) = (new double[n * k], new double[n * n]);
        for (int j = 0; inverse is not null && j < k; j++)
        {
            slopes[(PlaceOf(free[j]) * k) + j] = 1;
            if (_set.Length == searched.Length)
                continue;
            double h = 1e-4 * Math.Min(scales[free[j]], Math.Sqrt(inverse.Matrix[j * (k + 1)]));
            point[j] += h;
            if (!double.IsFinite(Objective(point)))
            {
                point[j] += 2 * (h = -h);
                Objective(point);
            }

            for (int i = searched.Length; i < last.Length; i++)
                slopes[(PlaceOf(i) * k) + j] = (last[i] - _set[i]) / h;
            point[j] = searched[free[j]];
        }

        if (inverse is not null && k > 0)
            Dense.Sandwich(slopes, inverse.Matrix, covariance, n, k);
        AddLeastSquares(covariance);
        for (int i = 0; i < space.Count; i++)
        {
            if (!space[i].IsFixed && (inverse is null || scales[i] == 0))
                covariance[PlaceOf(i) * (n + 1)] = double.NaN;
        }

        return covariance;
    }

    /// <summary>σ²U⁻¹D⁻¹U⁻ᵀ, a column of U⁻¹ at a time.</summary>
    private void AddLeastSquares(double[] covariance)
    {
        int k = Regression.Order.Length, first = Regression.Searched, own = Regression.Model.Count;
        var column = new double[k];
        for (int l = first; l < k; l++)
        {
            for (int j = l; j >= first; j--)
                column[j] = j == l ? 1 : -Dense.Dot(_triangle.AsSpan((j * k) + j + 1, l - j), column.AsSpan(j + 1));
            double variance = Evaluation.Scale / _triangle[l * (k + 1)];
            for (int i = first; i <= l; i++)
            {
                for (int j = first; j <= l; j++)
                    covariance[(PlaceOf(own + i) * Estimates.Length) + PlaceOf(own + j)] += variance * (column[i] * column[j]);
            }
        }
    }

    /// <summary>Where an entry of a set stands among the names.</summary>
    private int PlaceOf(int entry) =>
        Regression.Model.Count is var own && entry < own ? entry : own + Regression.Order[entry - own];
}
