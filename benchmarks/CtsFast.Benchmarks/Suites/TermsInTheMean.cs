using CtsFast.IO;

namespace CtsFast.Benchmarks;

/// <summary>What ten columns in the mean, and the automatic choice, cost beside the plain fit of the same run.</summary>
[Suite("mean")]
public class TermsInTheMean : Suite
{
    private const int Points = 2000, RoundCount = 5;
    private const double BudgetSeconds = 0.25;

    internal override IEnumerable<Measurement> OwnRows()
    {
        var random = new Random(1);
        double[] times = [.. Enumerable.Range(0, Points).Select(i => i + (0.8 * random.NextDouble()))];
        double[] values = new CarModel(1, [-1.2, 0.9, -0.5, 0.2], 1).Simulate(times, seed: 1);
        var plain = new TimeSeries(times, values);
        TimeSeries regressed = plain.WithRegressors(
            [.. "abcd".Select(name => new Regressor($"{name}", [.. times.Select(_ => random.NextDouble())]))]);
        foreach (int? maOrder in (int?[])[null, 3])
        {
            var options = new FitOptions { Order = 4, MovingAverageOrder = maOrder, Threads = 1 };
            FitOptions withTerms = options with { Trend = 2, Cycles = [new(24, 2)] };
            yield return Beside(
                $"fit {(maOrder is null ? "CAR(4)" : "CARMA(4,3)")} to {Points} points, with ten terms",
                () => ProcessFit.Fit(regressed, withTerms),
                "the plain fit",
                () => ProcessFit.Fit(plain, options));
        }

        TimeSeries air = SeriesReader.ReadFile(Folders.SharedFile("cases/optima/air-co.csv")).Series;
        yield return Beside(
            "choose a model of air-co",
            () => ProcessFit.Fit(air, new FitOptions { Auto = true, Threads = 1 }),
            "the default scan",
            () => OrderScan.Run(air, new FitOptions { Threads = 1 }));
    }

    private static Measurement Beside(string work, Func<object> call, string peer, Func<object> peerCall)
    {
        // The first two rounds warm both up.
        (double Ours, double Theirs)[] rounds =
        [
            .. Enumerable.Range(0, RoundCount + 2)
                .Select(_ => (Timing.Of(call, BudgetSeconds).Seconds, Timing.Of(peerCall, BudgetSeconds).Seconds)),
        ];
        rounds = rounds[2..];
        return new Measurement(work, Rounds.Median(rounds.Select(round => round.Ours)))
        {
            Peer = peer,
            PeerSeconds = Rounds.Median(rounds.Select(round => round.Theirs)),
            Ratio = Rounds.Median(rounds.Select(round => round.Theirs / round.Ours)),
        };
    }
}
