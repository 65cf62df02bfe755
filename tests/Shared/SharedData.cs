using System.Text.Json;

namespace CtsFast.Tests;

/// <summary>Finds the real data and reference results, which live in a folder named shared beside the repository.</summary>
internal static class SharedData
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>The full path of a shared file or folder. If it is absent the test skips, or fails when CI=true.</summary>
    public static string Path(string relativePath)
    {
        var path = System.IO.Path.GetFullPath(System.IO.Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        if (System.IO.Path.Exists(path))
            return path;

        var message = $"../shared/{relativePath} is absent.";
        if (string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase))
            Assert.Fail(message);
        Assert.Skip(message);
        return path;
    }

    public static JsonElement Json(string relativePath) => JsonElement.Parse(File.ReadAllText(Path(relativePath)));

    /// <summary>The cells of a plain CSV file, after its header.</summary>
    public static string[][] Rows(string relativePath) =>
        [.. File.ReadLines(Path(relativePath)).Skip(1).Select(line => line.Split(','))];

    private static string FindRepositoryRoot()
    {
        for (var directory = new DirectoryInfo(AppContext.BaseDirectory); directory is not null; directory = directory.Parent)
        {
            if (File.Exists(System.IO.Path.Combine(directory.FullName, "Directory.Packages.props")))
                return directory.FullName;
        }

        throw new DirectoryNotFoundException($"{AppContext.BaseDirectory} is not inside the repository.");
    }
}
