namespace CtsFast.IO;

/// <summary>
/// The files of a folder or a pattern, in ordinal order of their paths, without hidden files and batch outputs.
/// </summary>
internal static class FileListing
{
    public static List<string> Of(string path)
    {
        var files = new List<string>();
        bool isFolder = Directory.Exists(path);
        int wildcard = FirstWildcard(path);
        if (!isFolder && wildcard < 0)
        {
            throw new InvalidFileException(
                FileProblem.NotFound, $"There is no file or folder '{path}'. Check the name and the working directory.");
        }

        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        int cut = isFolder ? path.Length : path.LastIndexOfAny(separators, wildcard) + 1;
        string[] steps = path[cut..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
        var root = new DirectoryInfo(cut == 0 ? "." : path[..cut]);
        try
        {
            if (root.Exists)
                Collect(root, steps, files);
        }
        catch (UnauthorizedAccessException cause)
        {
            throw new InvalidFileException(
                FileProblem.NotPermitted, $"{path} cannot be listed: {cause.Message} Check the permissions.", cause);
        }

        files.Sort(StringComparer.Ordinal);
        return files.Count > 0
            ? files
            : throw new InvalidFileException(
                FileProblem.NotFound, $"'{path}' {(isFolder ? "holds" : "matches")} no file of data. Check the name.");
    }

    // A bracket in the name of a folder that exists is no wildcard.
    private static int FirstWildcard(string path)
    {
        int star = path.AsSpan().IndexOfAny('*', '?');
        return star > 0 && Directory.Exists(Path.GetDirectoryName(path[..star])) ? star : path.AsSpan().IndexOfAny("*?[");
    }

    // With no steps left, everything below the folder is taken. Links to folders are followed only where a step names them.
    private static void Collect(DirectoryInfo folder, ReadOnlySpan<string> steps, List<string> files)
    {
        bool anyDepth = steps is [] or ["**", ..];
        ReadOnlySpan<string> rest = steps.IsEmpty ? steps : steps[1..];
        if (anyDepth && !rest.IsEmpty)
            Collect(folder, rest, files);

        FileSystemInfo[] entries = folder.GetFileSystemInfos();
        var outputs = new HashSet<string>(StringComparer.Ordinal);
        foreach (FileSystemInfo entry in entries)
        {
            if (RunRecord.OutputOf(entry.Name) is { } output)
                outputs.UnionWith([entry.Name, output]);
        }

        foreach (FileSystemInfo entry in entries)
        {
            string name = entry.Name;
            bool matches = anyDepth || NamePattern.Matches(steps[0], name);
            if (!matches || name.StartsWith('.') || outputs.Contains(name) || name.EndsWith(".html", StringComparison.Ordinal))
                continue;

            if (entry is DirectoryInfo inner && (!anyDepth || inner.LinkTarget is null))
                Collect(inner, anyDepth ? steps : rest, files);
            else if (entry is FileInfo && rest.IsEmpty)
                files.Add(entry.FullName);
        }
    }
}
