using System.Text;
using System.Text.Unicode;

namespace CtsFast.IO;

/// <summary>The words that dates hold: months in the commonest western languages, weekdays and zones.</summary>
internal static class CalendarWords
{
    private static readonly string[][] Months =
    [
        ["january", "januar", "janvier", "enero", "gennaio", "januari", "janeiro", "jänner"],
        ["february", "februar", "février", "febrero", "febbraio", "februari", "fevereiro"],
        ["march", "märz", "mrz", "mars", "marzo", "maart", "mrt", "março"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "mei", "maj", "maio"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "agosto", "augustus", "augusti"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>The month, from 1, that a name or its first three or more letters stand for; 0 if none or several.</summary>
    public static int Month(ReadOnlySpan<byte> word)
    {
        ReadOnlySpan<char> text = Lower(word, stackalloc char[16]);
        int found = 0;
        for (int month = 1; month <= 12 && text.Length >= 3; month++)
        {
            if (Begins(text, Months[month - 1]))
                found = found == 0 ? month : -1;
        }

        return Math.Max(found, 0);
    }

    /// <summary>Whether a word adds nothing to a date: a weekday, the "st" of "1st", or a sign for year or month.</summary>
    public static bool IsFiller(ReadOnlySpan<byte> word)
    {
        ReadOnlySpan<char> text = Lower(word, stackalloc char[16]);
        return text is "st" or "nd" or "rd" or "th" or "of" or "de" or "年" or "月" or "년" or "월"
            || (text.Length >= 3 && Begins(text, Weekdays));
    }

    /// <summary>The hours by which a zone is ahead of UTC; NaN for a name that is unknown or has several meanings.</summary>
    public static double ZoneHours(ReadOnlySpan<byte> word) => Lower(word, stackalloc char[16]) switch
    {
        "z" or "ut" or "utc" or "gmt" or "wet" or "uhr" => 0,
        "cet" or "mez" or "west" or "bst" => 1,
        "cest" or "mesz" or "eet" => 2,
        "eest" or "msk" => 3,
        "awst" or "hkt" or "sgt" => 8,
        "jst" or "kst" => 9,
        "aest" => 10,
        "aedt" => 11,
        "nzst" => 12,
        "nzdt" => 13,
        "edt" => -4,
        "est" or "cdt" => -5,
        "cst" or "mdt" => -6,
        "mst" or "pdt" => -7,
        "pst" or "akdt" => -8,
        "akst" => -9,
        "hst" => -10,
        _ => double.NaN,
    };

    private static bool Begins(ReadOnlySpan<char> text, string[] names)
    {
        foreach (string name in names)
        {
            if (name.AsSpan().StartsWith(text))
                return true;
        }

        return false;
    }

    private static ReadOnlySpan<char> Lower(ReadOnlySpan<byte> word, Span<char> buffer)
    {
        Encoding encoding = Utf8.IsValid(word) ? Encoding.UTF8 : Encoding.Latin1;
        Span<char> text = encoding.TryGetChars(word, buffer, out int length) ? buffer[..length] : [];
        foreach (ref char letter in text)
            letter = char.ToLowerInvariant(letter);

        return text;
    }
}
