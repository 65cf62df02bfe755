namespace CtsFast.GreyBox;

/// <summary>Derivatives and substitutions of formulas.</summary>
internal static class Calculus
{
    /// <summary>∂formulas/∂leaves, row-major.</summary>
    public static Node[] Jacobian(Node[] formulas, Node[] leaves)
    {
        var jacobian = new Node[formulas.Length * leaves.Length];
        var slopes = new Dictionary<Node, Node>();
        for (int i = 0; i < formulas.Length; i++)
        {
            List<Node> nodes = Graph.Below(formulas[i]);
            Node zero = formulas[i].Graph.Constant(0);
            Func<Node, Node> slopeOf = node => slopes.GetValueOrDefault(node, zero);
            for (int j = 0; j < leaves.Length; j++)
            {
                slopes.Clear();
                slopes[leaves[j]] = zero + 1;
                for (int k = nodes.IndexOf(leaves[j]) + 1; k > 0 && k < nodes.Count; k++)
                {
                    if (Array.Exists(nodes[k].Arguments, slopes.ContainsKey))
                        slopes[nodes[k]] = Slope(nodes[k], slopeOf);
                }

                jacobian[(i * leaves.Length) + j] = slopeOf(formulas[i]);
            }
        }

        return jacobian;
    }

    /// <summary>The formula with every leaf of some kinds at 0.</summary>
    public static Node AtZero(Node formula, Uses kinds)
    {
        var replaced = new Dictionary<Node, Node>();
        foreach (Node node in Graph.Below(formula))
        {
            if (!node.Has(kinds))
                replaced[node] = node;
            else if (node.Arguments.Length == 0)
                replaced[node] = node.Graph.Constant(0);
            else
                replaced[node] = Algebra.Rebuild(node, Array.ConvertAll(node.Arguments, argument => replaced[argument]));
        }

        return replaced[formula];
    }

    /// <summary>Whether formulas with these derivatives are affine in the leaves of some kinds.</summary>
    public static bool IsAffine(Node[] formulas, Node[] jacobian, Uses kinds) =>
        !Any(jacobian, kinds) && !Jumps(formulas, node => node.Has(kinds));

    public static bool Any(Node[] formulas, Uses kinds) => Array.Exists(formulas, formula => formula.Has(kinds));

    /// <summary>Whether the formulas hold a step function, such as a comparison or floor, that passes a test.</summary>
    public static bool Jumps(Node[] formulas, Predicate<Node> test) =>
        Graph.Below(formulas).Exists(node => node.Function is { IsStep: true } && test(node));

    private static Node Slope(Node node, Func<Node, Node> d)
    {
        Node[] a = node.Arguments;
        return node.Operation switch
        {
            Operation.Add => d(a[0]) + d(a[1]),
            Operation.Subtract => d(a[0]) - d(a[1]),
            Operation.Negate => -d(a[0]),
            Operation.Multiply => Chain(a[1], d(a[0])) + Chain(a[0], d(a[1])),
            Operation.Divide => Chain(1 / a[1], d(a[0])) - Chain(node / a[1], d(a[1])),
            Operation.Choose => Algebra.Choose(a[0], d(a[1]), d(a[2])),
            _ when node.Function!.IsStep => node.Graph.Constant(0),
            Operation.Unary => Chain(node.Function.Partial(node, 0), d(a[0])),
            _ => Chain(node.Function.Partial(node, 0), d(a[0])) + Chain(node.Function.Partial(node, 1), d(a[1])),
        };
    }

    /// <summary>outer·inner, which is 0 on a flat branch even where the outer slope is infinite, as in sqrt(max(x, 0)).</summary>
    private static Node Chain(Node outer, Node inner)
    {
        if (inner.Is(0))
            return inner;
        return inner is { Operation: Operation.Choose, Arguments: [var test, var then, var otherwise] }
            && (then.Is(0) || otherwise.Is(0))
            ? Algebra.Choose(test, then.Is(0) ? then : outer * then, otherwise.Is(0) ? otherwise : outer * otherwise)
            : outer * inner;
    }
}
