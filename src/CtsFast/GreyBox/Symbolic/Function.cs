namespace CtsFast.GreyBox;

/// <summary>A function of one or two numbers, with its derivatives. One that has none is a step function.</summary>
internal sealed class Function
{
    private readonly Func<Node, Node, Node>? _slope;
    private readonly Func<Node, Node, Node>? _secondSlope;

    /// <summary>y = f(x), with f′ as a formula in x and y.</summary>
    public Function(Func<double, double> evaluate, Func<Node, Node, Node>? slope = null) => (Unary, _slope) = (evaluate, slope);

    /// <summary>f(a, b), with its two derivatives as formulas in a and b.</summary>
    public Function(Func<double, double, double> evaluate, Func<Node, Node, Node>? byFirst, Func<Node, Node, Node>? bySecond) =>
        (Binary, _slope, _secondSlope) = (evaluate, byFirst, bySecond);

    public Func<double, double>? Unary { get; }

    public Func<double, double, double>? Binary { get; }

    public bool IsStep => _slope is null;

    public Node Of(Node x) => x.IsConstant ? x.Graph.Constant(Unary!(x.Value)) : x.Graph.Make(Operation.Unary, this, x);

    public Node Of(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? a.Graph.Constant(Binary!(a.Value, b.Value)) : a.Graph.Make(Operation.Binary, this, a, b);

    /// <summary>The derivative of a call of this function by one of its arguments.</summary>
    public Node Partial(Node call, int argument) =>
        (argument == 0 ? _slope : _secondSlope)!(call.Arguments[0], Unary is null ? call.Arguments[1] : call);
}
