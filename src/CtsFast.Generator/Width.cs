using System.Globalization;

namespace CtsFast.Generator;

/// <summary>
/// How to write each <see cref="Operation"/> at one vector width, and up to which orders that pays. The kernels call the
/// runtime's intrinsics directly, since the JIT stops inlining a lane type's wrappers after a few hundred.
/// </summary>
internal sealed record Width(
    int Lanes, string Guard, string Fma, string Min, int Registers, int ForwardOrders, int BackwardOrders)
{
    private const string AnyFma = "(Fma.IsSupported || AdvSimd.Arm64.IsSupported)";

    /// <summary>Above order 14 the loops are as quick. Backward steps serve CARMA fits, which seldom pass order 8.</summary>
    public static Width[] All { get; } =
    [
        new(8, "Avx512F.IsSupported", "Avx512F.FusedMultiplyAdd", "Avx512F.Min", 32, 14, 8),
        new(4, "Avx2.IsSupported && Fma.IsSupported", "Fma.MultiplyAdd", "Avx.Min", 16, 14, 8),
        new(2, AnyFma, "Vector128.FusedMultiplyAdd", "Vector128.MinNative", 16, 4, 4),
        new(1, AnyFma, "Math.FusedMultiplyAdd", "double.MinNative", 16, 4, 4),
    ];

    public string Type => Lanes == 1 ? "double" : $"Vector{64 * Lanes}<double>";

    public string Constant(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture) is var text && Lanes == 1
            ? $"{text}d"
            : $"Vector{64 * Lanes}.Create({text}d)";

    public string Write(Operation operation, string[] x) => operation switch
    {
        Operation.Add => $"{x[0]} + {x[1]}",
        Operation.Subtract => $"{x[0]} - {x[1]}",
        Operation.Multiply => $"{x[0]} * {x[1]}",
        Operation.Divide => $"{x[0]} / {x[1]}",
        Operation.Fma => $"{Fma}({x[0]}, {x[1]}, {x[2]})",
        Operation.Min => $"{Min}({x[0]}, {x[1]})",
        Operation.And => FromBits($"{Bits(x[0])} & {Bits(x[1])}"),
        Operation.Xor => FromBits($"{Bits(x[0])} ^ {Bits(x[1])}"),
        Operation.AddExponent => FromBits($"{Bits(x[0])} + ({Bits(x[1])} >>> 52)"),
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };

    private string Bits(string value) => Lanes == 1 ? $"BitConverter.DoubleToUInt64Bits({value})" : $"{value}.AsUInt64()";

    private string FromBits(string bits) => Lanes == 1 ? $"BitConverter.UInt64BitsToDouble({bits})" : $"({bits}).AsDouble()";
}
