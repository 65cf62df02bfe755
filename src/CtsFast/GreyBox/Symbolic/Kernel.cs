using System.Runtime.CompilerServices;

namespace CtsFast.GreyBox;

/// <summary>
/// Evaluates some formulas together, each shared subexpression once. It starts as an interpreter, so the first likelihood
/// waits for no compiler, and turns to generated code once that pays. Both give the same bits. Thread-safe.
/// </summary>
internal sealed class Kernel
{
    /// <summary>Beyond this many operations the JIT takes longer than it saves.</summary>
    private const int LargestCompiled = 20_000;

    private const int CallsWorthCompiling = 10_000;

    /// <summary>The first compilation in a process also loads the compiler, which costs about this many operations.</summary>
    private const long OperationsWorthLoading = 10_000_000;

    private readonly Node[] _results;
    private readonly Node[] _body;
    private readonly Tape _fixed;
    private readonly Tape _varying;
    private readonly bool _mayCompile;
    private Action<double[], double[], double[]>? _compiled;
    private long _calls;
    private int _claimed;

    public Kernel(Node[] results)
    {
        const Uses Varying = Uses.Input | Uses.Time | Uses.State;
        List<Node> nodes = Graph.Below(results).FindAll(node => node.Operation != Operation.Given);
        _results = results;
        _body = [.. nodes.FindAll(node => node.Has(Varying))];
        _fixed = new Tape([.. nodes.FindAll(node => !node.Has(Varying))], []);
        _varying = new Tape(_body, results);
        _mayCompile = RuntimeFeature.IsDynamicCodeCompiled && _body.Length + results.Length <= LargestCompiled;
    }

    public int Count => _results.Length;

    private static bool CompilerIsLoaded { get; set; }

    /// <summary>Computes all that depends on the parameters alone, which must be in their slots.</summary>
    public void Prepare(double[] slots) => _fixed.Run(slots, [], []);

    /// <summary>Evaluates the formulas at a state, and at the time and inputs that are in their slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double[] slots, double[] state, double[] results)
    {
        if (_compiled is { } compiled)
            compiled(slots, state, results);
        else
            Interpret(slots, state, results);
    }

    /// <summary>Turns to generated code now, where the runtime can make any.</summary>
    public void Compile()
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled || Interlocked.Exchange(ref _claimed, 1) != 0)
            return;
        _compiled = KernelCompiler.Compile(_body, _results);
        CompilerIsLoaded = true;
    }

    private void Interpret(double[] slots, double[] state, double[] results)
    {
        _varying.Run(slots, state, results);

        // Threads may lose each other's counts, which only delays the change.
        if (_mayCompile && ++_calls > CallsWorthCompiling
            && (CompilerIsLoaded || _calls * (_body.Length + Count) > OperationsWorthLoading))
            Compile();
    }
}
