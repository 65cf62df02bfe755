using System.Runtime.Intrinsics;
using CtsFast.Numerics;

namespace CtsFast.Diagnostics;

/// <summary>
/// The periodograms of other values at a series' times, four at once, with that series' weights and grid. Power is in units of
/// the series' own variance, so that it compares with the series' power. One thread at a time may use it.
/// </summary>
internal sealed class LombScargleLanes(LombScargle sums, double step, LombScargle.Axes[] axes)
{
    public const int Width = 4;

    private readonly int _run = sums.RunLength(axes.Length);
    private readonly UnevenFourierLanes _fourier = new(sums.RunLength(axes.Length));
    private readonly Vector256<double>[] _weighted = new Vector256<double>[sums.Times.Length];
    private readonly Vector256<double>[] _power = new Vector256<double>[axes.Length];

    public void Set(int lane, ReadOnlySpan<double> values)
    {
        double[] weighted = sums.Weighted(values);
        for (int i = 0; i < weighted.Length; i++)
            _weighted[i] = _weighted[i].WithElement(lane, weighted[i]);
    }

    /// <summary>The power at each frequency, which holds until the next call.</summary>
    public ReadOnlySpan<Vector256<double>> Power()
    {
        for (int start = 0; start < _power.Length; start += _run)
        {
            _fourier.Sum(sums.Times, step, _weighted, start + 1);
            for (int k = 0; k < Math.Min(_run, _power.Length - start); k++)
            {
                var (real, imaginary) = _fourier[k];
                LombScargle.Axes axis = axes[start + k];
                Vector256<double> along = (real * axis.Cos) + (imaginary * axis.Sin);
                Vector256<double> across = (imaginary * axis.Cos) - (real * axis.Sin);
                _power[start + k] = (along * along * axis.AlongWeight) + (across * across * axis.AcrossWeight);
            }
        }

        return _power;
    }
}
