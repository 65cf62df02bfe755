using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CtsFast.Numerics;

/// <summary>Hands a finished array to a result without copying it.</summary>
internal static class Frozen
{
    /// <summary>The caller must not write to the array afterwards.</summary>
    public static ImmutableArray<T> Freeze<T>(this T[] array) => ImmutableCollectionsMarshal.AsImmutableArray(array);
}
