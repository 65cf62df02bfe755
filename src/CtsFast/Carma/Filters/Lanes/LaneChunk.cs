namespace CtsFast.Carma;

/// <summary>A run of points as the lane filter reads them, and the places where it leaves its results for them.</summary>
internal unsafe struct LaneChunk
{
    /// <summary>
    /// An error whose square, 2²⁰⁰, swallows any variance: a point with it adds exactly that to ∏F, and no more.
    /// </summary>
    public const double PaddingError = (double)(1L << 50) * (1L << 50);

    public int Length;

    /// <summary>
    /// Whether each lane has a series of its own. Values and errors are then vectors, the errors already in units.
    /// </summary>
    public bool IsPacked;
    public double* Values;

    /// <summary>Null if the series has none.</summary>
    public double* Errors;

    /// <summary>Null if there is one band.</summary>
    public int* Bands;

    /// <summary>Which of the chunk's distinct gaps follows each point.</summary>
    public byte* Slots;

    /// <summary>By distinct gap and then block, a vector of C and one of S.</summary>
    public double* Transitions;

    /// <summary>v and F: a row of lanes for each point, <see cref="RowLength"/> apart.</summary>
    public double* Innovations, Variances;

    public int RowLength;

    /// <summary>For each point and mean column, a vector of innovations. Those of lane 0's vector are left here.</summary>
    public double* MeanInnovations;
}
