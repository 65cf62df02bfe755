using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// A problem whose model gives independent innovations v and their variances F, one point at a time. The gradient and the
/// information Σ(∂v∂vᵀ/F + ∂F∂Fᵀ/2F²) follow by differences that stay within the bounds: forward, or central if asked.
/// </summary>
/// <param name="space">The parameters.</param>
/// <param name="terms">How many innovations the model fills in.</param>
/// <param name="threads">The most threads for the differences; null for one a core. The result does not depend on it.</param>
internal abstract class InnovationProblem(ParameterSpace space, int terms, int? threads = 1) : Problem(space)
{
    /// <summary>The forward step: about the square root of the model's relative error.</summary>
    protected virtual double Step => 1e-6;

    public sealed override void Evaluate(ReadOnlySpan<Trial> trials)
    {
        foreach (Trial trial in trials)
            Evaluate(trial);
    }

    /// <summary>
    /// Returns the negative log-likelihood at a point, or a value that is not finite to reject it, and fills in the innovations
    /// and variances. Those give the curvature only, and a term with a NaN in it is left out. A trial's first call is at its own
    /// point, which is the centre; the others are close to it, and may come from several threads at once.
    /// </summary>
    protected abstract double Innovate(
        Trial trial, ReadOnlySpan<double> point, bool isCentre, Span<double> innovations, Span<double> variances);

    private void Evaluate(Trial trial)
    {
        int n = Space.Count, length = 2 * terms;
        using Workspace workspace = Workspace.Rent();
        var centre = new Row(workspace, length);
        trial.Value = Innovate(trial, trial.Point, true, centre.Span[..terms], centre.Span[terms..]);
        if (trial.Wanted < Wanted.Gradient || !double.IsFinite(trial.Value))
            return;

        trial.Wanted = Wanted.Information;
        double[] gradient = trial.Gradient, information = trial.Information;
        Array.Clear(gradient);
        Array.Clear(information);
        var rows = new (int Index, Row Slopes)[Space.FreeCount];
        for (int i = 0, k = 0; i < n; i++)
        {
            if (!Space[i].IsFixed)
                rows[k++] = (i, new Row(workspace, length));
        }

        Work.ForEach(
            rows.Length, threads,
            k => gradient[rows[k].Index] = Differentiate(trial, rows[k].Index, centre.Span, rows[k].Slopes.Span));
        for (int k = 0; k < rows.Length; k++)
        {
            var (i, row) = rows[k];
            foreach (var (j, other) in rows.AsSpan(0, k + 1))
                information[(i * n) + j] = information[(j * n) + i] = Dense.Dot(row.Span, other.Span);
            if (!double.IsFinite(gradient[i] + information[(i * n) + i]))
                trial.Value = double.PositiveInfinity;
        }
    }

    /// <summary>Finds one slope, and the row (∂v/√F, ∂F/√2F) whose products with the other rows are the information.</summary>
    private double Differentiate(Trial trial, int i, ReadOnlySpan<double> centre, Span<double> row)
    {
        double size = Step * (trial.Precise ? 30 : 1) * Math.Max(1, 0.1 * Math.Abs(trial.Point[i]));
        double h = Math.Min(size, 0.5 * (Space.Upper[i] - Space.Lower[i]));
        if (h == 0)
            return 0;

        double behind = trial.Precise ? Shifted(trial, i, -h, row) : double.NaN;
        double ahead = Shifted(trial, i, h, row);
        if (!double.IsFinite(ahead))
        {
            h = -h;
            (ahead, behind) = (Shifted(trial, i, h, row), double.NaN);
        }

        for (int k = 0; k < terms; k++)
        {
            double variance = centre[terms + k];
            double ofMean = (row[k] - centre[k]) / (h * Math.Sqrt(variance));
            double ofVariance = (row[terms + k] - variance) / (h * Math.Sqrt(2) * variance);
            (row[k], row[terms + k]) = double.IsFinite(ofMean + ofVariance) ? (ofMean, ofVariance) : (0, 0);
        }

        // A one-sided difference is off by h/2 times the curvature, which the information nearly gives.
        return double.IsFinite(behind)
            ? (ahead - behind) / (2 * h)
            : ((ahead - trial.Value) / h) - (0.5 * h * Dense.Dot(row, row));
    }

    private double Shifted(Trial trial, int i, double h, Span<double> row)
    {
        Span<double> point = stackalloc double[Space.Count];
        trial.Point.CopyTo(point);
        point[i] += h;
        return point[i] < Space.Lower[i] || point[i] > Space.Upper[i]
            ? double.NaN
            : Innovate(trial, point, false, row[..terms], row[terms..]);
    }

    /// <summary>Workspace memory in a form that other threads can be handed.</summary>
    private readonly unsafe struct Row(Workspace workspace, int length)
    {
        private readonly double* _start = workspace.TakeZeros<double>(length);

        public Span<double> Span => new(_start, length);
    }
}
