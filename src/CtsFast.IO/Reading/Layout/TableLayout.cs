namespace CtsFast.IO;

/// <summary>How a text holds its table: the separator, the names, and where the data start.</summary>
internal sealed class TableLayout
{
    public required byte Separator { get; init; }

    /// <summary>One for each column; empty where a column has none.</summary>
    public required string[] Names { get; set; }

    /// <summary>The line of the names; 0 if there is none.</summary>
    public int HeaderLine { get; set; }

    public bool HasHeader { get; set; }

    /// <summary>The position in the window, and the line, of the first row after the header.</summary>
    public int Position { get; set; }

    public int Line { get; set; } = 1;

    /// <summary>The header, the units and the titles, which files joined end to end repeat.</summary>
    public List<string> Headings { get; } = [];

    public List<string> MissingCodes { get; } = [];

    /// <summary>The code for a missing value in each column, where the format gives one.</summary>
    public string[] ColumnCodes { get; init; } = [];

    public NoticeList Notices { get; } = new();

    public int[]? Fences { get; set; }

    public bool IsFixedWidth { get; init; }

    public int DateAndClockColumn { get; set; } = -1;

    /// <summary>Whether rows leave out their empty last cells.</summary>
    public bool IsRagged { get; set; }

    /// <summary>How well the separator explains the text.</summary>
    public double Score { get; set; }

    public int RowCount { get; set; }

    /// <summary>Whether well-known names stand straight above rows that all have as many cells.</summary>
    public bool IsEvident { get; set; }

    public static string Heading(RowCursor row) => string.Join('\n', row.Texts()).TrimEnd('\n').ToUpperInvariant();

    public static string[] Unnamed(int count)
    {
        string[] names = new string[count];
        Array.Fill(names, "");
        return names;
    }

    /// <summary>Sets a cursor to this layout, before the first row.</summary>
    public void Rewind(RowCursor cursor)
    {
        cursor.Separator = Separator;
        cursor.Fences = Fences;
        cursor.IsFixedWidth = IsFixedWidth;
        cursor.DateAndClockColumn = DateAndClockColumn;
        cursor.Seek(Position, Line);
    }
}
