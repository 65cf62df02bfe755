using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The derivatives of a negative log-likelihood by what <see cref="LaneModels"/> holds, for one vector of models, as rows of
/// lanes. A factor has two local coordinates: P and Q if it is split, else P = Q and W. A linear factor has P alone.
/// </summary>
/// <param name="locals">How many local coordinates are wanted, counted through α's factors and then β's.</param>
/// <param name="models">The models.</param>
/// <param name="workspace">The room for the rows.</param>
internal readonly unsafe struct LaneSlopes(int locals, in LaneModels models, Workspace workspace)
{
    public int Locals { get; } = locals;

    public double* ByLocal { get; } = workspace.TakeZeros<double>(locals * models.Stride);

    public double* ByLogAmplitude { get; } = workspace.TakeZeros<double>(models.Bands * models.Stride);

    public double* ByOffset { get; } = workspace.TakeZeros<double>(models.Bands * models.Stride);

    /// <summary>By the noise variance in each band. Their sum is the slope by the noise that all bands share.</summary>
    public double* ByNoise { get; } = workspace.TakeZeros<double>(models.Bands * models.Stride);
}
