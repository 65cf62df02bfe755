using System.Buffers;
using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CtsFast.Numerics;

/// <summary>
/// Σⱼ cⱼ·exp(2πi·k·xⱼ) for a run of whole k, at uneven xⱼ, to about 1e-11 of Σ|c|. Each point is spread over a grid of twice
/// the run's length with a Gaussian, whose transform is divided out after one FFT (Greengard and Lee, 2004).
/// </summary>
internal sealed class UnevenFourier : IDisposable
{
    /// <summary>The Gaussian's reach to each side, in grid steps.</summary>
    public const int Reach = 12;

    /// <summary>a in exp(−a·d²), for d in grid steps. It balances the cut tails against aliasing.</summary>
    public const double Sharpness = 0.75 * Math.PI / Reach;

    public static readonly double[] Bell =
        [.. Enumerable.Range(1 - Reach, 2 * Reach).Select(d => Math.Exp(-Sharpness * d * d))];

    private readonly Complex[] _rented, _grid;

    /// <summary>Prepares for runs of up to a length, which is a power of two.</summary>
    public UnevenFourier(int length)
    {
        // The transform takes a whole array, and the pool may give a longer one.
        _rented = ArrayPool<Complex>.Shared.Rent(2 * length);
        _grid = _rented.Length == 2 * length ? _rented : new Complex[2 * length];
    }

    public void Dispose() => ArrayPool<Complex>.Shared.Return(_rented);

    /// <summary>Fills in the sums for k = first, first + 1, …, with xⱼ = scale·positions[j] ≥ 0.</summary>
    public void Sum(ReadOnlySpan<double> positions, double scale, ReadOnlySpan<double> weights, int first, Span<Complex> sums)
    {
        int size = _grid.Length;
        int middle = size / 4;
        Array.Clear(_grid);
        for (int j = 0; j < positions.Length; j++)
        {
            double x = scale * positions[j] % 1;
            double place = x * size;
            int cell = (int)place;
            double offset = place - cell;

            // exp(−a(d − offset)²) = exp(−a·d²)·exp(2a·offset)ᵈ·exp(−a·offset²), and the turn centres the run on k = 0.
            var (sin, cos) = double.SinCosPi(2 * x * (first + middle));
            double growth = Math.Exp(2 * Sharpness * offset);
            double height = weights[j] * Math.Exp(-Sharpness * offset * (offset + (2 * (Reach - 1))));
            for (int d = 0; d < Bell.Length; d++, height *= growth)
                _grid[(cell + d + 1 - Reach) & (size - 1)] += new Complex(cos, sin) * (height * Bell[d]);
        }

        Fourier.Inverse(_grid, FourierOptions.NoScaling);
        for (int k = 0; k < sums.Length; k++)
        {
            double angle = Math.PI * (k - middle) / size;
            sums[k] = _grid[(k - middle) & (size - 1)] * (Math.Sqrt(Sharpness / Math.PI) * Math.Exp(angle * angle / Sharpness));
        }
    }
}
