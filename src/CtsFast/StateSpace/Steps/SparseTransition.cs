using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>The entries of T that are not zero, or of Tᵀ, at one step after another. It serves one thread.</summary>
internal sealed class SparseTransition(SystemMatrix matrix, bool transposed)
{
    private readonly (int Row, int Column, double Value)[] _entries = new (int, int, double)[
        matrix.Steps == 1 ? matrix.Entries.Length - matrix.Entries.AsSpan().Count(0.0) : matrix.Rows * matrix.Rows];

    private readonly int _n = matrix.Rows;
    private int _count = -1;

    public void MoveTo(int step)
    {
        if (_count >= 0 && matrix.Steps == 1)
            return;
        ReadOnlySpan<double> dense = matrix.At(step);
        _count = 0;
        for (int k = 0; k < dense.Length; k++)
        {
            if (dense[k] != 0)
                _entries[_count++] = transposed ? (k % _n, k / _n, dense[k]) : (k / _n, k % _n, dense[k]);
        }
    }

    /// <summary>X ← TX, for X of states × width.</summary>
    public void Apply(Span<double> x, int width, Span<double> scratch)
    {
        Multiply(x, width, scratch);
        scratch[..(_n * width)].CopyTo(x);
    }

    /// <summary>S ← TSTᵀ + addend (empty for none), for a symmetric S.</summary>
    public void Sandwich(Span<double> s, ReadOnlySpan<double> addend, Span<double> scratch)
    {
        Multiply(s, _n, scratch);
        Dense.Transpose(scratch, _n);
        Multiply(scratch, _n, s);
        if (!addend.IsEmpty)
            Dense.AddScaled(s, 1, addend);
        for (int i = 1; i < _n; i++)
        {
            for (int j = 0; j < i; j++)
                s[(j * _n) + i] = s[(i * _n) + j];
        }
    }

    private void Multiply(ReadOnlySpan<double> x, int width, Span<double> result)
    {
        result[..(_n * width)].Clear();
        foreach (var (row, column, value) in _entries.AsSpan(0, _count))
            Dense.AddScaled(result.Slice(row * width, width), value, x[(column * width)..]);
    }
}
