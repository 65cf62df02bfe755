namespace CtsFast.Numerics;

/// <summary>Work that is written once for every lane type.</summary>
internal interface ILaneJob
{
    void Run<T>()
        where T : unmanaged, ILanes<T>;
}

/// <summary>Runs work at the vector width in force.</summary>
internal static class LaneDispatch
{
    public static int Count => VectorWidth.Bits / 64;

    public static int Pad(int lanes) => (lanes + Count - 1) & -Count;

    public static void Run<TJob>(ref TJob job)
        where TJob : ILaneJob, allows ref struct
    {
        if (VectorWidth.Bits == 512)
            job.Run<Lanes512>();
        else if (VectorWidth.Bits == 256)
            job.Run<Lanes256>();
        else if (VectorWidth.Bits == 128)
            job.Run<Lanes128>();
        else
            job.Run<Lane>();
    }
}
