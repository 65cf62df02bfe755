using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// Receives a result as keys and values, in objects and lists. A result is described once, by a method that writes to this, and
/// the writer decides whether that becomes JSON or a row of a table. A number that is not finite does not exist.
/// </summary>
internal abstract class ResultWriter
{
    public static implicit operator ResultWriter(Utf8JsonWriter json) => new JsonResultWriter(json);

    /// <summary>Names the next value of the open object.</summary>
    public abstract ResultWriter Key(ReadOnlySpan<byte> name);

    public ResultWriter Key(string name) => Key(Encoding.UTF8.GetBytes(name));

    public abstract void StartObject();

    public abstract void EndObject();

    public abstract void StartList();

    public abstract void EndList();

    public abstract void Number(double? value);

    public abstract void Count(long value);

    public abstract void Boolean(bool value);

    public abstract void Text(string? value);

    /// <summary>A list of sentences or names, which a cell holds with spaces between.</summary>
    public abstract void Texts(ReadOnlySpan<string> values);

    /// <summary>A part whose shape varies too much for columns, so that a cell holds its JSON.</summary>
    public abstract void Nested(Action<ResultWriter> describe);

    public virtual void Numbers(ReadOnlySpan<double> values)
    {
        StartList();
        foreach (double value in values)
            Number(value);

        EndList();
    }
}
