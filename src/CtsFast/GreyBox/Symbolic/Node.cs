namespace CtsFast.GreyBox;

/// <summary>What a node computes. The first four kinds are leaves.</summary>
internal enum Operation
{
    Constant,

    /// <summary>The time, an input or a parameter, whose value the caller puts in the node's slot.</summary>
    Given,

    /// <summary>An entry of the vector that a kernel is called with.</summary>
    State,

    /// <summary>dt or a dw. These never reach a kernel.</summary>
    Differential,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Unary,
    Binary,

    /// <summary>The second argument where the first is not 0, else the third.</summary>
    Choose,
}

/// <summary>The kinds of leaf under a node.</summary>
[Flags]
internal enum Uses
{
    Nothing = 0,
    Parameter = 1,
    Input = 2,
    Time = 4,
    State = 8,
    Dt = 16,
    Noise = 32,
    Differential = Dt | Noise,
}

/// <summary>A formula. Equal formulas of one <see cref="Graph"/> are the same object, and the operators simplify.</summary>
internal sealed class Node(Graph graph, Operation operation, Node[] arguments, double value = 0, Function? function = null)
{
    public Graph Graph => graph;

    public Operation Operation => operation;

    public Node[] Arguments => arguments;

    /// <summary>A constant's value, or the position of any other leaf among its kind.</summary>
    public double Value => value;

    public Function? Function => function;

    /// <summary>The order of creation, which puts arguments first. It is also the node's slot when it is evaluated.</summary>
    public int Id { get; set; }

    public Uses Uses { get; set; }

    public bool IsConstant => operation == Operation.Constant;

    public static Node operator +(Node a, Node b) => Algebra.Add(a, b);

    public static Node operator +(Node a, double b) => a + a.Graph.Constant(b);

    public static Node operator -(Node a, Node b) => Algebra.Subtract(a, b);

    public static Node operator -(double a, Node b) => b.Graph.Constant(a) - b;

    public static Node operator -(Node a) => Algebra.Negate(a);

    public static Node operator *(Node a, Node b) => Algebra.Multiply(a, b);

    public static Node operator *(double a, Node b) => b.Graph.Constant(a) * b;

    public static Node operator /(Node a, Node b) => Algebra.Divide(a, b);

    public static Node operator /(double a, Node b) => b.Graph.Constant(a) / b;

    public bool Is(double constant) => IsConstant && value == constant;

    public bool Has(Uses kinds) => (Uses & kinds) != 0;
}
