namespace CtsFast.Generator;

/// <summary>What a node of a <see cref="Tape"/> does.</summary>
internal enum Operation
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Fma,
    Min,
    And,
    Xor,
    AddExponent,
    Constant,
    Read,
}

/// <summary>The vector at some index from one of a kernel's pointers.</summary>
internal sealed record Place(string Pointer, int Index);

/// <summary>
/// The straight line of operations that a step performed when it ran on <see cref="Term"/>s. Its loops and branches are gone,
/// and its arithmetic is the same to the bit. Terms write to the tape that was made last.
/// </summary>
internal sealed class Tape
{
    private static Tape? _current;

    public Tape() => _current = this;

    public static Tape Current => _current!;

    /// <summary>The first is zero, as a default term is.</summary>
    public List<Node> Nodes { get; } = [new Node(Operation.Constant, [])];

    public Term Add(Node node)
    {
        Nodes.Add(node);
        return new Term(Nodes.Count - 1);
    }

    public Term Read(Place place) => Add(new Node(Operation.Read, []) { Source = place });

    /// <summary>One operation, on the results of earlier nodes.</summary>
    internal sealed class Node(Operation operation, Node[] operands)
    {
        public Operation Operation => operation;

        public Node[] Operands => operands;

        public double Constant { get; init; }

        public Place? Source { get; init; }

        /// <summary>Where the result is to be written.</summary>
        public List<Place> Targets { get; } = [];
    }
}
