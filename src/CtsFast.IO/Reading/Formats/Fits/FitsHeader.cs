using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>The keywords of one FITS header: cards of 80 characters, in blocks of 2880 bytes, up to END.</summary>
internal sealed class FitsHeader
{
    public const int BlockBytes = 2880;
    private const int CardBytes = 80;

    private readonly Dictionary<string, string> _values = [];

    /// <summary>The bytes of data that follow, padding aside: |BITPIX|/8 · GCOUNT · (PCOUNT + NAXIS1 · … · NAXISn).</summary>
    public long DataBytes
    {
        get
        {
            long axes = Whole("NAXIS", 0, 999);
            long count = axes > 0 ? 1 : 0;
            for (int axis = Text("GROUPS") == "T" ? 2 : 1; axis <= axes; axis++)
                count = checked(count * Whole($"NAXIS{axis}", 0, long.MaxValue));

            return checked(
                (long)Math.Abs(Number("BITPIX", 8)) / 8 * (long)Number("GCOUNT", 1) * ((long)Number("PCOUNT", 0) + count));
        }
    }

    /// <summary>Null at the end of the file.</summary>
    public static FitsHeader? Read(Stream stream)
    {
        var header = new FitsHeader();
        byte[] block = new byte[BlockBytes];
        for (int read = 0; read < ReadLimits.PreambleBytes; read += BlockBytes)
        {
            int count = stream.ReadAtLeast(block, BlockBytes, throwOnEndOfStream: false);
            if (read == 0 && !block.AsSpan().StartsWith("SIMPLE"u8) && !block.AsSpan().StartsWith("XTENSION"u8))
                return null;

            if (count < BlockBytes)
                break;

            for (int at = 0; at < BlockBytes; at += CardBytes)
            {
                string card = Encoding.ASCII.GetString(block, at, CardBytes);
                if (card.StartsWith("END     ", StringComparison.Ordinal))
                    return header;

                if (card[8] == '=')
                    header._values.TryAdd(card[..8].TrimEnd(), Value(card[9..].TrimStart()));
            }
        }

        throw new InvalidDataException("a header has no END");
    }

    public string? Text(string keyword) => _values.GetValueOrDefault(keyword);

    public double Number(string keyword, double absent)
    {
        double number = Text(keyword) is { } text ? NumberText.Read(Encoding.ASCII.GetBytes(text)).WithPoint : absent;
        return double.IsFinite(number) ? number : throw new InvalidDataException($"{keyword} is not a number");
    }

    public long Whole(string keyword, long lowest, long highest) =>
        long.TryParse(Text(keyword), CultureInfo.InvariantCulture, out long number) && number >= lowest && number <= highest
            ? number
            : throw new InvalidDataException($"{keyword} is missing or out of range");

    /// <summary>A string is in single quotes, with '' for one inside. Any other value ends at the slash of a comment.</summary>
    private static string Value(string text)
    {
        if (text is not ['\'', ..])
            return text.Split('/')[0].Trim();

        int end = 1;
        while (end < text.Length && (text[end] != '\'' || (end + 1 < text.Length && text[end + 1] == '\'')))
            end += text[end] == '\'' ? 2 : 1;

        return text[1..end].Replace("''", "'", StringComparison.Ordinal).Trim();
    }
}
