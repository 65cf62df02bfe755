namespace CtsFast.GreyBox;

/// <summary>The interpreter: a list of operations, each of which reads slots and writes its own.</summary>
internal sealed class Tape
{
    private readonly Instruction[] _instructions;
    private readonly int[] _results;

    public Tape(Node[] nodes, Node[] results)
    {
        _instructions = new Instruction[nodes.Length];
        _results = new int[results.Length];
        for (int i = 0; i < nodes.Length; i++)
            _instructions[i] = new Instruction(nodes[i]);
        for (int i = 0; i < results.Length; i++)
            _results[i] = results[i].Id;
    }

    public void Run(double[] slots, double[] state, double[] results)
    {
        foreach (ref readonly Instruction step in _instructions.AsSpan())
        {
            double a = slots[step.First];
            double b = slots[step.Second];
            slots[step.Target] = step.Operation switch
            {
                Operation.State => state[(int)step.Value],
                Operation.Add => a + b,
                Operation.Subtract => a - b,
                Operation.Multiply => a * b,
                Operation.Divide => a / b,
                Operation.Negate => -a,
                Operation.Unary => step.Function!.Unary!(a),
                Operation.Binary => step.Function!.Binary!(a, b),
                Operation.Choose => Functions.Choose(a, b, slots[step.Third]),
                _ => step.Value,
            };
        }

        for (int i = 0; i < _results.Length; i++)
            results[i] = slots[_results[i]];
    }

    private readonly struct Instruction(Node node)
    {
        public readonly Operation Operation = node.Operation;
        public readonly int Target = node.Id;
        public readonly int First = node.Arguments.Length > 0 ? node.Arguments[0].Id : 0;
        public readonly int Second = node.Arguments.Length > 1 ? node.Arguments[1].Id : 0;
        public readonly int Third = node.Arguments.Length > 2 ? node.Arguments[2].Id : 0;
        public readonly double Value = node.Value;
        public readonly Function? Function = node.Function;
    }
}
