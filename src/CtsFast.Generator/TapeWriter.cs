namespace CtsFast.Generator;

/// <summary>
/// Writes a <see cref="Tape"/> as C# that uses no more locals than there are vector registers. When they run out, the value
/// that is needed last gives up its own (Belady's rule), which costs a store only if memory does not hold it already.
/// </summary>
/// <param name="width">The instructions.</param>
/// <param name="carried">The places on the critical path, which stay in the locals c0, c1, … from one step to the next.</param>
internal sealed class TapeWriter(Width width, Place[] carried)
{
    private readonly Dictionary<Tape.Node, Value> _values = [];
    private readonly Dictionary<Place, Value> _read = [];
    private readonly List<Value> _spilled = [];

    // One register is left to the JIT, for constants and temporaries.
    private readonly Value?[] _held = new Value[width.Registers - 1 - carried.Length];

    public List<string> Lines { get; } = [];

    /// <summary>The lines use the locals r0 to r(this − 1).</summary>
    public int Registers => _held.Length;

    /// <summary>The lines use so many vectors at the pointer "spills".</summary>
    public int Spills => _spilled.Count;

    public void Write(Tape tape)
    {
        // Going backwards leaves out what no result needs, and stacks each value's uses with the first on top.
        for (int time = tape.Nodes.Count - 1; time >= 0; time--)
        {
            Tape.Node node = tape.Nodes[time];
            if (node.Targets.Count == 0 && !_values.ContainsKey(node))
                continue;
            Value value = ValueOf(node);
            if (node.Source is { } source)
                _read[source] = value;
            foreach (Tape.Node operand in node.Operands)
                ValueOf(operand).Uses = new Use(time, ValueOf(operand).Uses);
        }

        foreach (Tape.Node node in tape.Nodes)
        {
            if (node.Operands.Length > 0 && _values.TryGetValue(node, out Value? value))
                Compute(value);
        }
    }

    private Value ValueOf(Tape.Node node) => _values.TryGetValue(node, out Value? known) ? known : _values[node] = new(node);

    private void Compute(Value result)
    {
        // One operand that is not needed again can be read from memory by the instruction itself.
        Value[] operands = Array.ConvertAll(result.Node.Operands, ValueOf);
        Value? direct = Array.FindLast(operands, operand => operand.Register < 0 && operand.Uses!.Next is null);
        foreach (Value operand in operands)
        {
            if (operand != direct && operand.Register < 0 && !carried.Contains(operand.Home))
                Hold(operand, Vacate(operands), Spell(operand));
        }

        // The JIT writes a result over the first operand that dies, and any other choice costs a move.
        string expression = width.Write(result.Node.Operation, Array.ConvertAll(operands, Spell));
        int? reusable = null;
        foreach (Value operand in operands)
        {
            if ((operand.Uses = operand.Uses!.Next) is null && operand.Register >= 0)
                reusable ??= operand.Register;
        }

        Hold(result, reusable ?? Vacate(operands), expression);
        foreach (Place target in result.Node.Targets)
            Store(result, target);
    }

    private void Hold(Value value, int register, string expression)
    {
        Lines.Add($"r{register} = {expression};");
        _held[register]?.Register = -1;
        (_held[register], value.Register) = (value, register);
    }

    /// <summary>The register that can best be overwritten, once its value is safe.</summary>
    private int Vacate(Value[] operands)
    {
        int best = 0;
        for (int i = 1; i < _held.Length; i++)
            best = NextUse(i) > NextUse(best) ? i : best;
        if (_held[best] is { Uses: not null, Home: null, Node.Operation: not Operation.Constant } evicted)
        {
            // An operand that dies in the coming instruction may still be read from its slot.
            int slot = _spilled.FindIndex(earlier => earlier.Uses is null && !operands.Contains(earlier));
            if (slot < 0)
                _spilled.Add(evicted);
            else
                _spilled[slot] = evicted;
            evicted.Home = new Place("spills", _spilled.IndexOf(evicted));
            Lines.Add($"spills[{evicted.Home.Index}] = r{best};");
        }

        return best;
    }

    private int NextUse(int register) => _held[register]?.Uses?.Time ?? int.MaxValue;

    private void Store(Value value, Place target)
    {
        // The next state may be the very memory of this one.
        Place overwritten = target.Pointer == "next" ? target with { Pointer = "state" } : target;
        if (_read.TryGetValue(overwritten, out Value? old) && old.Uses is not null)
            throw new InvalidOperationException($"The tape overwrites {overwritten}, whose old value it still needs.");

        value.Home = target;
        Lines.Add($"{target.Pointer}[{target.Index}] = r{value.Register};");
        if (Array.IndexOf(carried, overwritten) is >= 0 and var local)
            Lines.Add($"c{local} = r{value.Register};");
    }

    private string Spell(Value value) =>
        value.Register >= 0 ? $"r{value.Register}"
        : value.Home is not { } home ? width.Constant(value.Node.Constant)
        : value.Node.Source is not null && Array.IndexOf(carried, home) is >= 0 and var local ? $"c{local}"
        : $"{home.Pointer}[{home.Index}]";

    private sealed record Use(int Time, Use? Next);

    /// <summary>Where a node's result is at present, and when it is needed.</summary>
    private sealed class Value(Tape.Node node)
    {
        public Tape.Node Node => node;

        public int Register { get; set; } = -1;

        public Place? Home { get; set; } = node.Source;

        public Use? Uses { get; set; }
    }
}
