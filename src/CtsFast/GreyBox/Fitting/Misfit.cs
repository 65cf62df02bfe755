namespace CtsFast.GreyBox;

/// <summary>
/// An output whose one-step errors follow each other closely. The filter then does not track the data, which is the mark of a
/// local optimum where noise stands in for the dynamics, or else of a model that lacks something.
/// </summary>
/// <param name="Output">Its name.</param>
/// <param name="Correlation">Of its successive standardised innovations, about zero.</param>
internal sealed record Misfit(string Output, double Correlation)
{
    private const double Gross = 0.7;

    /// <summary>The worst output; null if none is gross and five standard errors from zero.</summary>
    public static Misfit? Find(SdeOptimum optimum)
    {
        SdeObjective objective = optimum.Problem.Objective;
        var innovations = new double[objective.Terms];
        var variances = new double[objective.Terms];
        objective.Evaluate(optimum.Values, objective.NewPass(optimum.Problem.Accuracy), innovations, variances);
        int outputs = objective.Model.Outputs.Length;
        Misfit? worst = null;
        for (int j = 0; j < outputs; j++)
        {
            (double before, double products, double squares, int count) = (0, 0, 0, 0);
            for (int at = j; at < objective.Rows * outputs; at += outputs)
            {
                // A missing output has no innovation.
                if (innovations[at] / Math.Sqrt(variances[at]) is var z && Math.Abs(z) > 0)
                    (before, products, squares, count) = (z, products + (before * z), squares + (z * z), count + 1);
            }

            if (products / squares > Math.Max(worst?.Correlation ?? Gross, 5 / Math.Sqrt(count)))
                worst = new Misfit(objective.Model.Outputs[j], products / squares);
        }

        return worst;
    }
}
