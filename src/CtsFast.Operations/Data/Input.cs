using System.Diagnostics.CodeAnalysis;
using System.Text;
using CtsFast.GreyBox;
using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Where a request finds a table or a model: in a file, in a stream or in memory. A path converts to one.</summary>
public sealed class Input
{
    /// <summary>Its argument says whether the caller needs plain bytes, which it may copy.</summary>
    private readonly Func<bool, Stream> _open;

    private Input(string name, Func<bool, Stream> open, string? path = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        Path = path;
        _open = open;
    }

    /// <summary>What messages and titles call it.</summary>
    public string Name { get; }

    /// <summary>Null unless it is a file, or for a batch a folder or a pattern.</summary>
    internal string? Path { get; }

    /// <summary>The file at a path; null for null.</summary>
    /// <param name="path">The file.</param>
    [return: NotNullIfNotNull(nameof(path))]
    public static implicit operator Input?(string? path) => path is null ? null : FromFile(path);

    /// <summary>A file, in any format that the tool reads. A batch and a merge also take a folder or a pattern.</summary>
    /// <param name="path">The file.</param>
    public static Input FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new Input(path, _ => InputFile.Open(path), path);
    }

    /// <summary>The bytes of such a file, which are read once. The stream is left open.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="name">What messages call it.</param>
    public static Input FromStream(Stream stream, string name = "data")
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new Input(name, _ => new BorrowedStream(stream));
    }

    /// <summary>The text of such a file: a table, the JSON of a model or a fit, or the statements of a grey-box model.</summary>
    /// <param name="text">The text.</param>
    /// <param name="name">What messages call it.</param>
    public static Input FromText(string text, string name = "text")
    {
        ArgumentNullException.ThrowIfNull(text);
        return new Input(name, _ => new MemoryStream(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>A series in the columns "time", "value" and perhaps "error".</summary>
    /// <param name="times">The times, in any order.</param>
    /// <param name="values">The values, with NaN for a missing one.</param>
    /// <param name="errors">The measurement errors, as standard deviations; empty for none.</param>
    /// <exception cref="RequestException">The arrays differ in length.</exception>
    public static Input FromArrays(
        ReadOnlyMemory<double> times, ReadOnlyMemory<double> values, ReadOnlyMemory<double> errors = default)
    {
        Column[] columns = [Column.Of("time", times), Column.Of("value", values), Column.Of("error", errors)];
        return FromColumns(errors.IsEmpty ? columns[..2] : columns);
    }

    /// <summary>A table in memory, which is read as a file with these columns would be. Its rows count from 1.</summary>
    /// <param name="columns">One or more columns, of equal length.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="RequestException">There is no column, or they differ in length.</exception>
    public static Input FromColumns(IEnumerable<Column> columns, string name = "data")
    {
        ArgumentNullException.ThrowIfNull(columns);
        Column[] all = [.. columns];
        foreach (Column column in all)
            ArgumentNullException.ThrowIfNull(column, nameof(columns));
        if (all.Length == 0)
            throw new RequestException("shapeMismatch", null, $"{name} has no column. Give at least one.");
        if (Array.Find(all, column => column.Count != all[0].Count) is { } odd)
        {
            throw new RequestException(
                "shapeMismatch",
                null,
                $"In {name}, {Phrases.Quote(all[0].Name)} has {Phrases.Count(all[0].Count, "row")} but " +
                $"{Phrases.Quote(odd.Name)} has {odd.Count}. Give columns of equal length.");
        }

        return new Input(name, asText => new MemoryTable(all, name, asText));
    }

    /// <summary>A CAR or CARMA model.</summary>
    /// <param name="model">The model.</param>
    public static Input FromModel(ProcessModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Written(stream => ModelFile.Write(model, stream));
    }

    /// <summary>A discrete state-space model.</summary>
    /// <param name="model">The model.</param>
    public static Input FromModel(StateSpaceModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Written(stream => StateSpaceFile.Write(model, stream));
    }

    /// <summary>A grey-box model, with its current values.</summary>
    /// <param name="model">The model.</param>
    public static Input FromModel(SdeModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new Input("model", _ => new MemoryStream(Encoding.UTF8.GetBytes(model.Text))) { SdeModel = model };
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>The model that it was made from, whose values may differ from those in its text.</summary>
    internal SdeModel? SdeModel { get; private init; }

    /// <summary>A stream that is opened only when the request comes to it.</summary>
    internal static Input Deferred(Func<Stream> open, string name) => new(name, _ => open());

    /// <summary>Opens it for a reader of tables that reads it once. The caller disposes of the stream.</summary>
    internal Stream OpenTable() => _open(false);

    /// <summary>Opens it as the bytes of a file. The caller disposes of the stream.</summary>
    internal Stream Open() => _open(true);

    /// <summary>Reads a stored document, with a reader that takes the stream and its name.</summary>
    internal T Read<T>(Func<Stream, string, T> read)
    {
        using Stream stream = Open();
        return read(stream, Name);
    }

    private static Input Written(Action<Stream> write) => new("model", _ =>
    {
        var bytes = new MemoryStream();
        write(bytes);
        bytes.Position = 0;
        return bytes;
    });

    /// <summary>Keeps a caller's stream open when its reader is done.</summary>
    private sealed class BorrowedStream(Stream inner) : ForwardStream
    {
        public override int Read(Span<byte> buffer) => inner.Read(buffer);
    }
}
