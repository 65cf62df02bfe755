using System.Diagnostics;
using System.Runtime.CompilerServices;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast.Benchmarks;

/// <summary>
/// A step of the lane filter, beside the time that its floating-point operations would take at this core's measured peak of
/// fused multiply-adds. The ratio is the share of that peak. Even steps keep the transcendentals out of it.
/// </summary>
[Suite("kernel")]
public class KernelPeak : Suite
{
    private const int Points = 20_000;

    internal override IEnumerable<Measurement> OwnRows()
    {
        double[] times = [.. Enumerable.Range(0, Points).Select(i => (double)i)];
        var series = new TimeSeries(times, [.. times.Select(time => Math.Sin(time * time))]);
        foreach (int order in (int[])[8, 14, 20])
        {
            // A multiply-add counts as two. ForwardStep has 36 operations for a pair of blocks and 52 for a block with its state.
            int blocks = order / 2;
            int operations = (36 * blocks * (blocks - 1) / 2) + (52 * blocks) + 12;
            FactoredModel factored = new CarModel(1, [.. new double[order - 1], 0.1], 1).Process.Factored;
            var peak = default(Peak);
            var peer = new Peer($"its {operations} operations at the peak", _ =>
                new Timing(SecondsOf(() => LaneDispatch.Run(ref peak)) / Peak.Operations * operations, []));
            yield return Rounds.Run(
                $"a step at order {order}", 101, () => new Timing(SecondsOf(() => Filter(factored, series)) / Points, []), peer);
        }
    }

    private static unsafe void Filter(FactoredModel factored, TimeSeries series)
    {
        using Workspace workspace = Workspace.Rent();
        var models = new LaneModels(LaneDispatch.Count, factored.Order, factored.MaOrder, 1, workspace);
        models.SetProcess(0, factored, 1, 1);
        models.SetBand(0, 0, 0, 1);
        models.Noise[0] = 0.1;
        models.RepeatFrom(0);
        LanePass.Run(models, new LaneSums(models.Stride, 0, workspace), null, [series], workspace);
    }

    private static double SecondsOf(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Twelve independent chains of multiply-adds, which keep every pipe full.</summary>
    private struct Peak : ILaneJob
    {
        public const double Operations = 2.0 * 12 * Rounds;
        private const int Rounds = 500_000;

        public bool Result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T x = T.Of(Result ? 1e-3 : 2e-3), y = x * x;
            T a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
            T g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
            for (int round = 0; round < Rounds; round++)
            {
                (a, b, c, d) = (T.Fma(x, y, a), T.Fma(x, y, b), T.Fma(x, y, c), T.Fma(x, y, d));
                (e, f, g, h) = (T.Fma(x, y, e), T.Fma(x, y, f), T.Fma(x, y, g), T.Fma(x, y, h));
                (i, j, k, l) = (T.Fma(x, y, i), T.Fma(x, y, j), T.Fma(x, y, k), T.Fma(x, y, l));
            }

            Result = T.AnyLess(a + b + c + d + e + f, g + h + i + j + k + l);
        }
    }
}
