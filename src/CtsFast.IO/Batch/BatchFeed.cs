namespace CtsFast.IO;

/// <summary>
/// One pass over the input, which picks out the items that a shard still has to do, and estimates their number.
/// </summary>
internal sealed class BatchFeed(BatchWork work, BatchInput input, bool areTables, RunRecord run, string scratch)
{
    /// <summary>A reader takes in so much at once that its position says little about tables smaller than this.</summary>
    private const long MostCountedBytes = 4 << 20;

    private const int ItemsBetweenEstimates = 16;

    private volatile bool _foundRepeat;
    private long _estimate = areTables ? 0 : input.Files.Count;
    private bool _isExact = !areTables;
    private int _table;
    private long _bytesBefore;
    private long _lastPosition;

    /// <summary>Whether the pass ended because an id came a second time, which makes its items worthless.</summary>
    public bool FoundRepeat => _foundRepeat;

    /// <summary>The items passed so far, those of other shards included.</summary>
    public long Count { get; private set; }

    /// <summary>The shard's items after the first <paramref name="done"/>.</summary>
    public IEnumerable<BatchItem> Items(long done, CancellationToken cancellation)
    {
        using IdLedger? seen = areTables && !run.Regrouped ? new IdLedger(scratch) : null;
        foreach (BatchItem item in All(cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            if (seen?.Add(item.Id) == false)
            {
                _foundRepeat = true;
                yield break;
            }

            long position = Count++;
            if (position % ItemsBetweenEstimates == 0 && !Volatile.Read(ref _isExact))
                Estimate();

            if (position % run.Shards == run.Shard && position / run.Shards >= done)
                yield return item;
        }

        _foundRepeat = seen?.Finish() == false;
        Know(Count);
        if (Count == 0)
        {
            throw new InvalidFileException(
                FileProblem.TooFewPoints,
                $"{input.Files[0].Name} has no rows to fit. Check the file, and any {ReadOption.Where}.");
        }
    }

    /// <summary>The number of rows that the shard will have, as far as it can be told. For the thread that writes.</summary>
    public long? ExpectedRows(CancellationToken cancellation)
    {
        bool isUnknown = Volatile.Read(ref _estimate) == 0 && !Volatile.Read(ref _isExact);
        if (isUnknown && !run.Regrouped && input.Length <= MostCountedBytes)
            CountAhead(cancellation);

        long series = Volatile.Read(ref _estimate);
        return series > 0 ? (series - run.Shard + run.Shards - 1) / run.Shards : null;
    }

    private IEnumerable<BatchItem> All(CancellationToken cancellation)
    {
        if (!areTables)
            return input.Files.Select(work.ItemOf);

        if (!run.Regrouped)
            return work.Read(input.Files, regroup: false, cancellation);

        List<BatchItem> items = [.. work.Read(input.Files, regroup: true, cancellation)];
        Know(items.Count);
        return items;
    }

    // When the reader has just taken in a new block, the items so far are about those of the blocks before it.
    private void Estimate()
    {
        while (_table + 1 < input.Files.Count && input.Files[_table + 1].Position > 0)
            _bytesBefore += input.Files[_table++].Length;

        long position = _bytesBefore + input.Files[_table].Position;
        if (position > _lastPosition && _lastPosition > 0)
            Volatile.Write(ref _estimate, (long)((double)Count * input.Length / _lastPosition));

        _lastPosition = position;
    }

    private void CountAhead(CancellationToken cancellation)
    {
        try
        {
            BatchSource[] twins = [.. input.Files.Select(file => new BatchSource(file.Name, file.Path, file.Length))];
            Know(work.Read(twins, regroup: false, cancellation).LongCount());
        }
        catch (InvalidFileException)
        {
            // The pass itself reports the fault when it gets there.
            Know(0);
        }
    }

    private void Know(long series)
    {
        Volatile.Write(ref _isExact, true);
        Volatile.Write(ref _estimate, series);
    }
}
