using System.Reflection;

namespace CtsFast.Benchmarks;

/// <summary>Where the benchmarks find their data and peer scripts, and leave their logs and scratch files.</summary>
internal static class Folders
{
    public static readonly string Root = typeof(Folders).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "RepositoryRoot").Value!;

    public static string Shared => Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static string Peers => Path.Combine(Root, "benchmarks", "peers");

    /// <summary>What build/run starts, without its search for changed sources. build/bench has brought it up to date.</summary>
    public static string Tool => Path.Combine(Root, "artifacts", "run", "current");

    public static string Logs => Path.Combine(Root, "artifacts", "bench");

    private static string Scratch => Path.Combine(Logs, $"scratch-{Environment.ProcessId}");

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    public static string SharedFile(string relativePath)
    {
        var path = Path.Combine(Shared, relativePath);
        return File.Exists(path) ? path : throw new MissingDataException(path);
    }

    /// <summary>A place for a file that lasts until the end of the suite.</summary>
    public static string ScratchFile(string name) => Path.Combine(Directory.CreateDirectory(Scratch).FullName, name);

    public static void DeleteScratch()
    {
        if (Directory.Exists(Scratch))
            Directory.Delete(Scratch, recursive: true);
    }
}
