using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace CtsFast.Numerics;

/// <summary>The shim's routines on MathNet.Numerics. Matrices are column-major.</summary>
/// <remarks>
/// The managed provider is named directly: MathNet's provider discovery uses reflection, which trimming breaks, and
/// follows global settings that belong to the host program.
/// </remarks>
internal static class ManagedLapack
{
    public static bool Eigenvalues(int n, Span<double> matrix, Span<double> real, Span<double> imaginary)
    {
        Balance(n, matrix);
        var values = new Complex[n];
        try
        {
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(
                isSymmetric: false, n, matrix.ToArray(), new double[n * n], values, new double[n * n]);
        }
        catch (NonConvergenceException)
        {
            return false;
        }

        for (var i = 0; i < n; i++)
        {
            real[i] = values[i].Real;
            imaginary[i] = values[i].Imaginary;
        }

        return true;
    }

    public static bool Solve(int n, int count, ReadOnlySpan<double> matrix, Span<double> rightHandSides)
    {
        var factors = matrix.ToArray();
        var pivots = new int[n];
        ManagedLinearAlgebraProvider.Instance.LUFactor(factors, n, pivots);
        for (var i = 0; i < n; i++)
        {
            if (factors[i * n + i] == 0)
                return false;
        }

        var solution = rightHandSides.ToArray();
        ManagedLinearAlgebraProvider.Instance.LUSolveFactored(count, factors, n, pivots, solution);
        solution.CopyTo(rightHandSides);
        return true;
    }

    /// <summary>
    /// A ← D⁻¹AD with D a diagonal of powers of two, until each row is about as large as its column. The eigenvalues
    /// stay exactly as they are; without this, roots of widely different sizes lose every digit.
    /// </summary>
    private static void Balance(int n, Span<double> matrix)
    {
        const double WorthwhileShrinkage = 0.95;
        for (var changed = true; changed;)
        {
            changed = false;
            for (var i = 0; i < n; i++)
            {
                var (column, row) = OffDiagonalNorms(n, matrix, i);
                if (column == 0 || row == 0 || !double.IsFinite(column + row))
                    continue;

                // column·f + row/f is least at f = √(row/column).
                var factor = Math.ScaleB(1, (int)Math.Round((Math.Log2(row) - Math.Log2(column)) / 2));
                if (column * factor + row / factor >= WorthwhileShrinkage * (column + row))
                    continue;

                changed = true;
                for (var j = 0; j < n; j++)
                {
                    if (j == i)
                        continue;
                    matrix[i * n + j] *= factor;
                    matrix[j * n + i] /= factor;
                }
            }
        }
    }

    private static (double Column, double Row) OffDiagonalNorms(int n, ReadOnlySpan<double> matrix, int index)
    {
        var column = 0.0;
        var row = 0.0;
        for (var j = 0; j < n; j++)
        {
            if (j == index)
                continue;
            column += Math.Abs(matrix[index * n + j]);
            row += Math.Abs(matrix[j * n + index]);
        }

        return (column, row);
    }
}
