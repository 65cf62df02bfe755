using System.Runtime.InteropServices;

namespace CtsFast.Numerics;

/// <summary>Chooses the LAPACK backend once, on first use: CTSFAST_LAPACK, else the bundled shim, else managed code.</summary>
internal static class ShimLoader
{
    private const string Variable = "CTSFAST_LAPACK";
    private const string ManagedName = "managed";

    // Lazy rethrows a failure as it is, where a static constructor would wrap it in a TypeInitializationException.
    private static readonly Lazy<Backend> Loaded = new(LoadAndBind);

    /// <exception cref="InvalidOperationException">CTSFAST_LAPACK names something that is not a usable shim.</exception>
    public static Backend Current => Loaded.Value;

    /// <summary>The backend that a value of CTSFAST_LAPACK selects.</summary>
    public static Backend Load(string? setting)
    {
        var managed = new Backend(ManagedName, 0);
        if (string.IsNullOrEmpty(setting))
        {
            var found = NativeLibrary.TryLoad(NativeLapack.LibraryName, typeof(ShimLoader).Assembly, null, out var bundled);
            return (found ? Identify(bundled) : null) ?? managed;
        }

        if (setting.Equals(ManagedName, StringComparison.OrdinalIgnoreCase))
            return managed;
        if (!File.Exists(setting))
            throw Unusable(setting, "there is no such file");
        if (!NativeLibrary.TryLoad(Path.GetFullPath(setting), out var handle))
            throw Unusable(setting, "it is not a library for this platform, or a library that it needs is missing");
        return Identify(handle) ?? throw Unusable(setting, "it is not the LAPACK shim of this version of CtsFast");
    }

    private static Backend LoadAndBind()
    {
        var backend = Load(Environment.GetEnvironmentVariable(Variable));
        if (backend.IsNative)
        {
            NativeLibrary.SetDllImportResolver(
                typeof(ShimLoader).Assembly, (name, _, _) => name == NativeLapack.LibraryName ? backend.Handle : 0);
        }

        return backend;
    }

    private static unsafe Backend? Identify(nint handle)
    {
        if (NativeLibrary.TryGetExport(handle, "ctsfast_abi_version", out var version)
            && ((delegate* unmanaged<int>)version)() == NativeLapack.AbiVersion
            && NativeLibrary.TryGetExport(handle, "ctsfast_backend", out var name))
        {
            return new Backend(Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)name)())!, handle);
        }

        NativeLibrary.Free(handle);
        return null;
    }

    private static InvalidOperationException Unusable(string setting, string reason) =>
        new($"{Variable} is '{setting}', but {reason}. Set it to the path of a lib{NativeLapack.LibraryName} library "
            + $"or to '{ManagedName}', or unset it.");

    /// <summary>A LAPACK by name, with the handle of its shim (0 for managed code).</summary>
    internal sealed record Backend(string Name, nint Handle)
    {
        public bool IsNative => Handle != 0;
    }
}
