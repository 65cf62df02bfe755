using System.Diagnostics;

namespace CtsFast.Benchmarks;

/// <summary>Measures suites in turn, and prints and records their tables. A suite that cannot run holds up no other.</summary>
internal sealed class BenchRun
{
    private readonly SortedSet<string> _missingPeers = [];
    private readonly List<string> _notes = [];

    /// <summary>A suite broke, or a peer gave another answer.</summary>
    public bool Failed { get; private set; }

    public void Measure(string name, Type suite)
    {
        try
        {
            var clock = Stopwatch.StartNew();
            List<Measurement> rows = SuiteRunner.Run(suite);
            Console.WriteLine($"\n{name}, {EngineInfo.VectorBits} bits, in {clock.Elapsed.TotalSeconds:F0} s\n");
            Console.WriteLine(RatioTable.Of(rows));
            Record(name, rows);
        }
        catch (MissingDataException error)
        {
            _notes.Add($"{name}: skipped. {error.Message}");
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            Failed = true;
            _notes.Add($"{name}: FAILED, so its table stays as it was. {error.Message}");
        }
        finally
        {
            Folders.DeleteScratch();
        }
    }

    public void Summarise()
    {
        Console.WriteLine($"{PerformancePage.Machine}, LAPACK {EngineInfo.LapackBackend}.");
        _notes.ForEach(Console.WriteLine);
        if (_missingPeers.Count > 0)
            Console.WriteLine($"Peers not found: {string.Join(", ", _missingPeers)}. docs/building.md says what each needs.");
    }

    private void Record(string name, List<Measurement> rows)
    {
        if (rows.Any(row => row.Agreement == Agreement.Differs))
        {
            Failed = true;
            _notes.Add($"{name}: the answers DIFFER.");
        }

        string[] missing = [.. rows.Where(row => row.LacksPeer).Select(row => row.Peer!)];
        _missingPeers.UnionWith(missing);
        if (missing.Length > 0)
            _notes.Add($"{name}: a peer is missing, so its table stays as it was.");
        else if (BenchOptions.Current.Variations is [var flag, ..])
            _notes.Add($"{name}: not recorded, since {flag} was given.");
        else if (!PerformancePage.Update(name, rows))
            _notes.Add($"{name}: not recorded, since the vector width is forced or docs/performance.md has no table for it.");
    }
}
