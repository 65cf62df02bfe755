using System.Runtime.CompilerServices;
using Microsoft.Extensions.ObjectPool;

namespace CtsFast.Numerics;

/// <summary>
/// Scratch memory that never moves, handed out in cache-line-aligned pieces and taken back in stack order. It grows to
/// what its users need and is pooled, so that warm calls allocate nothing.
/// </summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int Alignment = 64;
    private const int SlabBytes = 128 * 1024;

    private static readonly DefaultObjectPool<Workspace> Pool = new(new DefaultPooledObjectPolicy<Workspace>());

    private readonly List<byte[]> _slabs = [];

    /// <summary>The size that it grows by. One that is owned rather than rented sets it to what it needs.</summary>
    public int Growth { get; init; } = SlabBytes;

    /// <summary>Where the next piece starts. Setting it to an earlier value frees everything taken since.</summary>
    public (int Slab, int Offset) Mark { get; set; }

    /// <summary>Takes a workspace from the pool. Disposing of it gives it back.</summary>
    public static Workspace Rent() => Pool.Get();

    /// <summary>Room for some values, holding whatever was there before.</summary>
    public T* Take<T>(int count)
        where T : unmanaged => (T*)TakeBytes(count * sizeof(T));

    public T* TakeZeros<T>(int count)
        where T : unmanaged
    {
        T* piece = Take<T>(count);
        Unsafe.InitBlock(piece, 0, (uint)(count * sizeof(T)));
        return piece;
    }

    public Span<T> TakeSpan<T>(int count)
        where T : unmanaged => new(TakeZeros<T>(count), count);

    public Span<T> TakeCopy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var copy = new Span<T>(Take<T>(values.Length), values.Length);
        values.CopyTo(copy);
        return copy;
    }

    public void Dispose()
    {
        Mark = default;
        Pool.Return(this);
    }

    private byte* TakeBytes(int bytes)
    {
        bytes = (bytes + Alignment - 1) & -Alignment;
        var (slab, offset) = Mark;
        while (slab < _slabs.Count && offset + bytes + Alignment > _slabs[slab].Length)
            (slab, offset) = (slab + 1, 0);
        if (slab == _slabs.Count)
            _slabs.Add(GC.AllocateUninitializedArray<byte>(Math.Max(Growth, bytes + Alignment), pinned: true));

        Mark = (slab, offset + bytes);
        nint start = (nint)Unsafe.AsPointer(ref _slabs[slab][0]);
        return (byte*)((start + Alignment - 1) & -Alignment) + offset;
    }
}
