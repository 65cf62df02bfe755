namespace CtsFast.IO;

/// <summary>Finds the columns of a table that is lined up with spaces, where a blank cell shows only by its position.</summary>
internal static class AlignedColumns
{
    private const int WidestLine = 4096;

    /// <summary>Where each column starts; null if the rows are not lined up.</summary>
    public static int[]? Find(TableBody body, TableLayout layout)
    {
        int width = layout.Names.Length;
        var models = body.Rows.FindAll(row => row.Width == width);
        if (body.Shapes.Find(row => row.Line == layout.HeaderLine && row.Width == width) is { } header)
            models.Add(header);

        int[] starts = new int[width];
        int[] ends = new int[width];
        Array.Fill(starts, WidestLine);
        bool padded = false;
        foreach (RowShape model in models)
        {
            RowCursor row = body.At(model);
            padded |= row.Raw.IndexOf("  "u8) >= 0;
            for (int i = 0; i < width; i++)
            {
                (int from, int to) = row.Reach(i);
                starts[i] = Math.Min(starts[i], from);
                ends[i] = Math.Max(ends[i], to);
            }
        }

        if (!padded || width < 2 || models.Count < 2)
            return null;

        starts[0] = 0;
        for (int i = 1; i < width; i++)
        {
            if (ends[i - 1] >= starts[i])
                return null;

            // Halfway across the gap suits cells that are set to the left and to the right alike.
            starts[i] = (ends[i - 1] + starts[i] + 1) / 2;
        }

        return starts;
    }
}
