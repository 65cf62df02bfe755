using System.Runtime.Intrinsics.X86;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast.Tests.Carma;

/// <summary>The generated kernels do the loops' arithmetic exactly, and they are the ones that run.</summary>
[Trait("Category", "Numerical")]
public unsafe class UnrolledFilterTests
{
    private const int Points = 20, Gaps = 5;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_kernel_gives_the_bits_of_the_loops(bool hasMean)
    {
        Compare<Lane>(Fma.IsSupported, 4, 4, hasMean);
        Compare<Lanes128>(Fma.IsSupported, 4, 4, hasMean);
        Compare<Lanes256>(Fma.IsSupported, 14, 8, hasMean);
        Compare<Lanes512>(Avx512F.IsSupported, 14, 8, hasMean);
    }

    [Theory]
    [InlineData(11, null)]
    [InlineData(4, 2)]
    public void A_fit_runs_no_loops_where_there_are_kernels(int order, int? maOrder)
    {
        double[] times = [.. Enumerable.Range(0, 400).Select(i => i + (0.4 * Math.Sin(i)))];
        var model = new CarModel(1, [-0.5, 0.3, 0.1, 0, 0.2, -0.1, 0.1, 0, 0.1, 0, 0.2], 1);
        var series = new TimeSeries(times, model.Simulate(times, 5, cancellationToken: Halt));
        bool hasKernels =
            Fma.IsSupported && (order <= 4 || VectorWidth.Bits == 256 || (VectorWidth.Bits == 512 && Avx512F.IsSupported));

        long before = LaneSteps.LoopedChunks;
        ProcessFit.Fit(series, new FitOptions { Order = order, MovingAverageOrder = maOrder, Threads = 1 }, Halt);

        Assert.Equal(hasKernels && (VectorWidth.Bits != 512 || Avx512F.IsSupported), LaneSteps.LoopedChunks == before);
    }

    private static void Compare<T>(bool isSupported, int forwardOrders, int backwardOrders, bool hasMean)
        where T : unmanaged, ILanes<T>
    {
        for (int order = 1; order <= forwardOrders + 1; order++)
        {
            bool backward = hasMean && order <= backwardOrders;
            double[] looped = Run<T>(order, hasMean, backward, unrolled: false);
            long before = LaneSteps.LoopedChunks;

            Assert.All(looped, number => Assert.True(double.IsFinite(number)));
            Assert.Equal(looped, Run<T>(order, hasMean, backward, unrolled: true));
            Assert.Equal(isSupported && order <= forwardOrders, LaneSteps.LoopedChunks == before);
        }
    }

    /// <summary>A chunk of made-up numbers, forward and back. Gives all that the steps report.</summary>
    private static double[] Run<T>(int order, bool hasMean, bool backward, bool unrolled)
        where T : unmanaged, ILanes<T>
    {
        using Workspace workspace = Workspace.Rent();
        var random = new Random(order);
        int blocks = Factor.CountFor(order), length = 6 + (Points * (5 + (2 * blocks)));
        T* results = workspace.TakeZeros<T>(length);
        var chunk = new LaneChunk
        {
            Length = Points,
            StateStep = StateLayout<T>.Bytes(blocks),
            State = workspace.TakeZeros<byte>((Points + 1) * StateLayout<T>.Bytes(blocks)),
            Adjoint = workspace.TakeZeros<byte>(AdjointLayout<T>.Bytes(blocks)),
            Factors = Draws(6 * blocks, 0.1),
            Inputs = Draws(2 * Points, 5),
            Slots = workspace.Take<byte>(Points),
            Transitions = Draws(2 * blocks * Gaps, 0.3),
            RowStep = sizeof(T),
            Totals = results,
            Innovations = results + 6,
            Variances = results + 6 + Points,
            MeanInnovations = results + 6 + (2 * Points),
            Slopes = results + 6 + (3 * Points),
        };
        for (int point = 0; point < Points; point++)
            chunk.Slots[point] = (byte)random.Next(Gaps);
        for (int gap = 0; order % 2 == 1 && gap < Gaps; gap++)
        {
            LaneFactor<T>* linear = (LaneFactor<T>*)chunk.Factors + blocks - 1;
            linear->K1 = linear->D = ((T*)chunk.Transitions)[(2 * blocks * gap) + order] = default;
        }

        var adjoint = new AdjointLayout<T>(chunk.Adjoint, blocks);
        (adjoint.Weights[0], adjoint.Weights[1], ((LaneTotals<T>*)results)->Mantissa) = (T.Of(1.3), T.Of(-0.4), T.Of(1));
        if (unrolled)
            LaneSteps.Forward<T>(chunk, order, hasMean);
        else
            ForwardStep<T>.Run(chunk, blocks, hasMean);
        if (backward && unrolled)
            LaneSteps.Backward<T>(chunk, order);
        else if (backward)
            BackwardStep<T>.Run(chunk, blocks);

        List<double> all = [.. new Span<double>(results, length * T.Count)];
        for (int i = 0; i < blocks; i++)
            all.AddRange(new Span<double>(&adjoint.Blocks[i].K0, 3 * T.Count));
        return [.. all];

        T* Draws(int vectors, double size)
        {
            double* draws = workspace.Take<double>(vectors * T.Count);
            for (int i = 0; i < vectors * T.Count; i++)
                draws[i] = size * (0.5 + random.NextDouble());
            return (T*)draws;
        }
    }
}
