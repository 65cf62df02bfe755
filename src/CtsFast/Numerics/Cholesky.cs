namespace CtsFast.Numerics;

/// <summary>A = L·Lᵀ for small symmetric positive definite matrices, row-major, with L in A's lower triangle.</summary>
internal static class Cholesky
{
    /// <summary>Factors in place. False if A is not positive definite.</summary>
    public static bool Factor(Span<double> a, int n)
    {
        for (int j = 0; j < n; j++)
        {
            ReadOnlySpan<double> row = a.Slice(j * n, j);
            double pivot = a[(j * n) + j] - Dense.Dot(row, row);
            if (!(pivot > 0 && pivot < double.PositiveInfinity))
                return false;
            double inverse = 1 / (a[(j * n) + j] = Math.Sqrt(pivot));
            for (int i = j + 1; i < n; i++)
                a[(i * n) + j] = (a[(i * n) + j] - Dense.Dot(row, a[(i * n)..])) * inverse;
        }

        return true;
    }

    /// <summary>x ← L⁻¹x.</summary>
    public static void Forward(ReadOnlySpan<double> factor, Span<double> x)
    {
        int n = x.Length;
        for (int i = 0; i < n; i++)
            x[i] = (x[i] - Dense.Dot(factor.Slice(i * n, i), x)) * (1 / factor[(i * n) + i]);
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public static void Backward(ReadOnlySpan<double> factor, Span<double> x)
    {
        int n = x.Length;
        for (int i = n - 1; i >= 0; i--)
        {
            double solved = x[i] *= 1 / factor[(i * n) + i];
            for (int j = 0; j < i; j++)
                x[j] -= solved * factor[(i * n) + j];
        }
    }

    /// <summary>x ← A⁻¹x.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> x)
    {
        Forward(factor, x);
        Backward(factor, x);
    }

    /// <summary>
    /// Inverts an information matrix in place, even a singular one: on the scale of correlations, it adds the least ridge
    /// that makes the matrix positive definite. Returns the largest factor by which correlation inflates a variance.
    /// </summary>
    public static double InvertInformation(Span<double> a, int n)
    {
        var scale = new double[n];
        var factor = new double[n * n];
        for (int i = 0; i < n; i++)
            scale[i] = a[(i * n) + i] > 1e-100 ? 1 / Math.Sqrt(a[(i * n) + i]) : 1e50;

        for (double ridge = 1e-15; ; ridge *= 100)
        {
            // Past a ridge of 1 the correlations are not numbers, and only the diagonal is kept.
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < i; j++)
                    factor[(i * n) + j] = ridge > 1 ? 0 : a[(i * n) + j] * scale[i] * scale[j];
                factor[(i * n) + i] = 1 + ridge;
            }

            if (Factor(factor, n))
                break;
        }

        double inflation = 1;
        Dense.SetIdentity(a, n);
        for (int i = 0; i < n; i++)
        {
            Span<double> row = a.Slice(i * n, n);
            Solve(factor, row);
            inflation = Math.Max(inflation, row[i]);
            for (int j = 0; j < n; j++)
                row[j] *= scale[i] * scale[j];
        }

        return inflation;
    }
}
