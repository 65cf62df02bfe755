using System.Globalization;

namespace CtsFast.GreyBox;

/// <summary>Cuts a model's text into statements. As in R, one goes on after an operator or inside brackets.</summary>
internal static class Lexer
{
    private static readonly string[] Symbols =
    [
        "%/%", "%%", "**", "<=", ">=", "==", "!=", "&&", "||",
        "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", "~", "=", "<", ">", "!", "&", "|",
    ];

    public static List<Statement> Split(string text)
    {
        var statements = new List<Statement>();
        var tokens = new List<Token>();
        int depth = 0;
        string[] lines = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r');
        for (int number = 1; number <= lines.Length; number++)
        {
            string line = lines[number - 1];
            int before = tokens.Count;
            for (int at = 0; at < line.Length && line[at] != '#';)
            {
                if (char.IsWhiteSpace(line[at]))
                {
                    at++;
                    continue;
                }

                tokens.Add(Read(line, number, at));
                at += tokens[^1].Text.Length;
            }

            // A keyword followed by a name starts afresh, so that an unclosed bracket is reported on its own line.
            if (before > 0 && tokens.Count > before + 1 && StartsStatement(tokens[before], tokens[before + 1]))
            {
                statements.Add(new Statement(tokens.GetRange(0, before)));
                tokens.RemoveRange(0, before);
                (before, depth) = (0, 0);
            }

            for (int i = before; i < tokens.Count; i++)
                depth += tokens[i].Text is "(" or "[" ? 1 : tokens[i].Text is ")" or "]" ? -1 : 0;
            bool goesOn = depth > 0 || tokens is [.., { Kind: TokenKind.Symbol, Text: not (")" or "]") }];
            if (tokens.Count > 0 && (!goesOn || number == lines.Length))
            {
                statements.Add(new Statement(tokens));
                (tokens, depth) = ([], 0);
            }
        }

        return statements;
    }

    private static bool StartsStatement(Token first, Token second) =>
        Array.IndexOf(Declarations.Keywords, first.Text) >= 0 && second.Kind == TokenKind.Name && second.Text != "else";

    private static Token Read(string line, int number, int at)
    {
        char first = line[at];
        if (char.IsAsciiDigit(first) || (first == '.' && at + 1 < line.Length && char.IsAsciiDigit(line[at + 1])))
            return ReadNumber(line, number, at);
        if (char.IsLetter(first) || first == '.')
        {
            var name = new Token(TokenKind.Name, line[at..WordEnd(line, at)], number, at + 1);
            return name.Text.Length <= Limits.NameLength
                ? name
                : throw name.Fault($"a name is longer than {Limits.NameLength} characters.", "Shorten it.");
        }

        foreach (string symbol in Symbols)
        {
            if (string.CompareOrdinal(line, at, symbol, 0, symbol.Length) == 0)
                return new Token(TokenKind.Symbol, symbol, number, at + 1);
        }

        string shown = first is > ' ' and < '\u007F' ? $"'{first}'" : $"U+{(int)first:X4}";
        throw new Token(TokenKind.Symbol, "", number, at + 1).Fault(
            $"the character {shown} has no meaning in a model.", "Use R's operators, and # before a comment.");
    }

    private static int WordEnd(string line, int at)
    {
        while (at < line.Length && (char.IsLetterOrDigit(line[at]) || line[at] is '.' or '_'))
            at++;
        return at;
    }

    private static Token ReadNumber(string line, int number, int at)
    {
        int end = WordEnd(line, at);
        bool isHex = line.AsSpan(at).StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        if (!isHex && line[end - 1] is 'e' or 'E' && end < line.Length && line[end] is '+' or '-')
            end = WordEnd(line, end + 1);

        var token = new Token(TokenKind.Number, line[at..end], number, at + 1);
        string digits = token.Text.EndsWith('L') ? token.Text[..^1] : token.Text;
        if (isHex
            && ulong.TryParse(digits.AsSpan(2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong whole))
            return token with { Value = whole };
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? token with { Value = value }
            : throw token.Fault(
                $"'{token.Text[..Math.Min(token.Text.Length, 30)]}' is not a finite number.",
                "Write numbers like 2.5 or 1e-3, and a product with *.");
    }
}
