using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// A diagonal and a standard filter that outlive a call. Each is stored in a workspace of this object's own, and refers only
/// to that workspace, so the garbage collector has nothing to trace or move. Keep this object alive while using either.
/// </summary>
#pragma warning disable CA1001 // Disposing of a workspace only puts it in the pool, where this one does not belong.
internal sealed unsafe class KeptFilters
#pragma warning restore CA1001
{
    private readonly Workspace _memory;
    private readonly void* _diagonal;
    private readonly void* _standard;

    public KeptFilters(Process process)
    {
        // A generous count of both filters' bytes. Too few would only cost a second slab.
        int order = process.Factored.Order;
        _memory = new Workspace { Growth = 1536 + (480 * order) + (56 * order * order) };
        _diagonal = Keep(new DiagonalFilter(process.Modes, 1, _memory));
        _standard = Keep(new StandardFilter(process.Factored, null, 1, _memory));
    }

    public ref DiagonalFilter Diagonal => ref Unsafe.AsRef<DiagonalFilter>(_diagonal);

    public ref StandardFilter Standard => ref Unsafe.AsRef<StandardFilter>(_standard);

    private void* Keep<TFilter>(TFilter filter)
        where TFilter : IStepFilter, allows ref struct
    {
        void* place = _memory.Take<byte>(Unsafe.SizeOf<TFilter>());
        Unsafe.AsRef<TFilter>(place) = filter;
        return place;
    }
}
