namespace CtsFast.GreyBox;

/// <summary>The tokens of one statement, and the place up to which they have been read.</summary>
internal sealed class Statement
{
    private readonly List<Token> _tokens;

    public Statement(List<Token> tokens)
    {
        Token last = tokens[^1];
        _tokens = [.. tokens, new Token(TokenKind.End, "", last.Line, last.Column + last.Text.Length)];
    }

    public int Position { get; private set; }

    public Token Next => _tokens[Position];

    public Token this[int position] => _tokens[Math.Min(position, _tokens.Count - 1)];

    public Token Take() => Next.Kind == TokenKind.End ? Next : _tokens[Position++];

    public bool Accept(string text)
    {
        if (Next.Text != text)
            return false;
        Position++;
        return true;
    }

    public void Expect(string text, string remedy)
    {
        if (!Accept(text))
            throw Unexpected($"'{text}'", remedy);
    }

    public Token ExpectName(string remedy) => Next.Kind == TokenKind.Name ? Take() : throw Unexpected("a name", remedy);

    public void ExpectEnd(string remedy)
    {
        if (Next.Kind != TokenKind.End)
            throw Unexpected("the end of the line", remedy);
    }

    public InvalidInputException Unexpected(string expected, string remedy) =>
        Next.Fault($"expected {expected}, but found {Next.Quoted}.", remedy);
}
