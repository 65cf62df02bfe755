namespace CtsFast.IO;

/// <summary>The sizes past which a file is refused. docs/input-output.md states them.</summary>
internal static class ReadLimits
{
    public const int LineBytes = 4 << 20;
    public const int PreambleBytes = 16 << 20;
    public const int Columns = 20_000;
    public const int Nesting = 64;
    public const int RowsInMemory = 100_000_000;
    public const int FileInMemoryBytes = 1 << 30;
    public const int JsonDocumentBytes = 256 << 20;

    /// <summary>Compressed data may always unpack to this size, and beyond it to <see cref="Expansion"/> times its own.</summary>
    public const long FreeExpansionBytes = 16 << 20;
    public const int Expansion = 200;

    public static void CheckExpansion(long unpacked, long packed, string source)
    {
        if (unpacked > FreeExpansionBytes && unpacked / Expansion > packed)
        {
            throw new InvalidFileException(
                FileProblem.OverLimit,
                $"{source} unpacks to over {Expansion} times its size, which is past the limit. " +
                "If it is a real table, give it as uncompressed CSV.");
        }
    }

    public static void CheckColumns(int count, string place)
    {
        if (count > Columns)
        {
            throw new InvalidFileException(
                FileProblem.OverLimit, $"{place}: there are over {Columns} columns, the limit. Give one point a row.");
        }
    }
}
