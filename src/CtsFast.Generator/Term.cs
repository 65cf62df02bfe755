using CtsFast.Numerics;

namespace CtsFast.Generator;

/// <summary>
/// The lane type that computes nothing, and records each operation on the current <see cref="Tape"/>. It has only the
/// operations of a filter's step. It leaves out those on zeros, which is how a linear factor sheds its second state.
/// </summary>
internal readonly struct Term(long index) : ILanes<Term>
{
    private readonly long _index = index;

    public static int Count => 1;

    public bool IsZero => _index == 0;

    public Tape.Node Node => Tape.Current.Nodes[(int)_index];

    public static Term operator +(Term a, Term b) => a.IsZero ? b : b.IsZero ? a : Record(Operation.Add, a, b);

    public static Term operator -(Term a, Term b) => b.IsZero ? a : a.Node == b.Node ? default : Record(Operation.Subtract, a, b);

    public static Term operator *(Term a, Term b) => a.IsZero || b.IsZero ? default : Record(Operation.Multiply, a, b);

    public static Term operator /(Term a, Term b) => Record(Operation.Divide, a, b);

    public static Term operator ^(Term a, Term b) => Record(Operation.Xor, a, b);

    public static Term operator &(Term a, Term b) => Record(Operation.And, a, b);

    public static Term Of(double value) =>
        value == 0 ? default : Tape.Current.Add(new Tape.Node(Operation.Constant, []) { Constant = value });

    public static Term Fma(Term a, Term b, Term c) =>
        a.IsZero || b.IsZero ? c : c.IsZero ? a * b : Record(Operation.Fma, a, b, c);

    public static Term Min(Term a, Term b) => Record(Operation.Min, a, b);

    public static Term AddExponent(Term total, Term a) => Record(Operation.AddExponent, total, a);

    public static Term Sqrt(Term a) => throw new NotSupportedException();

    public static Term Abs(Term a) => throw new NotSupportedException();

    public static Term Max(Term a, Term b) => throw new NotSupportedException();

    public static Term IfLess(Term a, Term b, Term then, Term otherwise) => throw new NotSupportedException();

    public static bool AnyLess(Term a, Term b) => throw new NotSupportedException();

    public static bool AllLess(Term a, Term b) => throw new NotSupportedException();

    public static Term ShiftLeft(Term a, int bits) => throw new NotSupportedException();

    private static Term Record(Operation operation, params Term[] operands) =>
        Tape.Current.Add(new Tape.Node(operation, Array.ConvertAll(operands, operand => operand.Node)));
}
