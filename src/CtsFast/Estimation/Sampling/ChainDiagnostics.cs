using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// Split R-hat and effective draws, by ranks, so that heavy tails do not upset them (Vehtari, Gelman, Simpson, Carpenter and
/// Bürkner 2021). Draw i of a quantity is from chain i mod the number of chains.
/// </summary>
internal sealed class ChainDiagnostics
{
    /// <summary>The shortest chain that can be judged.</summary>
    public const int LeastLength = 8;

    private readonly int _chains, _half;

    /// <summary>The normal score of each rank.</summary>
    private readonly double[] _scores;

    /// <summary>
    /// A value for each draw, half a chain after another. The middle draw of an odd chain goes in the last cell.
    /// </summary>
    private readonly double[] _split;

    /// <summary>Where each draw goes in <see cref="_split"/>.</summary>
    private readonly int[] _cells;

    public ChainDiagnostics(int chains, int length)
    {
        int count = chains * length;
        (_chains, _half, _scores, _cells) = (chains, length / 2, new double[count], new int[count]);
        _split = new double[(2 * _half * chains) + 1];
        for (int i = 0; i < (count + 1) / 2; i++)
            _scores[count - 1 - i] = -(_scores[i] = Distributions.NormalQuantile((i + 0.625) / (count + 0.25)));
        for (int i = 0; i < count; i++)
        {
            var (step, chain) = Math.DivRem(i, chains);
            _cells[i] = step < _half ? (2 * chain * _half) + step
                : step < length - _half ? _split.Length - 1
                : (2 * (chain + 1) * _half) - (length - step);
        }
    }

    /// <summary>
    /// The draws in rising order; the larger of the R-hats of their place and their spread; and the least of the effective
    /// numbers for their bulk and their 5% tails. Chains that never moved have an infinite R-hat.
    /// </summary>
    public (double[] Sorted, double RHat, double EffectiveDraws) Judge(double[] draws)
    {
        double[] sorted = [.. draws];
        int[] cells = [.. _cells];
        Array.Sort(sorted, cells);
        Score(sorted, cells);
        var (rHat, effective) = Mixing(wantsEffective: true);

        // The distances from the median, in rising order, merge the two halves of the sorted draws.
        int count = sorted.Length;
        double median = 0.5 * (sorted[(count - 1) / 2] + sorted[count / 2]);
        var (distances, folded) = (new double[count], new int[count]);
        for (int i = 0, below = (count / 2) - 1, above = count / 2; i < count; i++)
        {
            int next = above == count || (below >= 0 && median - sorted[below] <= sorted[above] - median) ? below-- : above++;
            (distances[i], folded[i]) = (Math.Abs(sorted[next] - median), cells[next]);
        }

        Score(distances, folded);
        rHat = Math.Max(rHat, Mixing(wantsEffective: false).RHat);
        foreach (double limit in (ReadOnlySpan<double>)[sorted[count / 20], sorted[count - 2 - (count / 20)]])
        {
            for (int i = 0; i < count; i++)
                _split[cells[i]] = sorted[i] <= limit ? 1 : 0;
            effective = Math.Min(effective, Mixing(wantsEffective: true).EffectiveDraws);
        }

        return (sorted, rHat, effective);
    }

    /// <summary>Puts each draw's normal score in its cell. Equal draws share that of their middle rank.</summary>
    private void Score(double[] sorted, int[] cells)
    {
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            for (end = first + 1; end < sorted.Length && sorted[end] == sorted[first];)
                end++;
            double score = 0.5 * (_scores[(first + end - 1) / 2] + _scores[(first + end) / 2]);
            for (int i = first; i < end; i++)
                _split[cells[i]] = score;
        }
    }

    private (double RHat, double EffectiveDraws) Mixing(bool wantsEffective)
    {
        int n = _half, halves = 2 * _chains;
        double sumOfMeans = 0, squaresOfMeans = 0;
        for (int h = 0; h < halves; h++)
        {
            Span<double> half = _split.AsSpan(h * n, n);
            double mean = 0;
            foreach (double value in half)
                mean += value;
            mean /= n;
            foreach (ref double value in half)
                value -= mean;
            (sumOfMeans, squaresOfMeans) = (sumOfMeans + mean, squaresOfMeans + (mean * mean));
        }

        double within = Autocovariance(0) * n / (n - 1);
        double overall = (within * (n - 1) / n) + ((squaresOfMeans - (sumOfMeans * sumOfMeans / halves)) / (halves - 1));
        if (!(within > 1e-20))
            return (double.PositiveInfinity, _chains);

        // Geyer's sum of the autocorrelations, in pairs, while those are positive and falling.
        double time = -1, last = double.PositiveInfinity;
        for (int lag = 0; wantsEffective && lag + 1 < Math.Min(n, 1000); lag += 2)
        {
            double pair = 2 - (((2 * within) - (lag == 0 ? within : Autocovariance(lag)) - Autocovariance(lag + 1)) / overall);
            if (pair <= 0)
                break;
            time += 2 * (last = Math.Min(last, pair));
        }

        return (Math.Sqrt(overall / within), halves * n / Math.Max(time, 1));
    }

    private double Autocovariance(int lag)
    {
        double sum = 0;
        for (int start = 0; start < _split.Length - 1; start += _half)
            sum += Dense.Dot(_split.AsSpan(start, _half - lag), _split.AsSpan(start + lag));
        return sum / (_split.Length - 1);
    }
}
