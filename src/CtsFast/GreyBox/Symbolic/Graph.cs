namespace CtsFast.GreyBox;

/// <summary>The formulas of one model, each subexpression stored once. No walk over it recurses, so any depth is safe.</summary>
internal sealed class Graph
{
    public const int MaxNodes = 1_000_000;

    private readonly HashSet<Node> _nodes = new(new SameFormula());

    public int Count => _nodes.Count;

    /// <summary>The nodes under some roots, the roots included, arguments first.</summary>
    public static List<Node> Below(params ReadOnlySpan<Node> roots)
    {
        var seen = new HashSet<Node>();
        var found = new List<Node>();
        foreach (Node root in roots)
        {
            if (seen.Add(root))
                found.Add(root);
        }

        for (int i = 0; i < found.Count; i++)
        {
            foreach (Node argument in found[i].Arguments)
            {
                if (seen.Add(argument))
                    found.Add(argument);
            }
        }

        found.Sort((a, b) => a.Id - b.Id);
        return found;
    }

    public Node Constant(double value) => Intern(new Node(this, Operation.Constant, [], value + 0.0));

    public Node Leaf(Operation operation, Uses kind, int position) =>
        Intern(new Node(this, operation, [], position) { Uses = kind });

    /// <summary>The node as it is given, without simplifying.</summary>
    public Node Make(Operation operation, Function? function, params Node[] arguments)
    {
        var node = new Node(this, operation, arguments, function: function);
        foreach (Node argument in arguments)
            node.Uses |= argument.Uses;
        return Intern(node);
    }

    private Node Intern(Node node)
    {
        if (_nodes.TryGetValue(node, out Node? known))
            return known;
        if (Count == MaxNodes)
        {
            throw new InvalidInputException(
                InputProblem.InvalidModel,
                $"The formulas and their derivatives need more than {MaxNodes} operations.",
                "Use fewer states or shorter formulas.");
        }

        node.Id = Count;
        _nodes.Add(node);
        return node;
    }

    private sealed class SameFormula : IEqualityComparer<Node>
    {
        public bool Equals(Node? a, Node? b)
        {
            if (a!.Operation != b!.Operation || a.Uses != b.Uses || !a.Value.Equals(b.Value) || a.Function != b.Function)
                return false;
            for (int i = 0; i < a.Arguments.Length; i++)
            {
                if (a.Arguments[i] != b.Arguments[i])
                    return false;
            }

            return true;
        }

        public int GetHashCode(Node node)
        {
            int hash = node.Value.GetHashCode() + (int)node.Operation;
            foreach (Node argument in node.Arguments)
                hash = (hash * 1_000_003) + argument.Id;
            return hash;
        }
    }
}
