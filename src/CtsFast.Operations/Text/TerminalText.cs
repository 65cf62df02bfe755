using System.Text;

namespace CtsFast.Operations;

/// <summary>Keeps users' text from acting on a terminal.</summary>
internal static class TerminalText
{
    /// <summary>Spells out control characters, line ends included, and the marks that reorder text, as \uXXXX.</summary>
    public static string Clean(string text)
    {
        StringBuilder? clean = null;
        for (int i = 0; i < text.Length; i++)
        {
            char next = text[i];
            if (char.IsControl(next) || next is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
            {
                clean ??= new StringBuilder().Append(text, 0, i);
                clean.Append("\\u").Append(((int)next).ToString("X4", null));
            }
            else
            {
                clean?.Append(next);
            }
        }

        return clean?.ToString() ?? text;
    }
}
