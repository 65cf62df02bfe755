namespace CtsFast.GreyBox;

/// <summary>The second pass over a model's text: dx = f dt + G dw and y = h + e with Var e = S, as formulas.</summary>
internal sealed class Equations
{
    private const Uses Given = Uses.Parameter | Uses.Input | Uses.Time;

    public Equations(Declarations declarations)
    {
        Names = new Names(declarations, Graph);
        Outputs = ReadOutputs(declarations);
        Node[] increments =
            [.. declarations.Systems.ConvertAll(system => Read(system, Given | Uses.State | Uses.Differential, ""))];
        Observation = [.. declarations.Observations.ConvertAll(output => Read(output, Given | Uses.State, "an observation"))];
        Noise = ReadVariances(declarations.Variances);
        InitialFactor = declarations.Initial is { } initial
            ? Read(initial, Uses.Parameter, "the initial covariance")
            : Graph.Constant(1);
        InitialIsDiagonal = declarations.Initial?.Name.Text == "variance";

        Node[] differentials = [.. Names.Differentials];
        Drift = new Node[increments.Length];
        Diffusion = new Node[increments.Length][];
        for (int i = 0; i < increments.Length; i++)
        {
            Node[] factors = Split(increments[i], differentials, declarations.Systems[i].Name);
            (Drift[i], Diffusion[i]) = (factors[0], factors[1..]);
        }

        Names.CheckComplete(declarations);
    }

    public Graph Graph { get; } = new();

    public Names Names { get; }

    public List<string> Outputs { get; }

    /// <summary>f.</summary>
    public Node[] Drift { get; }

    /// <summary>G, a row for each state.</summary>
    public Node[][] Diffusion { get; }

    /// <summary>h.</summary>
    public Node[] Observation { get; }

    /// <summary>S, outputs × outputs.</summary>
    public Node[] Noise { get; }

    /// <summary>The factor on the initial covariance.</summary>
    public Node InitialFactor { get; }

    /// <summary>Whether that factor multiplies the identity, in place of the noise of the first interval.</summary>
    public bool InitialIsDiagonal { get; }

    private static List<string> ReadOutputs(Declarations declarations)
    {
        var outputs = new List<string>();
        foreach (Definition observation in declarations.Observations)
        {
            Token name = observation.Name;
            if (name.Text == "t" || outputs.Contains(name.Text) || declarations.Inputs.Exists(input => input.Text == name.Text))
                throw name.Fault(
                    $"{name.Quoted} already names the time, an input or an output.", "Give each output its own column.");
            outputs.Add(name.Text);
        }

        return outputs;
    }

    /// <summary>The factors of dt and of each dw.</summary>
    private static Node[] Split(Node increment, Node[] differentials, Token state)
    {
        Node[] factors = Calculus.Jacobian([increment], differentials);
        if (!Calculus.IsAffine([increment], factors, Uses.Differential) || !Calculus.AtZero(increment, Uses.Differential).Is(0))
        {
            throw state.Fault(
                $"each term of d{state.Text} must be multiplied by dt or by one dw, once.",
                "Put the drift in brackets, as in (u - a*x)*dt + s*dw1.");
        }

        return Calculus.Any(factors[1..], Uses.State)
            ? throw state.Fault($"the diffusion of {state.Quoted} depends on a state.", "Remove it by the Lamperti transform.")
            : factors;
    }

    private Node Read(Definition definition, Uses allowed, string what)
    {
        Statement statement = definition.Formula;
        Node formula = new FormulaParser(statement, Graph, name => Names.Resolve(name, allowed, what)).Parse();
        statement.ExpectEnd("Check the brackets, and that an operator stands between any two terms.");
        return formula;
    }

    private Node[] ReadVariances(List<Definition> variances)
    {
        int count = Outputs.Count;
        var noise = new Node[count * count];
        foreach (Definition variance in variances)
        {
            (int i, int j) = FindEntry(variance);
            if (noise[(i * count) + j] is not null)
                throw variance.Name.Fault($"the variance {variance.Name.Quoted} is given twice.", "Keep one.");
            noise[(i * count) + j] = noise[(j * count) + i] = Read(variance, Given, "a variance");
        }

        for (int i = 0; i < noise.Length; i++)
            noise[i] ??= Graph.Constant(i % (count + 1) == 0 ? 1 : 0);
        return noise;
    }

    /// <summary>The outputs that "y", "yy", "y1y2" or "y1 y2" stands for.</summary>
    private (int Row, int Column) FindEntry(Definition variance)
    {
        string text = variance.Name.Text;
        (int Row, int Column) entry = (Outputs.IndexOf(text), Outputs.IndexOf(variance.SecondName?.Text ?? text));
        bool isJoined = entry.Row < 0 && variance.SecondName is null;
        for (int cut = 1; isJoined && cut < text.Length; cut++)
        {
            (int row, int column) = (Outputs.IndexOf(text[..cut]), Outputs.IndexOf(text[cut..]));
            if (row < 0 || column < 0)
                continue;
            if (entry.Row >= 0 && (entry.Row != column || entry.Column != row))
                throw variance.Name.Fault(
                    $"'{text}' can be read as more than one pair of outputs.", "Put a space between the two.");
            entry = (row, column);
        }

        Token wrong = entry.Row < 0 ? variance.Name : variance.SecondName ?? variance.Name;
        return entry is { Row: >= 0, Column: >= 0 }
            ? entry
            : throw wrong.Fault(
                $"{wrong.Quoted} is not an output or a pair of outputs.", Spelling.Offer(wrong.Text, "outputs", Outputs));
    }
}
