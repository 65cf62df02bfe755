namespace CtsFast.IO;

/// <summary>Reads a numbered quarter, month or week: 2024Q1, Q1 2024, 2024M03, 2024-W11.</summary>
internal static class PeriodText
{
    /// <summary>The seconds from 1970-01-01 to the start of the period; NaN if the text is none.</summary>
    public static double Start(ReadOnlySpan<byte> text)
    {
        if (text.Length is < 6 or > 8)
            return double.NaN;
        bool yearLast = text[0] == 'Q';
        int year = Digits(yearLast ? text[^4..] : text[..4]);
        return (yearLast ? text[..^4] : text[4..]).Trim("- /"u8) switch
        {
            [(byte)'Q', .. var quarter] => WrittenDate.Midnight(year, (3 * Digits(quarter)) - 2, 1),
            [(byte)'M', .. var month] => WrittenDate.Midnight(year, Digits(month), 1),
            [(byte)'W', .. var week] => WrittenDate.MondayOfWeek(year, Digits(week)),
            _ => double.NaN,
        };
    }

    private static int Digits(ReadOnlySpan<byte> text) =>
        !text.ContainsAnyExceptInRange((byte)'0', (byte)'9') && int.TryParse(text, null, out int number) ? number : 0;
}
