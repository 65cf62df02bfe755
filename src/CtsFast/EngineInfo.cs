using System.Reflection;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>What the engine runs on in this process, for logs, bug reports and benchmarks.</summary>
public static class EngineInfo
{
    /// <summary>The version of the package, such as "1.0.0".</summary>
    public static string Version =>
        typeof(EngineInfo).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>
    /// The LAPACK in use: "openblas", "mkl", "reference" or "managed". The environment variable CTSFAST_LAPACK
    /// overrides the choice, with the path of a shim or with "managed".
    /// </summary>
    /// <exception cref="InvalidOperationException">CTSFAST_LAPACK names something that is not a usable shim.</exception>
    public static string LapackBackend => Lapack.Backend;

    /// <summary>
    /// The SIMD width of the kernels: 512, 256, 128, or 64 for scalars. It is the widest that the processor
    /// accelerates, unless the environment variable CTSFAST_VECTOR_BITS forces one.
    /// </summary>
    /// <exception cref="InvalidOperationException">CTSFAST_VECTOR_BITS is not one of these widths.</exception>
    public static int VectorBits
    {
        get
        {
            VectorWidth.ThrowIfMisconfigured();
            return VectorWidth.Bits;
        }
    }
}
