namespace CtsFast.IO;

/// <summary>The rows left out for one reason, which completes "rows with".</summary>
internal sealed record SkippedRows(string Reason, int Count);
