namespace CtsFast.GreyBox;

/// <summary>
/// What each name of a model stands for. The time, the inputs and the parameters are the graph's first nodes, in that order,
/// which fixes their slots. The initial states are the first parameters.
/// </summary>
internal sealed class Names
{
    private readonly Dictionary<string, Node> _nodes = new(StringComparer.Ordinal);
    private readonly HashSet<string> _used = new(StringComparer.Ordinal);
    private readonly List<string> _declared = [];
    private readonly Graph _graph;

    public Names(Declarations declarations, Graph graph)
    {
        _graph = graph;
        Time = _nodes["t"] = graph.Leaf(Operation.Given, Uses.Time, 0);
        List<DeclaredParameter> others = [.. declarations.Parameters];
        foreach (Definition system in declarations.Systems)
        {
            int position = others.FindIndex(other => other.Name.Text == system.Name.Text + "0");
            if (position < 0)
                continue;
            Parameters.Add(others[position]);
            others.RemoveAt(position);
            _used.Add(Parameters[^1].Name.Text);
        }

        Parameters.AddRange(others);
        Inputs = Declare(declarations.Inputs, Operation.Given, Uses.Input);
        Declare(Parameters.ConvertAll(parameter => parameter.Name), Operation.Given, Uses.Parameter);
        States = Declare(declarations.Systems.ConvertAll(system => system.Name), Operation.State, Uses.State);
        Differentials.Add(_nodes["dt"] = graph.Leaf(Operation.Differential, Uses.Dt, 0));
    }

    public Node Time { get; }

    public Node[] Inputs { get; }

    public Node[] States { get; }

    public List<DeclaredParameter> Parameters { get; } = [];

    /// <summary>dt, then each dw that has been met.</summary>
    public List<Node> Differentials { get; } = [];

    public static double? Constant(string name) => name switch
    {
        "pi" => Math.PI,
        "TRUE" => 1,
        "FALSE" => 0,
        "Inf" => double.PositiveInfinity,
        _ => null,
    };

    /// <summary>The node of a name in a formula, which must be of one of some kinds.</summary>
    public Node Resolve(Token name, Uses allowed, string formula)
    {
        if (!_nodes.TryGetValue(name.Text, out Node? node))
        {
            if (Constant(name.Text) is { } constant)
                return _graph.Constant(constant);
            if (!IsNoise(name.Text))
            {
                throw name.Fault(
                    $"{name.Quoted} is not a state or an input, and no parameter statement gives it a value.",
                    $"{Spelling.Offer(name.Text, "valid names", _declared)} For a new one, add 'parameter {name.Text} = 1'.");
            }

            Limits.CheckRoom(Differentials.Count - 1, Limits.Noises, "dw terms", name);
            node = _nodes[name.Text] = _graph.Leaf(Operation.Differential, Uses.Noise, Differentials.Count);
            Differentials.Add(node);
        }

        _used.Add(name.Text);
        return node.Has(allowed)
            ? node
            : throw name.Fault(
                $"{formula} cannot depend on {(node.Has(Uses.State) ? "the state " : "")}{name.Quoted}.",
                node.Has(Uses.State) && allowed.HasFlag(Uses.Input)
                    ? "For noise that grows with the level, observe the logarithm instead."
                    : "Remove it.");
    }

    /// <summary>Once all formulas are read: refuses a state with no initial value, and a parameter that nothing uses.</summary>
    public void CheckComplete(Declarations declarations)
    {
        List<string> wanted = declarations.Systems.ConvertAll(system => system.Name.Text + "0");
        if (Parameters.Find(parameter => !_used.Contains(parameter.Name.Text))?.Name is { } unused)
        {
            IEnumerable<string> valid = wanted.Union(Parameters.Select(parameter => parameter.Name.Text).Where(_used.Contains));
            throw unused.Fault(
                $"no formula uses the parameter {unused.Quoted}.",
                $"Correct or remove it. {Spelling.Offer(unused.Text, "model's parameters", valid)}");
        }

        for (int i = 0; i < wanted.Count; i++)
        {
            if (i < Parameters.Count && Parameters[i].Name.Text == wanted[i])
                continue;
            Token state = declarations.Systems[i].Name;
            throw state.Fault(
                $"the state {state.Quoted} has no initial value '{wanted[i]}'.",
                _nodes.ContainsKey(wanted[i])
                    ? $"Rename '{wanted[i]}', which that value needs."
                    : $"Add 'parameter {wanted[i]} = 0'.");
        }
    }

    private static bool IsNoise(string name) =>
        name is ['d', 'w' or 'W', ..] && !name.AsSpan(2).ContainsAnyExceptInRange('0', '9');

    private Node[] Declare(List<Token> names, Operation operation, Uses kind)
    {
        var nodes = new Node[names.Count];
        for (int i = 0; i < nodes.Length; i++)
        {
            Token name = names[i];
            if (name.Text is "t" or "dt" or "if" or "else" or "Inf" or "TRUE" or "FALSE" || IsNoise(name.Text))
                throw name.Fault($"the name {name.Quoted} is reserved.", "Choose another.");
            nodes[i] = _graph.Leaf(operation, kind, i);
            if (!_nodes.TryAdd(name.Text, nodes[i]))
                throw name.Fault($"{name.Quoted} is declared twice.", "Give each state, input and parameter a name of its own.");
            _declared.Add(name.Text);
        }

        return nodes;
    }
}
