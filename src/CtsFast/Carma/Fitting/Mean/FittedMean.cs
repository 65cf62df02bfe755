using CtsFast.Estimation;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>Takes a series to the columns that a search filters, and a search's coefficients back to a model's own.</summary>
internal static class FittedMean
{
    /// <summary>The terms that some options ask of a series; null if it is to be fitted as it is.</summary>
    public static MeanTerms? TermsOf(TimeSeries series, FitOptions options) =>
        options is { Trend: 0, Cycles.Count: 0, Transform: null } && series.Regressors.IsEmpty
            ? null
            : new MeanTerms(series.Times[0], options.Trend, series.Regressors.Select(each => each.Name), options.Cycles);

    public static TimeSeries Prepare(TimeSeries series, MeanTerms terms, FitOptions options)
    {
        bool isHeld = options.Mean == MeanMode.None
            || options.Rules.Any(rule => rule.Name.StartsWith("mean", StringComparison.Ordinal));
        return Design.Prepare(series, terms, options.Transform, centred: !isHeld);
    }

    /// <summary>
    /// A fit's problem with another mean or transform, on its own series unless one with the same times is given.
    /// </summary>
    /// <exception cref="InvalidInputException">The terms are collinear, or leave nothing to fit.</exception>
    public static ProcessProblem ProblemWith(ProcessTrial near, FitOptions options, TimeSeries? series = null)
    {
        FitSetup old = near.Setup;
        series ??= old.Data;
        series = TermsOf(series, options) is { } terms ? Prepare(series, terms, options) : series;
        var setup = new FitSetup(series, options, old.Rate, old.Cancellation, keepsLevel: !old.Concentrated);
        if (old.Lags.Length > 0)
            setup = setup.Shifted(series.Shifted(old.Lags), old.Lags, old.FreeLags);
        return setup.ProblemOf(near.Problem.Coordinates);
    }

    /// <summary>One climb in that problem from the fit's point, which is relative to the spread of each series.</summary>
    public static async Job<ProcessTrial> Refit(
        ProcessTrial near, FitOptions options, Scheduler scheduler, TimeSeries? series = null) =>
        ProcessTrial.Of(await ProblemWith(near, options, series).Climb(near.Point, null, 0).Run(scheduler));

    /// <summary>Completes the model of a trial's process with its means, terms and transform.</summary>
    public static ProcessModel AddTo(ProcessModel process, ProcessTrial trial)
    {
        if (trial.Setup.Series.Design is not { } design)
            return process;
        double[] estimates = design.Estimates(trial.Means);
        return process.WithMeans(estimates).WithTransform(design.Transform)
            .WithRegression(new Regression(design.Terms, estimates.AsSpan(trial.Setup.Bands)));
    }

    /// <summary>The same model with the errors of its coefficients, given its process, for predictions to allow for.</summary>
    public static ProcessModel WithErrors(ProcessModel model, ProcessTrial trial)
    {
        FitSetup setup = trial.Setup;
        int size = setup.MeanColumns;
        if (model.Regression is not { } regression || FactoredInformation(trial) is not { } factor)
            return model;

        // With the information L·Lᵀ, the columns of L⁻ᵀ are independent errors.
        var errors = new double[size][];
        for (int i = 0; i < size; i++)
        {
            var error = new double[size];
            error[i] = setup.Unit;
            Cholesky.Backward(factor, error);
            errors[i] = ChangeOf(setup, error);
        }

        return model.WithRegression(new Regression(regression.Terms, regression.Coefficients.AsSpan()) { Errors = errors });
    }

    /// <summary>The Cholesky factor of the mean columns' information; null if it has none.</summary>
    public static double[]? FactoredInformation(ProcessTrial trial)
    {
        double[] factor = [.. trial.MeanInformation!];
        return Cholesky.Factor(factor, trial.Setup.MeanColumns) ? factor : null;
    }

    /// <summary>The change in a model's means and coefficients, for one in the coefficients of the mean columns.</summary>
    public static double[] ChangeOf(FitSetup setup, ReadOnlySpan<double> change) => setup.Series.Design!.ToTerms(
        setup.BandColumns > 0 ? change[..setup.Bands] : new double[setup.Bands], change[setup.BandColumns..]);
}
