using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using static CtsFast.Tests.StreamCases;

namespace CtsFast.Tests;

/// <summary>What a host program relies on: sharing between threads, cancellation and metrics.</summary>
[Collection(nameof(EmbeddingTests))]
[CollectionDefinition(nameof(EmbeddingTests), DisableParallelization = true)]
public class EmbeddingTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.1)]
    public async Task Eight_threads_that_share_a_new_model_and_series_get_the_bits_of_one(double error)
    {
        static double[] Work(ProcessModel model, TimeSeries series) =>
        [
            model.Roots[0].Real,
            series.MedianGap,
            model.LogLikelihood(series),
            .. model.StandardizedResiduals(series),
            new OnlineFilter(model).After(series, ..).Forecast(1e4).Variance,
            ProcessFit.Fit(series, new FitOptions { Order = 2, Threads = 1 }).LogLikelihood,
        ];
        static CarModel NewModel() => new(1, [0.3, -0.2, 0.1, 0.2], 1);

        double[] expected = Work(NewModel(), Draw(NewModel(), error, seed: 4, count: 80));
        for (int round = 0; round < 5; round++)
        {
            // Nothing that is built on first use exists yet when the threads start.
            var (model, series) = (NewModel(), Draw(NewModel(), error, seed: 4, count: 80));
            using var start = new Barrier(8);
            double[] Together()
            {
                start.SignalAndWait();
                return Work(model, series);
            }

            var threads = Enumerable.Range(0, 8).Select(_ => Task.Factory.StartNew(Together, TaskCreationOptions.LongRunning));
            Assert.All(await Task.WhenAll(threads), result => Assert.Equal(expected, result));
        }
    }

    [Fact]
    public void A_listener_gets_counts_and_durations_by_outcome()
    {
        TimeSeries series = Draw(Models["order 1"], 0.1, seed: 5, count: 50);
        int thread = Environment.CurrentManagedThreadId;
        var totals = new ConcurrentDictionary<string, double>();
        void Record(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object>> tags)
        {
            string key = string.Join(' ', tags.ToArray().Select(tag => tag.Value).Prepend(instrument.Name));
            if (Environment.CurrentManagedThreadId == thread)
                totals[key] = totals.GetValueOrDefault(key) + value;
        }

        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "CtsFast")
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Record(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Record(instrument, value, tags));
        listener.Start();

        CancellationToken running = Halt;
        ProcessFit.Fit(series, new FitOptions { Order = 1 }, running);
        Assert.Throws<InvalidInputException>(() => ProcessFit.Fit(new TimeSeries([0], [1]), null, running));
        Assert.ThrowsAny<OperationCanceledException>(() => OrderScan.Run(series, null, new CancellationToken(canceled: true)));
        new OnlineFilter(Models["order 1"]).After(Small, ..);

        Assert.Equal(1, totals["ctsfast.operations fit ok"]);
        Assert.Equal(1, totals["ctsfast.operations fit refused"]);
        Assert.Equal(1, totals["ctsfast.operations scan cancelled"]);
        Assert.Equal(50, totals["ctsfast.operation.points fit ok"]);
        Assert.Equal(4, totals["ctsfast.online.updates"]);
        Assert.True(totals["ctsfast.operation.duration fit ok"] > 0);
    }
}
