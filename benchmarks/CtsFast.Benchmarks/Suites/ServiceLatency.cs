using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace CtsFast.Benchmarks;

/// <summary>How long the sample service takes to score a point over loopback, when it is idle and when fits crowd it.</summary>
[Suite("service")]
public partial class ServiceLatency : Suite
{
    private const int Scores = 2000;
    private const int Fitters = 16;
    private const int SlowPoints = 30_000;

    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(5);

    internal override IEnumerable<Measurement> OwnRows()
    {
        string folder = Path.Combine(Folders.Root, "artifacts", "bin", "ScoringService", "release");
        string[] arguments = [Path.Combine(folder, "ScoringService.dll"), "--urls", "http://127.0.0.1:0"];
        var start = new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true };
        using Process server = Process.Start(start)!;
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = AddressOf(server) };
            _ = server.StandardOutput.ReadToEndAsync();
            return Measure(client).GetAwaiter().GetResult();
        }
        finally
        {
            server.Kill();
        }
    }

    private static Uri AddressOf(Process server)
    {
        while (server.StandardOutput.ReadLine() is { } line)
        {
            if (Listening().Match(line) is { Success: true } found)
                return new Uri(found.Value);
        }

        throw new InvalidOperationException("The service ended before it listened.");
    }

    private static async Task<Measurement[]> Measure(HttpClient client)
    {
        await Post(client, "scored", Series(200, ",\"order\":2"), HttpStatusCode.OK);
        await Score(client, Scores / 4);
        double[] idle = await Score(client, Scores);

        // More callers than the queue has places, each of which posts again as soon as it is answered or told to.
        byte[] slow = Series(SlowPoints, ",\"noise\":true");
        var refusals = new ConcurrentBag<double>();
        HttpStatusCode[] usual = [HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable, HttpStatusCode.GatewayTimeout];
        bool isOver = false;
        async Task KeepFitting(int caller)
        {
            while (!Volatile.Read(ref isOver))
            {
                (HttpStatusCode status, double seconds) = await Post(client, $"slow{caller}", slow, usual);
                if (status != HttpStatusCode.ServiceUnavailable)
                    continue;
                refusals.Add(seconds);
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }

        Task[] fitters = [.. Enumerable.Range(0, Fitters).Select(KeepFitting)];
        double[] crowded = await Score(client, Scores);
        Volatile.Write(ref isOver, true);
        await Task.WhenAll(fitters);
        return
        [
            Row("scoring with no fits: median", idle, 0.5),
            Row("scoring with no fits: 99th percentile", idle, 0.99),
            Row("scoring beside fits: median", crowded, 0.5),
            Row("scoring beside fits: 99th percentile", crowded, 0.99),
            .. refusals.IsEmpty ? [] : new[] { Row("refusing a fit when the queue is full: median", [.. refusals], 0.5) },
        ];
    }

    // Points are sent at a steady pace without waiting for answers, so that a stall counts for every point that it delays. They
    // share one time, which their errors allow, and so may arrive in any order.
    private static async Task<double[]> Score(HttpClient client, int count)
    {
        byte[] point = """{"time":1000,"value":0.5,"error":0.1}"""u8.ToArray();
        var answers = new List<Task<(HttpStatusCode Status, double Seconds)>>();
        using var timer = new PeriodicTimer(Pace);
        while (answers.Count < count && await timer.WaitForNextTickAsync())
            answers.Add(Post(client, "scored/points", point, HttpStatusCode.OK));
        return Array.ConvertAll(await Task.WhenAll(answers), answer => answer.Seconds);
    }

    private static async Task<(HttpStatusCode Status, double Seconds)> Post(
        HttpClient client, string path, byte[] json, params HttpStatusCode[] expected)
    {
        using var content = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
        long start = Stopwatch.GetTimestamp();
        using HttpResponseMessage answer = await client.PostAsync(new Uri($"series/{path}", UriKind.Relative), content);
        return expected.Contains(answer.StatusCode)
            ? (answer.StatusCode, Stopwatch.GetElapsedTime(start).TotalSeconds)
            : throw new InvalidOperationException($"{path} got {answer.StatusCode}: {await answer.Content.ReadAsStringAsync()}");
    }

    private static byte[] Series(int count, string options)
    {
        double[] times = [.. Enumerable.Range(0, count).Select(i => Math.Round(i + (0.4 * Math.Sin(1.7 * i)), 3))];
        double[] values = new CarmaModel([1.2, 10.46, 2.86, 9.3425], [2, 0.7], 10).Simulate(times, seed: 1);
        string rounded = string.Join(',', values.Select(value => Math.Round(value, 3)));
        return Encoding.UTF8.GetBytes($$"""{"times":[{{string.Join(',', times)}}],"values":[{{rounded}}]{{options}}}""");
    }

    private static Measurement Row(string work, double[] seconds, double share) =>
        new(work, seconds.Order().ElementAt((int)(share * seconds.Length)));

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9]\d*")]
    private static partial Regex Listening();
}
