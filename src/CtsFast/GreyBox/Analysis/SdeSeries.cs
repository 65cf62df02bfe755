using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The mean and the standard deviation of a state or an output at each row.</summary>
/// <param name="Name">The state or output.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Sd">Its standard deviation, which for an output includes the observation noise.</param>
public sealed record SdeTrack(string Name, ImmutableArray<double> Mean, ImmutableArray<double> Sd);

/// <summary>What a model says of its states and outputs at each row of a data set. Immutable.</summary>
public sealed class SdeSeries
{
    internal SdeSeries(ImmutableArray<double> times, SdeTrack[] states, SdeTrack[] outputs) =>
        (Times, States, Outputs) = (times, states.Freeze(), outputs.Freeze());

    /// <summary>The times of the rows.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>The states, in the model's order.</summary>
    public ImmutableArray<SdeTrack> States { get; }

    /// <summary>The outputs, in the model's order.</summary>
    public ImmutableArray<SdeTrack> Outputs { get; }
}
