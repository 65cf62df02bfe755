namespace CtsFast.IO;

/// <summary>Why a row has no value.</summary>
internal enum SkipReason : byte
{
    None,
    NoTime,
    NoValue,
    Limit,
    Code,
    NoError,
}

/// <summary>The rows read for one series or table, column by column, with NaN for what is missing. It is reused.</summary>
internal sealed class RowBlock
{
    public RowBlock(int numberColumns, bool hasLabels)
    {
        HasLabels = hasLabels;
        Numbers = new double[numberColumns][];
        Array.Fill(Numbers, []);
    }

    public int Count { get; set; }

    /// <summary>Whether <see cref="DateParts"/>, <see cref="Bands"/> and <see cref="Ids"/> are kept.</summary>
    public bool HasLabels { get; }

    public int[] Lines { get; private set; } = [];

    public double[] Times { get; private set; } = [];

    public double[][] Numbers { get; }

    /// <summary>Set where the first column of numbers is NaN for a reason other than an empty cell.</summary>
    public SkipReason[] Reasons { get; private set; } = [];

    public int[] DateParts { get; private set; } = [];

    public int[] Bands { get; private set; } = [];

    public int[] Ids { get; private set; } = [];

    /// <summary>The id, where the block is one series of a long table.</summary>
    public string? Id { get; set; }

    /// <summary>The first fault in the rows of each id, by the id's number (0 for a block of one series).</summary>
    public Dictionary<int, Notice> Faults { get; } = [];

    public void Clear()
    {
        Count = 0;
        Id = null;
        Faults.Clear();
    }

    public void Grow()
    {
        int size = (int)Math.Min(Math.Max(256, 2L * Count), ReadLimits.RowsInMemory);
        Lines = Resized(Lines, size);
        Times = Resized(Times, size);
        Reasons = Resized(Reasons, size);
        for (int i = 0; i < Numbers.Length; i++)
            Numbers[i] = Resized(Numbers[i], size);

        if (HasLabels)
            (DateParts, Bands, Ids) = (Resized(DateParts, size), Resized(Bands, size), Resized(Ids, size));
    }

    /// <summary>Appends a row of another block of the same columns, or an earlier or the same row of this one.</summary>
    public void Append(RowBlock from, int row)
    {
        if (Count == Lines.Length)
            Grow();

        (Lines[Count], Times[Count], Reasons[Count]) = (from.Lines[row], from.Times[row], from.Reasons[row]);
        for (int i = 0; i < Numbers.Length; i++)
            Numbers[i][Count] = from.Numbers[i][row];

        if (HasLabels)
            (DateParts[Count], Bands[Count], Ids[Count]) = (from.DateParts[row], from.Bands[row], from.Ids[row]);

        Count++;
    }

    /// <summary>Takes in rows whose times and numbers are in place, with the last row's labels and the next lines.</summary>
    public void RepeatLast(int rows)
    {
        Span<int> lines = Lines.AsSpan(Count - 1, rows + 1);
        for (int i = 1, first = lines[0]; i < lines.Length; i++)
            lines[i] = first + i;

        Array.Clear(Reasons, Count, rows);
        if (HasLabels)
        {
            Repeat(DateParts);
            Repeat(Bands);
            Repeat(Ids);
        }

        Count += rows;

        void Repeat(int[] labels) => labels.AsSpan(Count, rows).Fill(labels[Count - 1]);
    }

    /// <summary>The rows of each id in turn, in one block that is refilled for each.</summary>
    public IEnumerable<RowBlock> SplitById(List<string> ids)
    {
        // For each id its first row, and for each row the next of the same id.
        int[] first = new int[ids.Count];
        int[] next = new int[Count];
        Array.Fill(first, -1);
        for (int row = Count - 1; row >= 0; row--)
            (next[row], first[Ids[row]]) = (first[Ids[row]], row);

        var part = new RowBlock(Numbers.Length, HasLabels);
        for (int id = 0; id < ids.Count; id++)
        {
            part.Clear();
            part.Id = ids[id];
            if (Faults.TryGetValue(id, out Notice? fault))
                part.Faults[0] = fault;

            for (int row = first[id]; row >= 0; row = next[row])
                part.Append(this, row);

            yield return part;
        }
    }

    private T[] Resized<T>(T[] old, int size)
    {
        T[] larger = GC.AllocateUninitializedArray<T>(size);
        Array.Copy(old, larger, Count);
        return larger;
    }
}
