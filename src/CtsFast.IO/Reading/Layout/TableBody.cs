namespace CtsFast.IO;

/// <summary>Finds the rows of data among the first lines of a text, split at one separator.</summary>
internal sealed class TableBody
{
    private const int EnoughRows = 200;
    private const int MostLines = 100_000;

    private readonly RowCursor _cursor;

    public TableBody(RowCursor cursor)
    {
        _cursor = cursor;
        ReadShapes();
        (int first, int last) = LargestRun();
        if (first < 0)
            return;

        Describe(first, last);
        First = Top(first);
        for (int i = First; i < Shapes.Count; i++)
        {
            if (Fits(Shapes[i]) && (i <= last || Shapes[i].Width == Width))
                Rows.Add(Shapes[i]);
        }
    }

    public List<RowShape> Shapes { get; } = [];

    /// <summary>The rows of data; empty if there are none.</summary>
    public List<RowShape> Rows { get; } = [];

    /// <summary>The place of the first of them in <see cref="Shapes"/>.</summary>
    public int First { get; }

    /// <summary>The commonest number of cells.</summary>
    public int Width { get; private set; }

    /// <summary>The columns that mostly hold data, as a bit mask.</summary>
    public ulong DataColumns { get; private set; }

    /// <summary>The last line of a table of the same shape above this one; 0 if there is none.</summary>
    public int RivalLine { get; private set; }

    public RowCursor At(RowShape shape)
    {
        _cursor.Seek(shape.Position, shape.Line);
        _cursor.Next();
        return _cursor;
    }

    private void ReadShapes()
    {
        _cursor.Seek(0, 1);
        bool inBlockComment = false;
        RowShape? above = null;
        for (int run = 0; run < EnoughRows && Shapes.Count < MostLines && _cursor.Next();)
        {
            inBlockComment |= _cursor.Raw.StartsWith("/*"u8);
            var shape = new RowShape(_cursor, inBlockComment || _cursor.IsComment);
            inBlockComment &= _cursor.Raw.IndexOf("*/"u8) < 0;
            Shapes.Add(shape);
            if (shape.IsNeutral)
                continue;

            run = above is not null && (shape.Data & above.Data) != 0 ? run + 1 : 0;
            above = shape;

            // Another separator will serve for a text that this one leaves in one piece, line after line.
            if (_cursor.Separator != RowCursor.Spaces && Shapes.Count % 1000 == 0 && Shapes.TrueForAll(row => row.Width < 2))
                break;
        }
    }

    /// <summary>The unbroken run of like rows with the most data. A list of "name, number" settings counts for little.</summary>
    private (int First, int Last) LargestRun()
    {
        (int First, int Last) best = (-1, -1);
        (int first, int weight, int bestWeight) = (0, 0, 0);
        RowShape? above = null;
        for (int i = 0; i < Shapes.Count; i++)
        {
            RowShape shape = Shapes[i];
            if (shape.IsNeutral)
                continue;

            if (above is null || !shape.Continues(above))
                (first, weight) = (i, 0);

            int cells = shape.DataIn(ulong.MaxValue);
            weight += cells > 1 ? 4 * cells : cells;
            above = shape;
            if (weight > 0 && weight >= bestWeight)
                (best, bestWeight) = ((first, i), weight);
        }

        return best;
    }

    private void Describe(int first, int last)
    {
        int[] balance = new int[64];
        var widths = new Dictionary<int, int>();
        int most = 0;
        for (int i = first; i <= last; i++)
        {
            RowShape shape = Shapes[i];
            if (shape.IsNeutral)
                continue;

            for (int column = 0; column < Math.Min(shape.Used, 64); column++)
                balance[column] += (int)((shape.Data >> column) & 1) - (int)((shape.Text >> column) & 1);

            widths.TryGetValue(shape.Width, out int count);
            widths[shape.Width] = ++count;
            if (count > most)
                (Width, most) = (shape.Width, count);
        }

        for (int column = 0; column < 64; column++)
            DataColumns |= balance[column] > 0 ? 1UL << column : 0;
    }

    private bool Fits(RowShape shape) => shape.DataIn(DataColumns) >= Math.Max(1, shape.TextIn(DataColumns));

    private bool FitsExactly(RowShape shape) =>
        shape.Width == Width
        && shape.TextIn(DataColumns) == 0
        && shape.DataIn(DataColumns) >= ((DataColumns & (DataColumns - 1)) == 0 ? 1 : 2);

    /// <summary>Walks up from a run to the table's first row. A bad row or a repeated header must not hide those above.</summary>
    private int Top(int top)
    {
        for (int i = top - 1; i >= 0; i--)
        {
            RowShape shape = Shapes[i];
            if (Fits(shape) || (shape.IsNeutral && shape.Filled > 0 && shape.Width == Width))
            {
                top = i;
            }
            else if (!shape.IsNeutral)
            {
                int above = Shapes.FindLastIndex(i, FitsExactly);
                if (above < 0 || StartsNewTable(above, top))
                    break;

                top = i = above;
            }
        }

        return top;
    }

    /// <summary>Whether the lines between two rows hold a new header: one after a gap, or with a well-known name.</summary>
    private bool StartsNewTable(int above, int below)
    {
        bool gap = false;
        for (int i = above + 1; i < below; i++)
        {
            RowShape shape = Shapes[i];
            gap |= shape.Filled == 0;
            if (shape.IsNeutral || shape.Filled < Shapes[below].Filled || shape.DataIn(DataColumns) > 0)
                continue;

            string[] names = At(shape).Texts();
            if (Shapes.FindIndex(0, above, row => row.Text == shape.Text && HasNames(row, names)) >= 0)
                return false;

            if (gap || Array.Exists(names, ColumnNames.IsKnown))
            {
                RivalLine = above > 0 && FitsExactly(Shapes[above - 1]) ? Shapes[above].Line : 0;
                return true;
            }
        }

        return false;
    }

    private bool HasNames(RowShape row, string[] names) =>
        string.Join('\n', At(row).Texts()).Equals(string.Join('\n', names), StringComparison.OrdinalIgnoreCase);
}
