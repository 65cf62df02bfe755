using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>A model's process as the filters see it: Y(t) = Sd·U(Rate·t), where U has this model and variance 1.</summary>
internal sealed class Process(FactoredModel factored, double rate, double sd)
{
    private Complex[]? _roots;
    private Modes? _modes;
    private RootGroup[]? _rootGroups;

    public FactoredModel Factored { get; } = factored;

    /// <summary>Dimensionless time per unit of the caller's time.</summary>
    public double Rate { get; } = rate;

    public double Sd { get; } = sd;

    public Modes Modes => _modes ??= new Modes(Factored);

    public RootGroup[] RootGroups => _rootGroups ??= RootGroup.Of(this);

    /// <summary>α's roots in the caller's units, slowest first.</summary>
    public ImmutableArray<Complex> Roots => (_roots ??= ScaledRoots()).Freeze();

    /// <summary>The model at another rate, with β's roots mirrored into the left half plane: the process is the same.</summary>
    public FactoredModel MinimumPhase(double rate)
    {
        Complex Mirrored(Complex root) =>
            Rate / rate * new Complex(-Math.Max(Math.Abs(root.Real), 1e-12 * root.Magnitude), root.Imaginary);
        return FactoredModel.Of(Array.ConvertAll(Factored.Poles(), Mirrored), Array.ConvertAll(Factored.Zeros(), Mirrored));
    }

    private Complex[] ScaledRoots()
    {
        Complex[] roots = Modes.SlowestFirst(Factored);
        foreach (ref Complex root in roots.AsSpan())
            root *= Rate;
        return roots;
    }
}
