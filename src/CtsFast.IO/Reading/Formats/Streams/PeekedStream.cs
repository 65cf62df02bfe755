namespace CtsFast.IO;

/// <summary>A stream whose first bytes can be looked at before they are read. It does not close the one beneath.</summary>
internal sealed class PeekedStream : ForwardStream
{
    public const int HeadBytes = 1024;

    private readonly Stream _inner;
    private readonly string _source;
    private ReadOnlyMemory<byte> _pending;

    public PeekedStream(Stream inner, string source, int headBytes = HeadBytes)
    {
        _inner = inner;
        _source = source;
        byte[] head = GC.AllocateUninitializedArray<byte>(headBytes);
        _pending = head.AsMemory(0, inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }

    /// <summary>The bytes that will be read next.</summary>
    public ReadOnlySpan<byte> Head => _pending.Span;

    public long BytesRead { get; private set; }

    public void Skip(int count) => _pending = _pending[count..];

    /// <summary>Adds bytes to a stream that has been read to its end.</summary>
    public void Append(byte[] bytes) => _pending = bytes;

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(_pending.Length, buffer.Length);
        Head[..count].CopyTo(buffer);
        Skip(count);
        count = count > 0 ? count : _inner.Read(buffer);
        BytesRead += count;
        return count;
    }

    /// <summary>The whole stream in a form that can seek, for a format that keeps its index at the end.</summary>
    public Stream Seekable()
    {
        if (!_inner.CanSeek || _inner.Position != _pending.Length)
            return ToMemory(ReadLimits.FileInMemoryBytes, "Give it as a plain file, not through a pipe or gzip.");

        _inner.Position = 0;
        return _inner;
    }

    public MemoryStream ToMemory(int limit, string remedy)
    {
        var memory = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int count; (count = Read(chunk)) > 0;)
        {
            if (memory.Length + count > limit)
            {
                throw new InvalidFileException(
                    FileProblem.OverLimit, $"{_source} is over the limit of {limit >> 20} MB for its form. {remedy}");
            }

            memory.Write(chunk, 0, count);
        }

        memory.Position = 0;
        return memory;
    }
}
