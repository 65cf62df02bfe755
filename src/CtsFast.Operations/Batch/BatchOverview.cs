using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>What a report tells of a batch, gathered from its finished output in one pass and in bounded memory.</summary>
internal sealed class BatchOverview
{
    private const int MostSampled = 100_000;
    private const int MostExamples = 5;

#pragma warning disable CA5394 // A seeded sample.
    private readonly Random _random = new(1);
#pragma warning restore CA5394
    private readonly int _converged;
    private readonly int _warnings;

    public BatchOverview(string output, CancellationToken cancellation)
    {
        Run = RecordOf(output);
        List<BatchColumn> columns = [.. Run.Columns];
        _converged = columns.FindIndex(column => column.Name == "converged");
        _warnings = columns.FindIndex(column => column.Name == "warnings");
        Samples = [.. columns.Index().Where(pair => pair.Item.IsPlotted).Select(pair => new Sample(pair.Item, pair.Index))];
        foreach (object?[] row in ResultFile.Values(output, Run.Extension, columns))
        {
            cancellation.ThrowIfCancellationRequested();
            if (row[BatchColumn.Cause] is string cause)
                AddFailure(cause, row);
            else
                AddFit(row);
        }
    }

    public RunRecord Run { get; }

    public List<Sample> Samples { get; }

    public SortedDictionary<string, Failures> FailuresByCause { get; } = new(StringComparer.Ordinal);

    public long NotConverged { get; private set; }

    public long Warned { get; private set; }

    public static RunRecord RecordOf(string output) => RunRecord.Load(output + RunRecord.Suffix)
        ?? throw new InvalidFileException($"{output}{RunRecord.Suffix} has gone. Run the batch again.");

    private void AddFailure(string cause, object?[] row)
    {
        if (!FailuresByCause.TryGetValue(cause, out Failures? failures))
            FailuresByCause[cause] = failures = new Failures();

        if (++failures.Count <= MostExamples)
            failures.Examples.Add(((string?)row[BatchColumn.Id] ?? "", (string?)row[BatchColumn.Message] ?? ""));
    }

    private void AddFit(object?[] row)
    {
        NotConverged += _converged >= 0 && row[_converged] is false ? 1 : 0;
        Warned += _warnings >= 0 && row[_warnings] is string { Length: > 0 } ? 1 : 0;
        foreach (Sample sample in Samples)
        {
            if (row[sample.Position] is not { } cell)
                continue;

            // Reservoir sampling: every value is equally likely to be kept.
            double value = cell is long count ? count : (double)cell;
            if (++sample.Count <= MostSampled)
                sample.Values.Add(value);
            else if (_random.NextInt64(sample.Count) is < MostSampled and var place)
                sample.Values[(int)place] = value;
        }
    }

    /// <summary>The values of a column, or a random sample where they are many.</summary>
    internal sealed record Sample(BatchColumn Column, int Position)
    {
        public long Count { get; set; }

        public List<double> Values { get; } = [];
    }

    internal sealed class Failures
    {
        public long Count { get; set; }

        public List<(string Id, string Message)> Examples { get; } = [];
    }
}
