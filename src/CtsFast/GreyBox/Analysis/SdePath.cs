using System.Collections.Immutable;

namespace CtsFast.GreyBox;

/// <summary>One random path of a grey-box model.</summary>
/// <param name="Times">The times of the rows.</param>
/// <param name="States">For each state, in the model's order, its value at each row.</param>
/// <param name="Outputs">Likewise for the outputs, with their observation noise.</param>
public sealed record SdePath(
    ImmutableArray<double> Times, ImmutableArray<ImmutableArray<double>> States, ImmutableArray<ImmutableArray<double>> Outputs);

/// <summary>How many random paths to draw, and how finely.</summary>
public sealed record SdeSimulationOptions
{
    /// <summary>The number of paths.</summary>
    public int Paths { get; init; } = 1;

    /// <summary>The number of the first path among those of the seed, so that calls can draw different ones.</summary>
    public int FirstPath { get; init; }

    /// <summary>The least number of steps between two rows. A model that has an exact step ignores it.</summary>
    public int Substeps { get; init; } = 32;

    /// <summary>The most threads to use; null means one for each core. The result does not depend on it.</summary>
    public int? Threads { get; init; }
}
