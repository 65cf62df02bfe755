using System.Buffers;
using System.IO.Hashing;

namespace CtsFast.IO;

/// <summary>xxHash64 of files, which tells an accidental change and is no defence against a deliberate one.</summary>
internal static class Checksum
{
    public static string OfFile(string path, CancellationToken cancellation)
    {
        var hash = new XxHash64();
        using FileStream stream = InputFile.Open(path);
        Append(hash, stream, cancellation);
        return Text(hash);
    }

    public static void Append(XxHash64 hash, Stream stream, CancellationToken cancellation)
    {
        byte[] block = ArrayPool<byte>.Shared.Rent(1 << 16);
        for (int count; (count = stream.Read(block)) > 0; cancellation.ThrowIfCancellationRequested())
            hash.Append(block.AsSpan(0, count));

        ArrayPool<byte>.Shared.Return(block);
    }

    public static string Text(XxHash64 hash) => hash.GetCurrentHashAsUInt64().ToString("x16", null);
}
