using System.Runtime.Intrinsics;

namespace CtsFast.Numerics;

/// <summary>
/// The sums of <see cref="UnevenFourier"/> for four sets of weights at the same positions, one set in each lane. It has its own
/// radix-2 transform, because a simulation test needs thousands of them.
/// </summary>
internal sealed class UnevenFourierLanes
{
    private const int Reach = UnevenFourier.Reach;
    private const double Sharpness = UnevenFourier.Sharpness;

    private readonly (Vector256<double> Real, Vector256<double> Imaginary)[] _grid;

    /// <summary>exp(2πi·k/size), for k below half the size.</summary>
    private readonly (double Sin, double Cos)[] _turns;

    /// <summary>For each sum of a run: where the transform leaves it, and the inverse of the Gaussian's transform.</summary>
    private readonly (int Place, double Factor)[] _outputs;

    /// <summary>Prepares for runs of a length, which is a power of two.</summary>
    public UnevenFourierLanes(int length)
    {
        int size = 2 * length;
        _grid = new (Vector256<double>, Vector256<double>)[size];
        _turns = new (double, double)[length];
        _outputs = new (int, double)[length];
        for (int k = 0; k < length; k++)
        {
            _turns[k] = double.SinCosPi((double)k / length);
            int index = (k - (length / 2)) & (size - 1), reversed = 0;
            for (int bit = 1; bit < size; bit *= 2)
                reversed = (2 * reversed) + ((index & bit) == 0 ? 0 : 1);
            double angle = Math.PI * (k - (length / 2)) / size;
            _outputs[k] = (reversed, Math.Sqrt(Sharpness / Math.PI) * Math.Exp(angle * angle / Sharpness));
        }
    }

    /// <summary>The sum for first + k, from the last <see cref="Sum"/>.</summary>
    public (Vector256<double> Real, Vector256<double> Imaginary) this[int k]
    {
        get
        {
            (int place, double factor) = _outputs[k];
            return (_grid[place].Real * factor, _grid[place].Imaginary * factor);
        }
    }

    /// <summary>Works out the sums for first, first + 1, …, with xⱼ = scale·positions[j] ≥ 0.</summary>
    public void Sum(ReadOnlySpan<double> positions, double scale, ReadOnlySpan<Vector256<double>> weights, int first)
    {
        int size = _grid.Length;
        ReadOnlySpan<double> bell = UnevenFourier.Bell;
        Array.Clear(_grid);
        for (int j = 0; j < positions.Length; j++)
        {
            double x = scale * positions[j] % 1;
            int cell = (int)(x * size);
            double offset = (x * size) - cell;
            var (sin, cos) = double.SinCosPi(2 * x * (first + (size / 4)));
            Vector256<double> real = weights[j] * cos, imaginary = weights[j] * sin;
            double growth = Math.Exp(2 * Sharpness * offset);
            double height = Math.Exp(-Sharpness * offset * (offset + (2 * (Reach - 1))));
            for (int d = 0; d < bell.Length; d++, height *= growth)
            {
                ref var entry = ref _grid[(cell + d + 1 - Reach) & (size - 1)];
                entry.Real += real * (height * bell[d]);
                entry.Imaginary += imaginary * (height * bell[d]);
            }
        }

        Transform(_grid, 1);
    }

    /// <summary>Decimation in frequency, depth first for the cache's sake. The results stand in bit-reversed order.</summary>
    private void Transform(Span<(Vector256<double> Real, Vector256<double> Imaginary)> part, int stride)
    {
        const int FitsCache = 256;
        int last = part.Length > FitsCache ? part.Length / 2 : 1;
        for (int half = part.Length / 2; half >= last; half /= 2, stride *= 2)
        {
            for (int k = 0; k < half; k++)
            {
                (double sin, double cos) = _turns[k * stride];
                Vector256<double> sines = Vector256.Create(sin), cosines = Vector256.Create(cos);
                for (int i = k; i < part.Length; i += 2 * half)
                {
                    ref var low = ref part[i];
                    ref var high = ref part[i + half];
                    Vector256<double> real = low.Real - high.Real, imaginary = low.Imaginary - high.Imaginary;
                    low.Real += high.Real;
                    low.Imaginary += high.Imaginary;
                    high.Real = (real * cosines) - (imaginary * sines);
                    high.Imaginary = (real * sines) + (imaginary * cosines);
                }
            }
        }

        if (last > 1)
        {
            Transform(part[..last], stride);
            Transform(part[last..], stride);
        }
    }
}
