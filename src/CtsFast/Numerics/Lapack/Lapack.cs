using System.Numerics;
using System.Runtime.CompilerServices;

namespace CtsFast.Numerics;

/// <summary>Dense linear algebra, on the native shim where one loads and in managed code otherwise. Thread-safe.</summary>
internal static class Lapack
{
    /// <summary>The highest degree that <see cref="CompanionRoots"/> takes: its matrix lives on the stack.</summary>
    public const int MaxDegree = 64;

    private const int MaxStackPivots = 256;

    /// <summary>"openblas", "mkl", "reference" or "managed".</summary>
    public static string Backend => ShimLoader.Current.Name;

    /// <summary>
    /// The roots of xⁿ + c[0]xⁿ⁻¹ + … + c[n−1], as eigenvalues of the balanced companion matrix. A real root has an
    /// imaginary part of exactly 0; conjugates are adjacent, the positive part first.
    /// </summary>
    /// <returns>False on a non-finite coefficient, or when the QR iteration does not converge.</returns>
    [SkipLocalsInit]
    public static bool CompanionRoots(ReadOnlySpan<double> coefficients, Span<Complex> roots)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(coefficients.Length, MaxDegree);
        ArgumentOutOfRangeException.ThrowIfLessThan(roots.Length, coefficients.Length);
        if (!AllFinite(coefficients))
            return false;

        // Each trailing zero is an exact root at 0, and would leave a column that cannot be balanced.
        var n = coefficients.Length;
        while (n > 0 && coefficients[n - 1] == 0)
            roots[--n] = Complex.Zero;
        if (n == 0)
            return true;

        Span<double> companion = stackalloc double[n * n];
        companion.Clear();
        for (var column = 0; column < n; column++)
            companion[column * n] = -coefficients[column];
        for (var column = 0; column < n - 1; column++)
            companion[column * n + column + 1] = 1;

        Span<double> real = stackalloc double[n];
        Span<double> imaginary = stackalloc double[n];
        Span<double> work = stackalloc double[n];
        var converged = ShimLoader.Current.IsNative
            ? NativeLapack.HessenbergEigenvalues(n, companion, real, imaginary, work) == 0
            : ManagedLapack.Eigenvalues(n, companion, real, imaginary);
        if (!converged || !AllFinite(real) || !AllFinite(imaginary))
            return false;

        for (var i = 0; i < n; i++)
            roots[i] = new Complex(real[i], imaginary[i]);
        return true;
    }

    /// <summary>Solves AX = B by LU with partial pivoting, in place and column-major.</summary>
    /// <param name="matrix">A, n × n. Destroyed.</param>
    /// <param name="rightHandSides">B, n × count. Holds X on success.</param>
    /// <param name="n">The order of A.</param>
    /// <param name="count">The number of right-hand sides.</param>
    /// <returns>False when A is singular, or when A or X is not finite.</returns>
    [SkipLocalsInit]
    public static bool Solve(Span<double> matrix, Span<double> rightHandSides, int n, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(n);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        matrix = matrix[..checked(n * n)];
        rightHandSides = rightHandSides[..checked(n * count)];
        if (rightHandSides.IsEmpty)
            return true;
        if (!AllFinite(matrix))
            return false;

        var pivots = n <= MaxStackPivots ? stackalloc int[n] : new int[n];
        var solved = ShimLoader.Current.IsNative
            ? NativeLapack.Solve(n, count, matrix, pivots, rightHandSides) == 0
            : ManagedLapack.Solve(n, count, matrix, rightHandSides);
        return solved && AllFinite(rightHandSides);
    }

    private static bool AllFinite(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
                return false;
        }

        return true;
    }
}
