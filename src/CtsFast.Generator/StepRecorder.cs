using System.Runtime.InteropServices;
using CtsFast.Carma;

namespace CtsFast.Generator;

/// <summary>Runs one forward or backward step of the engine's own code on terms, and notes what it read and wrote.</summary>
internal sealed unsafe class StepRecorder
{
    private readonly int _blocks;
    private readonly List<(string Pointer, Term[] Before, Term[] After)> _memory = [];
    private readonly LaneChunk _chunk;

    private StepRecorder(int order)
    {
        _blocks = (order + 1) / 2;
        _chunk = new LaneChunk
        {
            Length = 1,
            State = Memory("state", StateLayout<Term>.Bytes(_blocks), known: false),
            Adjoint = Memory("adjoint", AdjointLayout<Term>.Bytes(_blocks), known: false),
            Factors = Memory("factors", _blocks * sizeof(LaneFactor<Term>)),
            Totals = Memory("totals", sizeof(LaneTotals<Term>)),
            Inputs = Memory("inputs", 2 * sizeof(Term)),
            Slots = (byte*)Memory("slots", sizeof(Term), known: false),
            Transitions = Memory("transition", 2 * _blocks * sizeof(Term)),
            Innovations = Memory("innovation", sizeof(Term)),
            Variances = Memory("variance", sizeof(Term)),
            MeanInnovations = Memory("ones", sizeof(Term)),
            Slopes = Memory("slopes", 2 * (_blocks + 1) * sizeof(Term), known: false),
        };

        if (order % 2 == 1)
        {
            LaneFactor<Term>* linear = (LaneFactor<Term>*)_chunk.Factors + _blocks - 1;
            linear->K1 = linear->D = ((Term*)_chunk.Transitions)[order] = default;
        }

        Term* weights = new AdjointLayout<Term>(_chunk.Adjoint, _blocks).Weights;
        weights[0] = weights[1] = Term.Of(1);
    }

    public static Tape Record(int order, bool hasMean, bool backward)
    {
        // A few steps from zeros show which entries stay zero for ever. The others become reads, on a fresh tape.
        _ = new Tape();
        var recorder = new StepRecorder(order);
        for (int i = 0; i < 4; i++)
        {
            ForwardStep<Term>.Run(recorder._chunk, recorder._blocks, hasMean);
            BackwardStep<Term>.Run(recorder._chunk, recorder._blocks);
        }

        var tape = new Tape();
        foreach (var (pointer, before, after) in recorder._memory)
        {
            for (int i = 0; i < after.Length; i++)
                before[i] = after[i] = after[i].IsZero ? default : tape.Read(new Place(pointer, i));
        }

        if (backward)
            BackwardStep<Term>.Run(recorder._chunk, recorder._blocks);
        else
            ForwardStep<Term>.Run(recorder._chunk, recorder._blocks, hasMean);
        recorder.NoteWrites(tape);
        return tape;
    }

    private void NoteWrites(Tape tape)
    {
        // In what is carried, an entry that a step writes without having read it is its own scratch.
        HashSet<Tape.Node> read = [.. tape.Nodes.SelectMany(node => node.Operands)];
        foreach (var (pointer, before, after) in _memory)
        {
            for (int i = 0; i < after.Length; i++)
            {
                if (after[i].Node != before[i].Node && (pointer is not ("factors" or "adjoint") || read.Contains(before[i].Node)))
                    after[i].Node.Targets.Add(new Place(pointer == "state" ? "next" : pointer, i));
            }
        }
    }

    private void* Memory(string pointer, int bytes, bool known = true)
    {
        Term[] terms = GC.AllocateArray<Term>(bytes / sizeof(Term), pinned: true);
        for (int i = 0; known && i < terms.Length; i++)
            terms[i] = Tape.Current.Read(new Place(pointer, i));
        _memory.Add((pointer, new Term[terms.Length], terms));
        return (void*)Marshal.UnsafeAddrOfPinnedArrayElement(terms, 0);
    }
}
