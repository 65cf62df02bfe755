using System.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Benchmarks;

/// <summary>The time for 1,000 effective draws from the posterior of a 60-point light curve, beside emcee on celerite2.</summary>
[Suite("posterior")]
public class Posteriors : Suite
{
    private const int Turns = 7, Seeds = 10;

    private static readonly ParameterRule Sd = ParameterRule.LogUniform("sd", 0.01, 2);

    private readonly TimeSeries _series = SeriesReader.ReadFile(Folders.SharedFile("cases/intervals/quasar-70.csv")).Series;

    internal override IEnumerable<Measurement> OwnRows()
    {
        yield return Row("a damped random walk", "drw", order: 1, [ParameterRule.LogUniform("timeScale", 1, 1e4), Sd]);
        yield return Row("a damped harmonic oscillator", "dho", order: 2,
        [
            ParameterRule.LogUniform("naturalFrequency", 1e-4, 0.1),
            ParameterRule.LogUniform("dampingRatio", 0.1, 10),
            ParameterRule.LogUniform("maTimeScale", 1, 1e3),
            Sd,
        ]);
    }

    private Measurement Row(string work, string model, int order, ParameterRule[] priors)
    {
        var options = new FitOptions { Order = order, MovingAverageOrder = order - 1, Rules = priors, Threads = 1 };
        var peer = Peer.OfScript(new PeerAttribute("emcee on celerite2", "emcee-posterior.py", model) { Tolerance = 0.2 });
        Timing.Of(() => Time(options), budgetSeconds: 1);
        return Rounds.Run(work, Turns, () => Time(options), peer);
    }

    /// <summary>Whole calls over several seeds. The answers are the medians, of the logarithms for all but the mean.</summary>
    private Timing Time(FitOptions options)
    {
        var clock = Stopwatch.StartNew();
        ProcessPosterior[] runs =
            [.. Enumerable.Range(1, Seeds).Select(seed => ProcessPosterior.Sample(_series, options, new() { Seed = seed }))];
        return new Timing(
            1000 * clock.Elapsed.TotalSeconds / runs.Sum(run => run.Parameters.Min(parameter => parameter.EffectiveDraws)),
            [.. runs[0].Parameters.Select(
                parameter => parameter.Name == "mean" ? parameter.Median : Math.Log(parameter.Median))]);
    }
}
