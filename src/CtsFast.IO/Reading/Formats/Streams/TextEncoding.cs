using System.Runtime.CompilerServices;
using System.Text;

namespace CtsFast.IO;

/// <summary>Finds the encoding of a text, and turns it into UTF-8.</summary>
internal static class TextEncoding
{
    /// <summary>The text in UTF-8, without a byte-order mark.</summary>
    /// <param name="bytes">The text.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="name">The encoding, if the user has named it.</param>
    /// <param name="foreign">The name of the encoding, unless it is UTF-8.</param>
    public static PeekedStream ToUtf8(PeekedStream bytes, string source, string? name, out string? foreign)
    {
        foreign = null;
        Encoding? encoding = name is null ? Unicode(bytes.Head) : Named(name);
        if (encoding is not null && bytes.Head.StartsWith(encoding.Preamble))
            bytes.Skip(encoding.Preamble.Length);

        if (encoding is not (null or UTF8Encoding))
        {
            foreign = encoding.WebName;
            bytes = new PeekedStream(Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8), source);
        }

        return bytes;
    }

    private static Encoding? Unicode(ReadOnlySpan<byte> head)
    {
        (int even, int odd) = (0, 0);
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            even += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
            odd += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
        }

        // Without a byte-order mark, UTF-16 shows in the zero half of every digit.
        return head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when odd > head.Length / 4 && odd > 8 * even => Encoding.Unicode,
            _ when even > head.Length / 4 && even > 8 * odd => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Named(string name)
    {
        try
        {
            bool numbered = int.TryParse(name.AsSpan().TrimStart("cpCP"), null, out int page);
            EncodingProvider pages = CodePagesEncodingProvider.Instance;
            return (numbered ? pages.GetEncoding(page) : pages.GetEncoding(name)) ?? Encoding.GetEncoding(name);
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"There is no encoding {Phrases.Quote(name)}. " +
                $"Give {ReadOption.Encoding} a name such as windows-1251 or shift_jis.",
                cause);
        }
    }
}
