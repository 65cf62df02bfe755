namespace CtsFast.Numerics;

/// <summary>
/// Returns the objective at a point (a negative log-likelihood, with any prior or penalty), or a value that is not finite to
/// reject it. Fills in independent innovations and their variances, which give the curvature only: a Gaussian prior is one
/// more of each, and a term with a NaN in it is left out.
/// </summary>
internal delegate double DifferencedFunction(ReadOnlySpan<double> point, Span<double> innovations, Span<double> variances);

/// <summary>
/// Gives <see cref="ScoringSearch"/> the gradient and the information Σ(∂v∂vᵀ/F + ∂F∂Fᵀ/2F²) of an
/// <see cref="DifferencedFunction"/>, by differences that stay within the box: forward at first, central once refined.
/// Coordinates should be scaled so that 1 is a large move.
/// </summary>
/// <param name="function">The model. With more than one thread it is called from several at once.</param>
/// <param name="terms">How many innovations it fills in.</param>
/// <param name="lower">The lower bounds, which may be infinite.</param>
/// <param name="upper">The upper bounds.</param>
/// <param name="threads">The most threads for the differences; null for one a core. The result does not depend on it.</param>
/// <param name="step">The forward step: about the square root of the function's relative error.</param>
internal sealed class DifferencedProblem(
    DifferencedFunction function, int terms, double[] lower, double[] upper, int? threads = 1, double step = 1e-6)
    : IScoringProblem
{
    private readonly double[] _point = new double[lower.Length];
    private readonly double[] _terms = new double[2 * terms];
    private readonly double[] _slopes = new double[lower.Length];
    private readonly double[]?[] _rows = new double[lower.Length][];
    private double _value;
    private bool _central;

    public ReadOnlySpan<double> Lower => lower;

    public ReadOnlySpan<double> Upper => upper;

    public Placement Evaluate(Span<double> point, out double value, Span<double> gradient, Span<double> information)
    {
        int n = _point.Length;
        point.CopyTo(_point);
        value = _value = Call(point, _terms);
        if (!double.IsFinite(value))
            return Placement.Rejected;

        Work.ForEach(n, threads, Differentiate);
        for (int i = 0; i < n; i++)
        {
            gradient[i] = _slopes[i];
            for (int j = 0; j <= i; j++)
                information[(i * n) + j] = information[(j * n) + i] = Dense.Dot(_rows[i], _rows[j]);
            if (!double.IsFinite(gradient[i] + information[(i * n) + i]))
                return Placement.Rejected;
        }

        return Placement.Evaluated;
    }

    public void Accept()
    {
    }

    public bool Refine() => !_central && (_central = true);

    private double Call(ReadOnlySpan<double> point, double[] output) =>
        function(point, output.AsSpan(0, terms), output.AsSpan(terms));

    /// <summary>Finds one slope, and the row (∂v/√F, ∂F/√2F) whose products with the other rows are the information.</summary>
    private void Differentiate(int i)
    {
        double[] row = _rows[i] ??= new double[2 * terms];
        double h = Math.Min(step * (_central ? 30 : 1) * Math.Max(1, 0.1 * Math.Abs(_point[i])), 0.5 * (upper[i] - lower[i]));
        if (h == 0)
        {
            _slopes[i] = 0;
            return;
        }

        double behind = _central ? Shifted(i, -h, row) : double.NaN;
        double ahead = Shifted(i, h, row);
        if (!double.IsFinite(ahead))
        {
            h = -h;
            (ahead, behind) = (Shifted(i, h, row), double.NaN);
        }

        for (int k = 0; k < terms; k++)
        {
            double variance = _terms[terms + k];
            double ofMean = (row[k] - _terms[k]) / (h * Math.Sqrt(variance));
            double ofVariance = (row[terms + k] - variance) / (h * Math.Sqrt(2) * variance);
            (row[k], row[terms + k]) = double.IsFinite(ofMean + ofVariance) ? (ofMean, ofVariance) : (0, 0);
        }

        // A one-sided difference is off by h/2 times the curvature, which the information nearly gives.
        _slopes[i] = double.IsFinite(behind)
            ? (ahead - behind) / (2 * h)
            : ((ahead - _value) / h) - (0.5 * h * Dense.Dot(row, row));
    }

    private double Shifted(int i, double h, double[] output)
    {
        Span<double> point = stackalloc double[_point.Length];
        _point.CopyTo(point);
        point[i] += h;
        return point[i] < lower[i] || point[i] > upper[i] ? double.NaN : Call(point, output);
    }
}
