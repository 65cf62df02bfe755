using System.Globalization;
using System.Text.Json;
using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Benchmarks;

/// <summary>Automatic orders, a structural model and a batch beside R, a long season with a gap, and a large smoother.</summary>
[Suite("discrete-fits")]
public class DiscreteFits : Suite
{
    private const int BatchSeries = 1000, PeerSeries = 10;

    private readonly double[] _values = Monthly(1);

    [Benchmark(Description = "automatic orders, 144 months")]
    [Peer("R auto.arima", "discrete-fits.R", "auto", Tolerance = 0.02, HigherIsBetter = true)]
    public double Auto() => -AutoArima.Fit(_values, new AutoArimaOptions { Period = 12 }).Best.Aicc;

    [Benchmark(Description = "basic structural model with its components, 144 months")]
    [Peer("R StructTS", "discrete-fits.R", "structural", Tolerance = 0.01, HigherIsBetter = true)]
    public double Structural()
    {
        var fit = StructuralFit.Fit(_values, new StructuralOptions { Type = StructuralType.Bsm, Period = 12 });
        return fit.Decompose().IsEmpty ? double.NaN : fit.LogLikelihood;
    }

    internal override IEnumerable<Measurement> OwnRows() => [Batch(), LongSeason(), LargeSmoother()];

    /// <summary>An airline process on a seasonal pattern, from a generator that discrete-fits.R shares.</summary>
    private static double[] Monthly(int seed)
    {
        var (noise, values, state) = (new double[144], new double[144], 7919L * seed);
        for (int t = 0; t < 144; t++)
        {
            noise[t] = Numerics.Distributions.NormalQuantile((state = state * 48271 % int.MaxValue) / (double)int.MaxValue);
            values[t] = t < 13
                ? 10 * Math.Sin(t * Math.Tau / 12)
                : values[t - 1] + values[t - 12] - values[t - 13]
                    + noise[t] - (0.4 * noise[t - 1]) - (0.6 * noise[t - 12]) + (0.24 * noise[t - 13]);
        }

        return values;
    }

    private static Measurement Batch()
    {
        string table = Folders.ScratchFile("monthly.csv"), output = Folders.ScratchFile("airline.jsonl");
        File.WriteAllLines(table, Enumerable.Range(1, BatchSeries)
            .SelectMany(id => Monthly(id).Select((value, t) => string.Create(CultureInfo.InvariantCulture, $"{id},{t},{value}")))
            .Prepend("id,time,value"));
        string[] call = ["batch", table, "--arima=0,1,1", "--seasonal=0,1,1", "--period=12", "--threads=1", "-o", output];
        Timing Fit() => new(
            ToolRun.Of(call).Seconds,
            [.. File.ReadLines(output).Take(PeerSeries).Select(LogLikelihood)]);
        var peer = Peer.OfScript(new("R arima", "discrete-fits.R", "batch") { Tolerance = 0.01, HigherIsBetter = true });
        return Rounds.Run(
            "`batch` of 1,000 airline models on one thread, for 10 series", 3, Fit, peer, (double)PeerSeries / BatchSeries);
    }

    private static Measurement LongSeason()
    {
        string[] model = ["--order=1,0,1", "--seasonal=0,1,1", "--period=168"];
        Timing Fit(string name) => new(ToolRun.Of(["arima", Folders.SharedFile($"cases/slow/{name}"), .. model]).Seconds, []);
        return Rounds.Run(
            "`arima` of period 168 with a missing value",
            3,
            () => Fit("hourly-1NA.csv"),
            new Peer("without it", _ => Fit("hourly.csv")));
    }

    private static Measurement LargeSmoother()
    {
        string table = Folders.ScratchFile("hours.csv"), model = Folders.ScratchFile("weekly.json");
        File.WriteAllLines(
            table, KalmanCase.Series(10_000, gaps: true).Select(value => value.ToString(CultureInfo.InvariantCulture)));
        StateSpaceFile.Save(StateSpaceModel.FromArima([0.5], [0.3, 0.1], [.. new double[167], 1]), model);
        return ToolRun.Row(
            "`kalman` of 171 states and 10,000 rows, to JSON", runs: 1, "kalman", table, "--model", model, "--json");
    }

    private static double LogLikelihood(string row) => JsonElement.Parse(row).GetProperty("logLikelihood").GetDouble();
}
