using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace CtsFast.IO;

/// <summary>
/// The working folder of an unfinished batch. "rows" grows a group at a time, and "marks" gains an entry for each: its
/// length, rows and failed rows as 32-bit numbers, then a 64-bit checksum of those and its bytes, all little-endian. Whatever
/// ended the run, the groups up to the first wrong checksum are sound, so nothing need be forced to disk on the way.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const int CountBytes = 12, MarkBytes = 20;
    private const string Scratch = "scratch-", State = "state.json";

    private readonly string _folder;
    private readonly FileStream _marks;
    private FileStream? _rows;
    private XxHash64 _hash = new();
    private bool _disposed;

    /// <summary>Opens or creates the folder, and keeps other runs out of it.</summary>
    public Journal(string output)
    {
        _folder = Path.GetFullPath(output + RunRecord.FolderSuffix);
        try
        {
            Directory.CreateDirectory(_folder);
            _marks = new FileStream(PathOf("marks"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0);
        }
        catch (UnauthorizedAccessException cause)
        {
            throw new InvalidFileException(
                FileProblem.NotPermitted, $"{output} may not be written. Check the permissions, or write elsewhere.", cause);
        }
        catch (IOException cause) when (File.Exists(PathOf("marks")))
        {
            throw new InvalidFileException(
                FileProblem.NotWritten, $"Another run is writing {output}. Wait for it, or choose another name.", cause);
        }
    }

    public string RowsPath => PathOf("rows");

    /// <summary>The start of the names of files that no later run needs.</summary>
    public string ScratchPath => PathOf(Scratch);

    public bool HasState => File.Exists(StatePath);

    public bool IsEmpty => _marks.Position == 0;

    public long Rows { get; private set; }

    public long Failed { get; private set; }

    private string StatePath => PathOf(State);

    /// <summary>The record of an output's unfinished run; null if there is none.</summary>
    public static RunRecord? StateOf(string output) => RunRecord.Load(Path.Join(output + RunRecord.FolderSuffix, State));

    /// <summary>Drops all rows, and starts a run.</summary>
    public void Start(RunRecord state)
    {
        Open(state);
        _marks.SetLength(0);
        _rows!.SetLength(0);
        state.Save(StatePath);
    }

    /// <summary>Keeps the sound groups of an earlier run, and drops what follows them.</summary>
    public void Recover(RunRecord state, CancellationToken cancellation)
    {
        Open(state);
        var mark = new byte[MarkBytes];
        byte[] block = [];
        long length = _rows!.Length;
        long sound = 0;
        long groups = 0;
        while (_marks.ReadAtLeast(mark, MarkBytes, throwOnEndOfStream: false) == MarkBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            int size = BinaryPrimitives.ReadInt32LittleEndian(mark);
            if (size < 0 || sound + size > length)
                break;

            block = block.Length < size ? new byte[size] : block;
            _rows.ReadExactly(block, 0, size);
            if (Hash(mark, block.AsSpan(0, size)) != BinaryPrimitives.ReadUInt64LittleEndian(mark.AsSpan(CountBytes)))
                break;

            sound += size;
            groups++;
            Count(mark);
        }

        _marks.SetLength(groups * MarkBytes);
        _rows.SetLength(sound);
        _marks.Seek(0, SeekOrigin.End);
        _rows.Seek(0, SeekOrigin.End);
    }

    public void Append(ReadOnlySpan<byte> bytes, int rows, int failed)
    {
        Span<byte> mark = stackalloc byte[MarkBytes];
        BinaryPrimitives.WriteInt32LittleEndian(mark, bytes.Length);
        BinaryPrimitives.WriteInt32LittleEndian(mark[4..], rows);
        BinaryPrimitives.WriteInt32LittleEndian(mark[8..], failed);
        BinaryPrimitives.WriteUInt64LittleEndian(mark[CountBytes..], Hash(mark, bytes));
        try
        {
            _rows!.Write(bytes);
            _marks.Write(mark);
        }
        catch (ArgumentOutOfRangeException cause)
        {
            throw new IOException(FileSizeLimit.Message, cause);
        }

        Count(mark);
    }

    /// <summary>Closes the rows, so that they can be read or moved.</summary>
    public void Close(bool toDisk)
    {
        _rows?.Flush(toDisk);
        _rows?.Dispose();
        _rows = null;
    }

    /// <summary>Marks the folder as one that holds nothing worth resuming.</summary>
    public void Discard() => File.Delete(StatePath);

    /// <summary>Deletes the scratch files, and the whole folder unless it holds a run that can be resumed.</summary>
    public void Dispose()
    {
        if (_disposed)
            return;

        _disposed = true;
        _rows?.Dispose();
        bool keep = HasState;
        foreach (string file in Directory.GetFiles(_folder))
        {
            string name = Path.GetFileName(file);
            bool temporary = name.StartsWith(Scratch, StringComparison.Ordinal)
                || name.StartsWith(".ctsfast-", StringComparison.Ordinal);
            if (temporary || (name == "rows" && !keep))
                File.Delete(file);
        }

        _marks.Dispose();
        if (keep)
            return;

        File.Delete(PathOf("marks"));
        if (Directory.GetFileSystemEntries(_folder).Length == 0)
            Directory.Delete(_folder);
    }

    private string PathOf(string name) => Path.Join(_folder, name);

    // The seed ties the marks to the run, should a power cut leave those of an earlier one beside a new state.
    private void Open(RunRecord state)
    {
        string run = $"{state.Input} {state.Shard} {state.Shards} {state.Regrouped}";
        foreach (BatchSetting setting in state.Settings)
            run += $" {setting.Name}={setting.Value}";

        _hash = new XxHash64((long)XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(run)));
        _rows ??= new FileStream(RowsPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        (Rows, Failed) = (0, 0);
    }

    private ulong Hash(ReadOnlySpan<byte> mark, ReadOnlySpan<byte> bytes)
    {
        _hash.Reset();
        _hash.Append(mark[..CountBytes]);
        _hash.Append(bytes);
        return _hash.GetCurrentHashAsUInt64();
    }

    private void Count(ReadOnlySpan<byte> mark)
    {
        Rows += BinaryPrimitives.ReadInt32LittleEndian(mark[4..]);
        Failed += BinaryPrimitives.ReadInt32LittleEndian(mark[8..]);
    }
}
