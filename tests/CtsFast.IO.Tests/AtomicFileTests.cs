using CtsFast.Tests;

namespace CtsFast.IO.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = _folder.Write("result.csv", "old");
        var failure = Assert.Throws<InvalidFileException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device");
        }));
        Assert.Contains("No space left", failure.Message, StringComparison.Ordinal);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["result.csv"], _folder.FileNames);
    }

    [Fact]
    public void A_link_is_written_through()
    {
        string target = _folder.Write("target.csv", "old");
        File.CreateSymbolicLink(_folder.PathOf("link.csv"), "target.csv");
        AtomicFile.Write(_folder.PathOf("link.csv"), stream => stream.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(target));
    }
}
