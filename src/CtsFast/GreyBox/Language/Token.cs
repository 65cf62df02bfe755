namespace CtsFast.GreyBox;

internal enum TokenKind
{
    Name,
    Number,
    Symbol,

    /// <summary>Stands after the last token of every statement.</summary>
    End,
}

/// <summary>A word of a model's text. Lines and columns count from 1.</summary>
internal sealed record Token(TokenKind Kind, string Text, int Line, int Column, double Value = 0)
{
    public string Quoted => Kind == TokenKind.End ? "the end of the line" : $"'{Text}'";

    public InvalidInputException Fault(string cause, string remedy) =>
        new(InputProblem.InvalidModel, $"Line {Line}, column {Column}: {cause}", remedy);
}
