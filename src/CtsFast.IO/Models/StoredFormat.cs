using System.Text.Json;

namespace CtsFast.IO;

/// <summary>A versioned JSON format: the one way in which its files are opened, checked and written.</summary>
/// <param name="version">The newest version that is read, and the one that is written unless an older one will do.</param>
/// <param name="kinds">The values that <c>kind</c> may have.</param>
/// <param name="content">What such a file holds, as in "it is not …".</param>
/// <param name="remedy">The sentence that ends a message about bad content.</param>
internal sealed class StoredFormat(int version, string[] kinds, string content, Sentence remedy)
{
    public static void Save<T>(T item, string path, Action<Utf8JsonWriter, T> write) =>
        JsonOutput.Save(path, json => write(json, item));

    public static void Write<T>(T item, Stream stream, Action<Utf8JsonWriter, T> write)
    {
        ArgumentNullException.ThrowIfNull(stream);
        JsonOutput.WriteLine(stream, json => write(json, item));
    }

    public T Load<T>(string path, Func<StoredDocument, T> parse)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path, parse);
    }

    /// <summary>What the engine refuses in the content is blamed on the source.</summary>
    public T Read<T>(Stream stream, string source, Func<StoredDocument, T> parse)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(source);
        var document = StoredDocument.Read(stream, source, version, remedy);
        if (Array.IndexOf(kinds, document.Kind) < 0)
            throw document.Invalid($"it is of kind {Phrases.Quote(document.Kind)}, not {content}");

        try
        {
            return parse(document);
        }
        catch (InvalidInputException fault)
        {
            throw InvalidFileException.At(source, fault);
        }
    }

    /// <summary>Writes the keys that every stored object starts with. A format of one kind need not name it.</summary>
    /// <param name="to">Receives the keys.</param>
    /// <param name="kind">One of the format's kinds.</param>
    /// <param name="earlier">An earlier version that holds this object whole, so that earlier releases can still read it.</param>
    public void WriteHeader(ResultWriter to, string? kind = null, int? earlier = null)
    {
        to.Key("format"u8).Count(earlier ?? version);
        to.Key("kind"u8).Text(kind ?? kinds[0]);
    }
}
