using System.IO.Compression;

namespace CtsFast.IO;

/// <summary>Unpacks gzip, and refuses a file that is damaged, cut short, or unpacks beyond the limit.</summary>
internal sealed class CheckedGzip(PeekedStream packed, string source) : ForwardStream
{
    /// <summary>A whole gzip member that holds the one byte "x".</summary>
    private static readonly byte[] Probe =
        [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 0xAB, 0x00, 0x00, 0x83, 0x16, 0xDC, 0x8C, 1, 0, 0, 0];

    private readonly GZipStream _gzip = new(packed, CompressionMode.Decompress, leaveOpen: true);
    private long _unpacked;
    private bool _ended;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = _ended ? 0 : _gzip.Read(buffer);
            _unpacked += count;
            ReadLimits.CheckExpansion(_unpacked, packed.BytesRead, source);
            if (count == 0 && !buffer.IsEmpty && !_ended)
                CheckEnd();

            return count;
        }
        catch (InvalidDataException cause)
        {
            throw Damaged(cause);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    // GZipStream ends quietly where its input does. Only after a complete member does a further one unpack as itself.
    private void CheckEnd()
    {
        _ended = true;
        packed.Append(Probe);
        Span<byte> rest = stackalloc byte[2];
        if (_gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) != 1 || rest[0] != 'x')
            throw Damaged(null);
    }

    private InvalidFileException Damaged(Exception? cause) => new(
        FileProblem.Damaged,
        $"{source} is damaged or cut short: its gzip data break off after {Phrases.Count(_unpacked, "unpacked byte")}. " +
        "Fetch or write it again.",
        cause);
}
