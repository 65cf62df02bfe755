using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CtsFast.Numerics;

/// <summary>Algebra on matrices so small that a call into LAPACK would cost more than the work. All are row-major.</summary>
internal static class Dense
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>y += factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        x = x[..y.Length];
        int i = 0;
        for (; i <= y.Length - 4; i += 4)
        {
            Vector256<double> term = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);
            Fused.MultiplyAdd(Vector256.Create(factor), term, Vector256.LoadUnsafe(ref y[i])).StoreUnsafe(ref y[i]);
        }

        for (; i < y.Length; i++)
            y[i] += factor * x[i];
    }

    public static void Scale(Span<double> x, double factor)
    {
        foreach (ref double entry in x)
            entry *= factor;
    }

    public static void SetIdentity(Span<double> matrix, int n)
    {
        matrix[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
            matrix[(i * n) + i] = 1;
    }

    public static void Transpose(Span<double> matrix, int n)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
                (matrix[(i * n) + j], matrix[(j * n) + i]) = (matrix[(j * n) + i], matrix[(i * n) + j]);
        }
    }

    /// <summary>The largest sum of absolute values in a row, which bounds the eigenvalues.</summary>
    public static double RowNorm(ReadOnlySpan<double> matrix, int n)
    {
        double norm = 0;
        for (int i = 0; i < n; i++)
        {
            double sum = 0;
            foreach (double entry in matrix.Slice(i * n, n))
                sum += Math.Abs(entry);
            norm = Math.Max(norm, sum);
        }

        return norm;
    }

    /// <summary>y = A·x, for A of y.Length × x.Length.</summary>
    public static void Apply(ReadOnlySpan<double> a, ReadOnlySpan<double> x, Span<double> y)
    {
        for (int i = 0; i < y.Length; i++)
            y[i] = Dot(x, a[(i * x.Length)..]);
    }

    /// <summary>xᵀAx.</summary>
    public static double Quadratic(ReadOnlySpan<double> a, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += x[i] * Dot(x, a[(i * x.Length)..]);
        return sum;
    }

    /// <summary>C = A·B, for A of rows × inner and B of inner × columns.</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int rows, int inner, int columns)
    {
        a = a[..(rows * inner)];
        b = b[..(inner * columns)];
        c = c[..(rows * columns)];
        ref double source = ref MemoryMarshal.GetReference(b);
        for (int i = 0; i < rows; i++)
        {
            ReadOnlySpan<double> row = a.Slice(i * inner, inner);
            for (int j = 0; columns < 4 && j < columns; j++)
            {
                double sum = 0;
                for (int k = 0; k < row.Length; k++)
                    sum += row[k] * Unsafe.Add(ref source, (k * columns) + j);
                c[(i * columns) + j] = sum;
            }

            // Two runs of four columns at a time. The last ones step back to fit, and so repeat some columns.
            for (int j = 0; columns >= 4 && j < columns; j += 8)
            {
                int left = Math.Min(j, columns - 4), right = Math.Min(j + 4, columns - 4);
                Vector256<double> first = default, second = default;
                for (int k = 0, start = 0; k < row.Length; k++, start += columns)
                {
                    var factor = Vector256.Create(row[k]);
                    first = Fused.MultiplyAdd(factor, Vector256.LoadUnsafe(ref source, (nuint)(start + left)), first);
                    second = Fused.MultiplyAdd(factor, Vector256.LoadUnsafe(ref source, (nuint)(start + right)), second);
                }

                first.StoreUnsafe(ref c[(i * columns) + left]);
                second.StoreUnsafe(ref c[(i * columns) + right]);
            }
        }
    }

    /// <summary>C = A·S·Aᵀ, for A of rows × inner and a symmetric S.</summary>
    public static void Sandwich(ReadOnlySpan<double> a, ReadOnlySpan<double> s, Span<double> c, int rows, int inner)
    {
        int size = rows * inner;
        Span<double> scratch = size <= 1024 ? stackalloc double[2 * size] : new double[2 * size];
        Multiply(a, s, scratch, rows, inner, inner);
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < inner; k++)
                scratch[size + (k * rows) + i] = a[(i * inner) + k];
        }

        Multiply(scratch, scratch[size..], c, rows, inner, rows);
        for (int i = 1; i < rows; i++)
        {
            for (int j = 0; j < i; j++)
                c[(j * rows) + i] = c[(i * rows) + j];
        }
    }

    /// <summary>
    /// Finds the lower triangular L (n × n) with L·Lᵀ = M·Mᵀ, for M of n × columns, by Gram-Schmidt on M's rows. M is destroyed.
    /// </summary>
    public static void Triangularize(Span<double> m, int n, int columns, Span<double> lower)
    {
        lower[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            Span<double> row = m.Slice(i * columns, columns);
            double norm = lower[(i * n) + i] = Norm(row);
            if (norm < 1e-150)
                continue;
            Scale(row, 1 / norm);
            for (int j = i + 1; j < n; j++)
            {
                Span<double> other = m.Slice(j * columns, columns);
                double overlap = lower[(j * n) + i] = Dot(other, row);
                AddScaled(other, -overlap, row);
            }
        }
    }
}
