using System.Reflection;

namespace CtsFast.Benchmarks;

/// <summary>Where the benchmarks find their data and peer scripts, and leave their logs.</summary>
internal static class Folders
{
    public static readonly string Root = typeof(Folders).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "RepositoryRoot").Value!;

    public static string Shared => Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static string Peers => Path.Combine(Root, "benchmarks", "peers");

    public static string Logs => Path.Combine(Root, "artifacts", "bench");

    public static string SharedFile(string relativePath)
    {
        var path = Path.Combine(Shared, relativePath);
        return File.Exists(path) ? path : throw new FileNotFoundException($"This suite needs {path}, which is absent.");
    }
}
