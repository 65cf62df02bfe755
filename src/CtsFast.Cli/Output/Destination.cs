using System.CommandLine;
using CtsFast.IO;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>A file that a flag names for writing. The caller decides what "-" means.</summary>
internal sealed class Destination
{
    private readonly Call _call;

    private Destination(Call call, string path)
    {
        _call = call;
        Path = path;
    }

    public string Path { get; }

    public bool IsStandardOutput => Path == "-";

    /// <summary>The checked destination, or null without the flag. Ask for it before the work, so that none is lost.</summary>
    public static Destination? Of(Call call, Flag flag)
    {
        if (call.Text(flag) is not { } path)
            return null;

        if (path != "-")
        {
            AtomicFile.Check(path);
            RefuseSharedPath(call, flag, path);
        }

        return new Destination(call, path);
    }

    public void Write(Response response, ResponseFormat format)
    {
        _call.Cancellation.ThrowIfCancellationRequested();
        response.Save(Path, format);
        _call.Terminal.Note($"Wrote {Path}.");
    }

    private static void RefuseSharedPath(Call call, Flag flag, string path)
    {
        string target = AtomicFile.Resolve(path);
        Symbol[] files = [.. call.Command.Arguments, .. call.Command.Options.Where(option => option is Flag { NamesFile: true })];
        foreach (Symbol other in files)
        {
            if (other != flag && call.All(other).Exists(used => used.Length > 0 && AtomicFile.Resolve(used) == target))
                throw new UsageException($"{flag.Name} would overwrite {path}, which is also {other.Name}. Choose another name.");
        }
    }
}
