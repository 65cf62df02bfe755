using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using CtsFast.Diagnostics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Summarises the periodograms of many numbered draws, on the grid of the data's periodogram.</summary>
internal sealed class NoiseDraws
{
    private const int Width = LombScargleLanes.Width;

    /// <summary>A sum is made in this many parts whatever the number of threads, so that its rounding is the same.</summary>
    private const int Parts = 8;

    private readonly ConcurrentBag<LombScargleLanes> _idle = [];
    private readonly LombScargle _sums;
    private readonly LombScargle.Axes[] _axes;
    private readonly double _step;
    private readonly Func<int, double[]> _draw;
    private readonly int? _threads;
    private readonly CancellationToken _cancellation;

    public NoiseDraws(LombScargle sums, Periodogram data, Func<int, double[]> draw, int? threads, CancellationToken cancellation)
    {
        (_sums, _step, _draw, _threads, _cancellation) = (sums, data.Frequencies[0], draw, threads, cancellation);
        _axes = new LombScargle.Axes[data.Power.Length];
        sums.OnGrid(_step, _axes.Length, _axes, cancellation);
    }

    private delegate void Reader(int group, ReadOnlySpan<Vector256<double>> power);

    /// <summary>The mean power at each frequency, of at least so many draws from a first one on.</summary>
    public double[] MeanPower(int first, int count)
    {
        int groups = (count + Width - 1) / Width;
        double[][] parts = [.. Enumerable.Range(0, Parts).Select(_ => new double[_axes.Length])];
        ForEachGroup(first, groups, (group, power) =>
        {
            double[] total = parts[group % Parts];
            for (int k = 0; k < total.Length; k++)
                total[k] += power[k][0] + power[k][1] + power[k][2] + power[k][3];
        });

        var mean = new double[_axes.Length];
        foreach (double[] part in parts)
            Dense.AddScaled(mean, 1.0 / (groups * Width), part);
        return mean;
    }

    /// <summary>
    /// For each of the first draws, the highest weighted power at a local maximum of the power, over the mean weighted power.
    /// The division stands in for fitting the model's variance to that draw, as it was fitted to the data.
    /// </summary>
    public double[] HighestPeaks(int count, double[] weights)
    {
        int groups = (count + Width - 1) / Width;
        var heights = new double[groups * Width];
        ForEachGroup(0, groups, (group, power) =>
        {
            Vector256<double> highest = default, total = default;
            for (int k = 0; k < weights.Length; k++)
            {
                Vector256<double> ratio = power[k] * weights[k];
                Vector256<double> isTop = Vector256.GreaterThanOrEqual(power[k], power[Math.Max(k - 1, 0)])
                    & Vector256.GreaterThanOrEqual(power[k], power[Math.Min(k + 1, weights.Length - 1)]);
                highest = Vector256.MaxNative(highest, ratio & isTop);
                total += ratio;
            }

            (highest / total * weights.Length).CopyTo(heights, group * Width);
        });
        return heights[..count];
    }

    private void ForEachGroup(int first, int groups, Reader read) => Work.ForEach(Parts, _threads, part =>
    {
        LombScargleLanes lanes = _idle.TryTake(out LombScargleLanes? idle) ? idle : new(_sums, _step, _axes);
        for (int group = part; group < groups; group += Parts)
        {
            _cancellation.ThrowIfCancellationRequested();
            for (int lane = 0; lane < Width; lane++)
                lanes.Set(lane, _draw(first + (group * Width) + lane));
            read(group, lanes.Power());
        }

        _idle.Add(lanes);
    });
}
