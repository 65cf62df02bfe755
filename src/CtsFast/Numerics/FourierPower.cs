using System.Numerics;
using System.Runtime.CompilerServices;

namespace CtsFast.Numerics;

/// <summary>|Σⱼ cⱼ·exp(2πi·k·step·tⱼ)|² for k = 0, 1, …, at uneven times: enough of a periodogram to find its peaks.</summary>
internal static unsafe class FourierPower
{
    /// <summary>Up to so many points, direct sums are quicker than a fast transform.</summary>
    private const int MostDirect = 1500;

    private const int LongestRun = 1 << 16;

    public static void Compute(
        ReadOnlySpan<double> times, ReadOnlySpan<double> weights, double step, Span<double> power, CancellationToken cancellation)
    {
        if (times.Length <= MostDirect)
        {
            Sum(times, weights, step, power);
            return;
        }

        // A search asks for many periodograms, whose large arrays would pile up between two full collections.
        using Workspace workspace = Workspace.Rent();
        Span<double> elapsed = workspace.TakeSpan<double>(times.Length);
        for (int j = 0; j < elapsed.Length; j++)
            elapsed[j] = times[j] - times[0];
        uint run = BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(power.Length, 16, Math.Max(LongestRun, times.Length)));
        Span<Complex> sums = workspace.TakeSpan<Complex>((int)run);
        using var fourier = new UnevenFourier(sums.Length);
        for (int start = 0; start < power.Length; start += sums.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            fourier.Sum(elapsed, step, weights, start, sums);
            for (int k = 0; k < Math.Min(sums.Length, power.Length - start); k++)
                power[start + k] = (sums[k].Real * sums[k].Real) + (sums[k].Imaginary * sums[k].Imaginary);
        }
    }

    /// <summary>
    /// Each point's terms follow xₖ₊₁ = 2cos θ·xₖ − xₖ₋₁. With the signs + + − − on successive terms, which the power does not
    /// see, that is one fused multiply-add. The lanes hold points.
    /// </summary>
    private static void Sum(ReadOnlySpan<double> times, ReadOnlySpan<double> weights, double step, Span<double> power)
    {
        using Workspace workspace = Workspace.Rent();
        int vectors = (times.Length + 3) / 4;
        Terms* first = workspace.TakeZeros<Terms>(vectors), end = first + vectors;
        for (int j = 0; j < times.Length; j++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * step * (times[j] - times[0]));
            double* terms = (double*)(first + (j / 4)) + (j % 4);
            (terms[0], terms[4], terms[8], terms[12], terms[20]) =
                (2 * cos, -2 * cos, weights[j], weights[j] * cos, weights[j] * sin);
        }

        for (int k = 0; k < power.Length; k += 2)
        {
            Lanes256 cos0 = default, sin0 = default, cos1 = default, sin1 = default;
            for (Terms* terms = first; terms < end; terms++)
            {
                Lanes256 c0 = terms->Cos0, c1 = terms->Cos1, s0 = terms->Sin0, s1 = terms->Sin1;
                (cos0, cos1, sin0, sin1) = (cos0 + c0, cos1 + c1, sin0 + s0, sin1 + s1);
                terms->Cos1 = Lanes256.Fma(terms->Twice, terms->Cos0 = Lanes256.Fma(terms->Negated, c1, c0), c1);
                terms->Sin1 = Lanes256.Fma(terms->Twice, terms->Sin0 = Lanes256.Fma(terms->Negated, s1, s0), s1);
            }

            power[k] = SquareOf(cos0, sin0);
            if (k + 1 < power.Length)
                power[k + 1] = SquareOf(cos1, sin1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquareOf(Lanes256 cos, Lanes256 sin)
    {
        double real = Lanes256.Sum(cos), imaginary = Lanes256.Sum(sin);
        return (real * real) + (imaginary * imaginary);
    }

    /// <summary>±2cos θ, and the terms of two successive frequencies.</summary>
    private struct Terms
    {
#pragma warning disable CS0649 // Set lane by lane, through a pointer.
        public Lanes256 Twice, Negated, Cos0, Cos1, Sin0, Sin1;
#pragma warning restore CS0649
    }
}
