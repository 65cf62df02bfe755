using System.Runtime.InteropServices;

namespace CtsFast.Numerics;

/// <summary>The exports of native/ctsfast_lapack.h. They may be called once <see cref="ShimLoader"/> has loaded a shim.</summary>
internal static partial class NativeLapack
{
    public const string LibraryName = "ctsfast_lapack";

    /// <summary>Equals CTSFAST_ABI_VERSION in the header.</summary>
    public const int AbiVersion = 1;

    [LibraryImport(LibraryName, EntryPoint = "ctsfast_hessenberg_eigenvalues")]
    public static partial int HessenbergEigenvalues(
        int n, Span<double> matrix, Span<double> real, Span<double> imaginary, Span<double> work);

    [LibraryImport(LibraryName, EntryPoint = "ctsfast_solve")]
    public static partial int Solve(int n, int count, Span<double> matrix, Span<int> pivots, Span<double> rightHandSides);
}
