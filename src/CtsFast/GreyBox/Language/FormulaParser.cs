namespace CtsFast.GreyBox;

/// <summary>Reads a formula with R's grammar, by precedence climbing.</summary>
/// <param name="statement">The tokens, from the formula's first.</param>
/// <param name="graph">Where the formula is built.</param>
/// <param name="resolve">Gives the node of a name, or refuses it.</param>
internal sealed class FormulaParser(Statement statement, Graph graph, Func<Token, Node> resolve)
{
    private const int NotLevel = 3;
    private const int ComparisonLevel = 4;
    private const int SignLevel = 8;
    private const int PowerLevel = 9;
    private const string Brackets = "Check the brackets, and that an operator stands between any two terms.";

    private int _depth;

    /// <summary>Reads as far as operators bind at least as tightly as a level.</summary>
    public Node Parse(int lowest = 1)
    {
        if (++_depth > Limits.Nesting)
            throw statement.Next.Fault($"the formula is nested more than {Limits.Nesting} deep.", "Flatten it.");

        int start = statement.Position;
        Node left = Operand();
        for (int previous = 0; Level(statement.Next.Text) is var level && level >= lowest; previous = level)
        {
            int middle = statement.Position;
            Token symbol = statement.Take();
            if (level == ComparisonLevel && previous == level)
                throw symbol.Fault("comparisons cannot be chained.", "Join them with &, as in a < b & b < c.");
            Node right = Parse(level == PowerLevel ? level : level + 1);
            if (symbol.Text is "*" or "/")
            {
                RefuseStateInNoise(left, right, middle);
                RefuseStateInNoise(right, left, start);
            }

            left = Combine(symbol.Text, left, right);
        }

        _depth--;
        return left;
    }

    private static int Level(string symbol) => symbol switch
    {
        "|" or "||" => 1,
        "&" or "&&" => 2,
        "<" or ">" or "<=" or ">=" or "==" or "!=" => ComparisonLevel,
        "+" or "-" => 5,
        "*" or "/" => 6,
        "%%" or "%/%" => 7,
        "^" or "**" => PowerLevel,
        _ => 0,
    };

    private static Node Combine(string symbol, Node a, Node b) => symbol switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" or "**" => Algebra.Power(a, b),
        "%/%" => Functions.Floor.Of(a / b),
        "%%" => a - (b * Functions.Floor.Of(a / b)),
        "<" => Functions.Less.Of(a, b),
        ">" => Functions.Less.Of(b, a),
        "<=" => Functions.Not(Functions.Less.Of(b, a)),
        ">=" => Functions.Not(Functions.Less.Of(a, b)),
        "==" => Functions.Equal.Of(a, b),
        "!=" => Functions.Not(Functions.Equal.Of(a, b)),
        "&" or "&&" => Algebra.Choose(Functions.Truth(a), Functions.Truth(b), a.Graph.Constant(0)),
        _ => Algebra.Choose(Functions.Truth(a), a.Graph.Constant(1), Functions.Truth(b)),
    };

    private void RefuseStateInNoise(Node noise, Node factor, int position)
    {
        if (!noise.Has(Uses.Noise) || !factor.Has(Uses.State) || factor.Has(Uses.Differential))
            return;

        bool IsName(int at) =>
            statement[at] is { Kind: TokenKind.Name, Text: not "else" } && statement[at + 1].Text is not ("(" or "=");
        while (!IsName(position) || !resolve(statement[position]).Has(Uses.State))
            position++;
        throw statement[position].Fault(
            $"the diffusion depends on the state {statement[position].Quoted}, which the filter cannot follow.",
            "Remove it by the Lamperti transform: for noise s*x*dw1, model z = log(x), whose noise is s*dw1.");
    }

    private Node Operand()
    {
        Token token = statement.Take();
        switch (token)
        {
            case { Kind: TokenKind.Number }:
                return graph.Constant(token.Value);
            case { Text: "-" }:
                return -Parse(SignLevel);
            case { Text: "+" }:
                return Parse(SignLevel);
            case { Text: "!" }:
                return Functions.Not(Parse(NotLevel));
            case { Text: "(" }:
                Node inner = Parse();
                statement.Expect(")", Brackets);
                return inner;
            case { Text: "if" }:
                return Conditional();
            case { Kind: TokenKind.Name }:
                return statement.Accept("(") ? Call(token) : resolve(token);
            default:
                throw token.Fault($"expected a number, a name or '(', but found {token.Quoted}.", "Complete the formula.");
        }
    }

    private Node Conditional()
    {
        const string Form = "Write if (test) a else b.";
        statement.Expect("(", Form);
        Node test = Functions.Truth(Parse());
        statement.Expect(")", Form);
        Node then = Parse();
        statement.Expect("else", Form);
        return Algebra.Choose(test, then, Parse());
    }

    private Node Call(Token name)
    {
        BuiltIn function = BuiltIn.Find(name);
        var arguments = new List<(Token? Label, Node Value)>();
        while (statement.Next.Text != ")" && (arguments.Count == 0 || statement.Accept(",")))
        {
            Token? label = statement.Next.Kind == TokenKind.Name && statement[statement.Position + 1].Text == "="
                ? statement.Take()
                : null;
            if (label is not null)
                statement.Take();
            arguments.Add((label, Parse()));
        }

        statement.Expect(")", Brackets);
        return function.Apply(name, graph, arguments);
    }
}
