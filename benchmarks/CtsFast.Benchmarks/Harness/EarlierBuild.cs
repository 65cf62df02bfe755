using System.Diagnostics;

namespace CtsFast.Benchmarks;

/// <summary>The tool as an earlier commit built it, as a peer for whole processes of this checkout's tool.</summary>
internal sealed class EarlierBuild
{
    /// <summary>A fit this close to the better of the two, in log-likelihood, has found the same optimum.</summary>
    private const double Closeness = 0.05;

    private readonly string _name;
    private readonly string _folder;

    /// <summary>Builds the commit, or the release if it is null, unless that has been done before.</summary>
    public EarlierBuild(string? commit)
    {
        string history = Path.Combine(Folders.Root, ".git");
        if (!Path.Exists(history))
            throw new MissingDataException(history);

        var start = new ProcessStartInfo(Path.Combine(Folders.Root, "build", "earlier"), commit is null ? [] : [commit])
        {
            RedirectStandardOutput = true,
        };
        using var build = Process.Start(start)!;
        (_name, _folder) = (commit ?? "the release", build.StandardOutput.ReadToEnd().Trim());
        build.WaitForExit();
        if (build.ExitCode != 0)
            throw new InvalidOperationException($"build/earlier could not build {_name}.");
    }

    /// <summary>Runs one call with both builds in turn, on one thread.</summary>
    /// <param name="work">What the table calls it.</param>
    /// <param name="rounds">How often each build runs it.</param>
    /// <param name="call">The arguments of the tool.</param>
    /// <param name="answersOf">The maximised log-likelihoods of a run that has just ended, with −∞ for a failed fit.</param>
    public Measurement Compare(string work, int rounds, string[] call, Func<ToolRun, double[]> answersOf)
    {
        List<ToolRun> ours = [], theirs = [];
        (double Ours, double Theirs) shares = default;
        Timing Run(string folder, List<ToolRun> runs)
        {
            runs.Add(ToolRun.In(folder, [.. call, "--threads", "1"]));
            return new Timing(runs[^1].Seconds, answersOf(runs[^1]));
        }

        Agreement Judge(double[] now, double[] before)
        {
            shares = (ShareOfBest(now, before), ShareOfBest(before, now));
            return now.Length != before.Length || !(shares.Ours >= shares.Theirs) ? Agreement.Differs
                : shares.Theirs == 1 ? Agreement.Same
                : shares.Ours == 1 ? Agreement.Better
                : Agreement.BestAsOften;
        }

        var peer = new Peer(_name, _ => Run(_folder, theirs), Judge);
        return Rounds.Run(work, rounds, () => Run(Folders.Tool, ours), peer) with
        {
            PeakBytes = ToolRun.PeakOf(ours),
            PeerPeakBytes = ToolRun.PeakOf(theirs),
            Remark = $"within {Closeness} of the best: {100 * shares.Ours:F2}%, peer {100 * shares.Theirs:F2}%",
        };
    }

    private static double ShareOfBest(double[] these, double[] others) =>
        these.Zip(others).Count(pair => pair.First >= pair.Second - Closeness) / (double)these.Length;
}
