namespace CtsFast.Numerics;

/// <summary>
/// Solves (μI − J)x = b for many b from one LU factorisation, which the LAPACK binding does not keep. For a complex μ,
/// real and imaginary parts alternate in x. Zeros below the diagonal cost nothing.
/// </summary>
internal sealed class ShiftedSolver(JacobianBlock block, bool isComplex)
{
    private readonly int _n = isComplex ? 2 * block.Size : block.Size;
    private readonly double[] _factors = new double[block.Size * block.Size * (isComplex ? 4 : 1)];
    private readonly int[] _pivots = new int[2 * block.Size];
    private readonly double[] _x = new double[2 * block.Size];

    /// <summary>A singular matrix shows as a solution that is not finite.</summary>
    public void Factor(double real, double imaginary)
    {
        Fill(real, imaginary);
        int n = _n;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < n; i++)
                pivot = Math.Abs(_factors[(i * n) + k]) > Math.Abs(_factors[(pivot * n) + k]) ? i : pivot;
            _pivots[k] = pivot;
            for (int j = 0; pivot != k && j < n; j++)
                (_factors[(k * n) + j], _factors[(pivot * n) + j]) = (_factors[(pivot * n) + j], _factors[(k * n) + j]);

            double inverse = _factors[(k * n) + k] = 1 / _factors[(k * n) + k];
            ReadOnlySpan<double> rest = _factors.AsSpan((k * n) + k + 1, n - k - 1);
            for (int i = k + 1; i < n; i++)
            {
                if ((_factors[(i * n) + k] *= inverse) is var multiple and not 0)
                    Dense.AddScaled(_factors.AsSpan((i * n) + k + 1, rest.Length), -multiple, rest);
            }
        }
    }

    /// <summary>Solves in place, at every offset of the block.</summary>
    public void Solve(double[] real, double[]? imaginary)
    {
        int stride = imaginary is null ? 1 : 2;
        foreach (int offset in block.Offsets)
        {
            for (int i = 0; i < block.Size; i++)
            {
                _x[stride * i] = real[offset + i];
                if (imaginary is not null)
                    _x[(2 * i) + 1] = imaginary[offset + i];
            }

            Substitute();
            for (int i = 0; i < block.Size; i++)
            {
                real[offset + i] = _x[stride * i];
                if (imaginary is not null)
                    imaginary[offset + i] = _x[(2 * i) + 1];
            }
        }
    }

    private void Substitute()
    {
        int n = _n;
        for (int i = 0; i < n; i++)
        {
            (_x[i], _x[_pivots[i]]) = (_x[_pivots[i]], _x[i]);
            _x[i] -= Dense.Dot(_factors.AsSpan(i * n, i), _x);
        }

        for (int i = n - 1; i >= 0; i--)
            _x[i] = (_x[i] - Dense.Dot(_factors.AsSpan((i * n) + i + 1, n - i - 1), _x.AsSpan(i + 1))) * _factors[(i * n) + i];
    }

    private void Fill(double real, double imaginary)
    {
        int stride = isComplex ? 2 : 1;
        Array.Clear(_factors);
        for (int row = 0; row < _n; row++)
        {
            (int i, int part) = Math.DivRem(row, stride);
            for (int j = 0; j < block.Size; j++)
                _factors[(row * _n) + (stride * j) + part] = -block.Entries[(i * block.Size) + j];
            _factors[(row * _n) + row] += real;
            if (isComplex)
                _factors[(row * _n) + (row ^ 1)] = part == 0 ? -imaginary : imaginary;
        }
    }
}
