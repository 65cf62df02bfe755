using System.IO.Hashing;
using System.Text;

namespace CtsFast.IO;

/// <summary>A file of a batch. Its name is its path below the folder that all the files share.</summary>
internal sealed class BatchSource(string name, string path, long length)
{
    private volatile Stream? _opened;

    public string Name => name;

    public string Path => path;

    public long Length => length;

    /// <summary>How far the stream that was opened last has been read.</summary>
    public long Position => _opened is null ? 0 : _opened.CanSeek ? _opened.Position : length;

    /// <summary>Opens it from the start. What has no length is never opened: a pipe in a folder would wait for ever.</summary>
    public Stream Open()
    {
        try
        {
            return length == 0 ? new MemoryStream() : InputFile.Open(path);
        }
        catch (InvalidFileException failure)
        {
            // A row must not depend on where the files lie.
            string message = failure.Message.Replace(path, name, StringComparison.Ordinal);
            throw new InvalidFileException(new Notice(failure.Notice.Code, message), failure);
        }
    }

    /// <summary>Opens a long table, whose <see cref="Position"/> then tells the progress.</summary>
    public Stream OpenTable() => _opened = Open();
}

/// <summary>The files that a batch's paths stand for, each of which can be read again, and their fingerprint.</summary>
internal sealed class BatchInput
{
    // Past these, reading everything once more for each shard would cost too much, and change times stand in for content.
    private const long MostHashedBytes = 1L << 30;
    private const int MostHashedFiles = 10_000;

    /// <summary>Lists the files. Streams that can be read only once are first copied to <paramref name="spool"/>.</summary>
    public BatchInput(
        IReadOnlyList<string> paths, Func<Stream> standardInput, Func<string> nameOfInput,
        string spool, CancellationToken cancellation)
    {
        var named = new HashSet<string>(StringComparer.Ordinal);
        var files = new List<string>();
        var copies = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (string path in paths)
        {
            if (path != "-" && !File.Exists(path))
            {
                IsListed = true;
                files.AddRange(FileListing.Of(path).FindAll(named.Add));
            }
            else if (Copy(path, standardInput, $"{spool}{copies.Count}", cancellation) is { } copy)
            {
                copies[copy] = path == "-" ? nameOfInput() : path;
                files.Add(copy);
            }
            else if (named.Add(Path.GetFullPath(path)))
            {
                files.Add(Path.GetFullPath(path));
            }
        }

        int shared = SharedFolderLength(files.FindAll(file => !copies.ContainsKey(file)));
        Files = files.ConvertAll(file => new BatchSource(
            copies.TryGetValue(file, out string? name) ? name : file[shared..].Replace(Path.DirectorySeparatorChar, '/'),
            file,
            Target(file) is { Exists: true } target ? target.Length : -1));
        foreach (BatchSource file in Files)
            Length += Math.Max(0, file.Length);

        Fingerprint = Hash(copies, cancellation);
    }

    public IReadOnlyList<BatchSource> Files { get; }

    /// <summary>Whether a folder or a pattern gave any of the files.</summary>
    public bool IsListed { get; }

    public long Length { get; }

    public string Fingerprint { get; }

    private static string? Copy(string path, Func<Stream> standardInput, string copy, CancellationToken cancellation)
    {
        Stream stream;
        try
        {
            stream = path == "-" ? standardInput() : InputFile.Open(path);
        }
        catch (InvalidFileException)
        {
            // It is reported when its turn comes.
            return null;
        }

        using (stream)
        {
            if (path != "-" && stream.CanSeek)
                return null;

            using FileStream file = File.Create(copy);
            var block = new byte[1 << 16];
            for (int count; (count = stream.Read(block)) > 0; cancellation.ThrowIfCancellationRequested())
                file.Write(block, 0, count);

            return copy;
        }
    }

    private static int SharedFolderLength(List<string> files)
    {
        ReadOnlySpan<char> shared = files.Count == 0 ? "" : files[0];
        foreach (string file in files)
            shared = shared[..shared.CommonPrefixLength(file)];

        return shared.LastIndexOf(Path.DirectorySeparatorChar) + 1;
    }

    private static FileInfo? Target(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return file.Exists && (file.Attributes & FileAttributes.ReparsePoint) != 0 ? new(AtomicFile.Resolve(path)) : file;
        }
        catch (IOException)
        {
            return null;
        }
    }

    private string Hash(Dictionary<string, string> copies, CancellationToken cancellation)
    {
        var hash = new XxHash64();
        bool byContent = Length <= MostHashedBytes && Files.Count <= MostHashedFiles;
        foreach (BatchSource file in Files)
        {
            hash.Append(Encoding.UTF8.GetBytes($"{file.Name}\0{file.Length}\0"));
            if (!byContent && !copies.ContainsKey(file.Path))
            {
                hash.Append(BitConverter.GetBytes((Target(file.Path)?.LastWriteTimeUtc.Ticks ?? 0) / TimeSpan.TicksPerSecond));
                continue;
            }

            try
            {
                using Stream stream = file.Open();
                Checksum.Append(hash, stream, cancellation);
            }
            catch (Exception failure) when (failure is InvalidFileException or IOException)
            {
                hash.Append("unreadable"u8);
            }
        }

        return Checksum.Text(hash);
    }
}
