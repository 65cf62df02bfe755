using CtsFast.Estimation;

namespace CtsFast.StateSpace;

/// <summary>The likelihood of a series under the models that a caller's function builds from parameters.</summary>
internal sealed class StateSpaceProblem(
    Func<ReadOnlySpan<double>, StateSpaceModel> build, double[] values, ParameterSpace space, KalmanLikelihood first, int states)
    : InnovationProblem(space, values.Length)
{
    public override double Cost => (values.Length + 100.0) * (20 + (3.0 * states * states));

    /// <summary>
    /// The negative log-likelihood at some values of the parameters; NaN where they give no model or no density.
    /// </summary>
    public double ValueOf(ReadOnlySpan<double> parameters, Span<double> predictions = default, Span<double> variances = default)
    {
        try
        {
            StateSpaceModel model = build(parameters);
            Kalman.CheckSteps(model, values.Length / model.OutputCount);
            var trace = new FilterTrace { Predictions = predictions, Variances = variances };
            KalmanLikelihood likelihood = Kalman.Trace(model, values, 0, trace);

            // Likelihoods of different sets of points cannot be compared.
            return likelihood.ObservedCount == first.ObservedCount ? -likelihood.UnscaledLogLikelihood : double.NaN;
        }
        catch (Exception fault) when (fault is InvalidInputException or ComputationException)
        {
            return double.NaN;
        }
    }

    protected override double Innovate(
        Trial trial, ReadOnlySpan<double> point, bool isCentre, Span<double> innovations, Span<double> variances)
    {
        double value = ValueOf(Space.ValuesAt(point), innovations, variances);
        for (int t = 0; t < values.Length; t++)
            innovations[t] = values[t] - innovations[t];
        return value;
    }
}
