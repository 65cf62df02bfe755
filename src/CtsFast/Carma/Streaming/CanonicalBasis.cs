using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The basis that states are saved in: b, Ab, A²b, … made orthonormal in that order. The standard form's own basis depends on
/// how α's roots were found, grouped and ordered. This one, in which A is tridiagonal (Schwarz's form), depends on α alone.
/// </summary>
internal static class CanonicalBasis
{
    /// <summary>The mean, and a lower triangular root, of a state that <see cref="StandardFilter.SaveState"/> gave.</summary>
    public static (double[] Mean, double[] Root) FromStandard(FactoredModel factored, ReadOnlySpan<double> standard)
    {
        int n = factored.Order;
        double[] basis = Rows(factored);
        var mean = new double[n];
        var turned = new double[n * n];
        var root = new double[n * n];
        Dense.Apply(basis, standard[..n], mean);
        Dense.Multiply(basis, standard[n..], turned, n, n, n);
        Dense.Triangularize(turned, n, n, root);
        return (mean, root);
    }

    public static void ToStandard(
        FactoredModel factored, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> standard)
    {
        int n = factored.Order;
        double[] basis = Rows(factored);
        Dense.Multiply(mean, basis, standard, 1, n, n);
        standard[n..].Clear();
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < n; k++)
                Dense.AddScaled(standard.Slice(n + (i * n), n), basis[(k * n) + i], root[(k * n)..]);
        }
    }

    // Arnoldi's iteration. With roots decades apart nearly all of A·q is old, and three sweeps keep the rest orthogonal.
    private static double[] Rows(FactoredModel factored)
    {
        int n = factored.Order;
        using Workspace workspace = Workspace.Rent();
        var form = new StandardForm(factored, workspace);
        var basis = new double[n * n];
        form.Input.CopyTo(basis);
        for (int k = 0; k < n; k++)
        {
            Span<double> row = basis.AsSpan(k * n, n);
            if (k > 0)
                form.Apply(1, basis.AsSpan((k - 1) * n, n), row);
            for (int sweep = 0; sweep < 3; sweep++)
            {
                for (int j = 0; j < k; j++)
                    Dense.AddScaled(row, -Dense.Dot(row, basis.AsSpan(j * n)), basis.AsSpan(j * n));
                Dense.Scale(row, 1 / Dense.Norm(row));
            }
        }

        return basis;
    }
}
