namespace CtsFast.Carma;

/// <summary>
/// A run of points as the steps of the lane filter see them. Every pointer but the slots is to vectors of lanes.
/// </summary>
internal unsafe struct LaneChunk
{
    public nint Length;

    /// <summary>The state before the first point: see <see cref="StateLayout{T}"/>.</summary>
    public void* State;

    /// <summary>The bytes from one point's state to the next one's: 0 to overwrite it, or its size to keep them all.</summary>
    public nint StateStep;

    /// <summary>A <see cref="LaneFactor{T}"/> for each block.</summary>
    public void* Factors;

    /// <summary>The <see cref="LaneTotals{T}"/>.</summary>
    public void* Totals;

    /// <summary>For each point, its value y and then its noise variance R.</summary>
    public void* Inputs;

    /// <summary>Which of the chunk's distinct gaps follows each point.</summary>
    public byte* Slots;

    /// <summary>By distinct gap and then block, C and S.</summary>
    public void* Transitions;

    /// <summary>Each point's v and F, <see cref="RowStep"/> bytes apart.</summary>
    public void* Innovations, Variances;

    public nint RowStep;

    /// <summary>For each point and mean column, its innovation.</summary>
    public void* MeanInnovations;

    /// <summary>For the backward steps, what they carry from point to point: see <see cref="AdjointLayout{T}"/>.</summary>
    public void* Adjoint;

    /// <summary>What the backward steps find for each point: v̄ and F̄, then C̄ and S̄ for each block.</summary>
    public void* Slopes;
}
