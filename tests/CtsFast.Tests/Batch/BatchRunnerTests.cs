using CtsFast.Batch;

namespace CtsFast.Tests.Batch;

public class BatchRunnerTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(4, 0)]
    [InlineData(1, 3000)]
    [InlineData(7, 3000)]
    public void Results_keep_the_order_of_the_items(int threads, int count)
    {
        static int[] Uneven(int[] group, CancellationToken stop)
        {
            Thread.Sleep(group[0] % 7 == 0 ? 2 : 0);
            return group;
        }

        IEnumerable<int> items = Enumerable.Range(0, count);
        Assert.Equal(items, BatchRunner.Run(items, Uneven, threads, Halt).SelectMany(g => g));
    }

    [Fact]
    public void An_endless_source_is_read_only_so_far_ahead_and_closed_on_leaving()
    {
        int read = 0;
        bool closed = false;
        IEnumerable<int> Endless()
        {
            try
            {
                while (true)
                    yield return Interlocked.Increment(ref read);
            }
            finally
            {
                closed = true;
            }
        }

        foreach (int[] group in BatchRunner.Run(Endless(), (group, _) => group, 3, Halt).Take(40))
        {
            Thread.Sleep(1);
            int ahead = Volatile.Read(ref read) - group[^1];
            Assert.InRange(ahead, 0, 3 * BatchRunner.GroupsPerThread * GroupSource<int>.LargestGroup);
        }

        Assert.True(closed);
    }

    [Fact]
    public void Groups_are_worked_on_at_the_same_time()
    {
        using var meeting = new Barrier(2);
        var met = BatchRunner.Run([1, 2], (_, stop) => new[] { meeting.SignalAndWait(30_000, stop) }, 2, Halt);
        Assert.Equal([true, true], met.SelectMany(group => group));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_failure_of_the_source_comes_after_the_results_before_it(int threads)
    {
        IEnumerable<int> source = Enumerable.Range(0, 500).Select(item => item == 333 ? throw new IOException("torn") : item);
        var seen = new List<int>();
        Assert.Throws<IOException>(() => seen.AddRange(BatchRunner.Run(source, (g, _) => g, threads, Halt).SelectMany(g => g)));
        Assert.Equal(Enumerable.Range(0, 333), seen);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Cancelling_stops_work_that_is_under_way(int threads)
    {
        using var cancel = new CancellationTokenSource(20);
        static int[] Wait(int[] group, CancellationToken stop)
        {
            stop.WaitHandle.WaitOne();
            stop.ThrowIfCancellationRequested();
            return group;
        }

        Assert.ThrowsAny<OperationCanceledException>(() => BatchRunner.Run([1, 2, 3, 4], Wait, threads, cancel.Token).ToList());
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, null)]
    public void Each_fit_is_that_of_the_series_alone_and_a_bad_one_fails_alone(int order, int? maOrder)
    {
        static TimeSeries Make(int index)
        {
            double[] times = [.. Enumerable.Range(0, index == 5 ? 2 : 30 + index).Select(i => i + (0.3 * Math.Sin(i * index)))];
            double offset = index == 9 ? double.NaN : 0;
            return new TimeSeries(times, [.. times.Select(time => offset + Math.Sin(time / 3) + Math.Sin(time * time))]);
        }

        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, Threads = 3 };
        List<BatchResult<int>> results = [.. BatchFit.Run(Enumerable.Range(0, 100), Make, options, Halt)];
        Assert.Equal(Enumerable.Range(0, 100), results.Select(result => result.Item));
        Assert.Equal(InputProblem.TooFewPoints, Assert.IsType<InvalidInputException>(results[5].Failure).Problem);
        Assert.Equal(InputProblem.NotFinite, Assert.IsType<InvalidInputException>(results[9].Failure).Problem);
        foreach (BatchResult<int> result in results.Where(result => result.Item is not (5 or 9)))
            Assert.Equal(ProcessFit.Fit(Make(result.Item), options, Halt).LogLikelihood, result.Fit.LogLikelihood);
    }

    [Fact]
    public void Options_that_suit_no_series_are_refused_at_once() =>
        Assert.Throws<InvalidInputException>(() => BatchFit.Run([], new FitOptions { Order = 2, MovingAverageOrder = 2 }, Halt));
}
