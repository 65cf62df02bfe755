namespace CtsFast.Carma;

/// <summary>A run of points as the lane filter reads them, and the places where it leaves its results for them.</summary>
internal unsafe struct LaneChunk
{
    public int Length;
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
