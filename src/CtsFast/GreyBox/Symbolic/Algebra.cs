namespace CtsFast.GreyBox;

/// <summary>
/// Makes nodes in their simplest form. Sums and products are never regrouped, so they round as they are written.
/// </summary>
internal static class Algebra
{
    public static Node Add(Node a, Node b)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Graph.Constant(a.Value + b.Value);
        if (a.Is(0) || b.Is(0))
            return a.Is(0) ? b : a;
        if (b.Operation == Operation.Negate)
            return a - b.Arguments[0];
        return a.Operation == Operation.Negate ? b - a.Arguments[0] : Commuting(Operation.Add, a, b);
    }

    public static Node Subtract(Node a, Node b)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Graph.Constant(a.Value - b.Value);
        if (a.Is(0) || b.Is(0))
            return b.Is(0) ? a : -b;
        return a == b ? a.Graph.Constant(0) : a.Graph.Make(Operation.Subtract, null, a, b);
    }

    public static Node Negate(Node a) => a.Operation switch
    {
        Operation.Constant => a.Graph.Constant(-a.Value),
        Operation.Negate => a.Arguments[0],
        _ => a.Graph.Make(Operation.Negate, null, a),
    };

    public static Node Multiply(Node a, Node b)
    {
        if (b.IsConstant)
            (a, b) = (b, a);
        if (b.IsConstant)
            return a.Graph.Constant(a.Value * b.Value);
        if (a.Is(0))
            return a;
        if (a.Is(1) || a.Is(-1))
            return a.Is(1) ? b : -b;
        return Commuting(Operation.Multiply, a, b);
    }

    public static Node Divide(Node a, Node b)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Graph.Constant(a.Value / b.Value);
        return a.Is(0) || b.Is(1) ? a : a.Graph.Make(Operation.Divide, null, a, b);
    }

    public static Node Power(Node a, Node b) => (b.IsConstant ? b.Value : double.NaN) switch
    {
        0 => a.Graph.Constant(1),
        1 => a,
        2 => a * a,
        3 => a * a * a,
        4 => a * a * (a * a),
        -1 => 1 / a,
        -2 => 1 / (a * a),
        0.5 => Functions.Sqrt.Of(a),
        _ => Functions.Power.Of(a, b),
    };

    public static Node Choose(Node test, Node then, Node otherwise)
    {
        if (test.IsConstant && !double.IsNaN(test.Value))
            return test.Value != 0 ? then : otherwise;
        return then == otherwise ? then : test.Graph.Make(Operation.Choose, null, test, then, otherwise);
    }

    /// <summary>The same operation on other arguments.</summary>
    public static Node Rebuild(Node node, Node[] a) => node.Operation switch
    {
        Operation.Add => a[0] + a[1],
        Operation.Subtract => a[0] - a[1],
        Operation.Multiply => a[0] * a[1],
        Operation.Divide => a[0] / a[1],
        Operation.Negate => -a[0],
        Operation.Unary => node.Function!.Of(a[0]),
        Operation.Binary => node.Function!.Of(a[0], a[1]),
        Operation.Choose => Choose(a[0], a[1], a[2]),
        _ => node,
    };

    private static Node Commuting(Operation operation, Node a, Node b) =>
        a.Id <= b.Id ? a.Graph.Make(operation, null, a, b) : a.Graph.Make(operation, null, b, a);
}
