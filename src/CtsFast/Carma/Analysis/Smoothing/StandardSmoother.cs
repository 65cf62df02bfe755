using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The smoother in the standard form: <see cref="StandardFilter"/> forward, and a root W of N = WWᵀ backward. Rounding then
/// grows only as 1/√F, whether roots coincide or gaps are tiny.
/// </summary>
internal unsafe ref struct StandardSmoother : ISmoothingForm
{
    private readonly ReadOnlySpan<RootGroup> _groups;
    private readonly Span<double> _score;
    private readonly Span<double> _root;

    /// <summary>Wᵀg, of the last gain weighed.</summary>
    private readonly Span<double> _seen;
    private readonly Span<double> _wide;
    private StandardFilter _filter;

    public StandardSmoother(FactoredModel factored, ReadOnlySpan<RootGroup> groups, Workspace workspace)
    {
        Width = factored.Order;
        _groups = groups;
        _filter = new StandardFilter(factored, null, 1, workspace);
        _score = workspace.TakeSpan<double>(Width);
        _root = workspace.TakeSpan<double>(Width * Width);
        _seen = workspace.TakeSpan<double>(Width);
        _wide = workspace.TakeSpan<double>(Width * (Width + 1));
    }

    public int Width { get; }

    public readonly int TransitionLength => Width * Width;

    public readonly int StateLength => Width * (Width + 1);

    public readonly void Save(Span<double> state) => _filter.Save(state);

    public readonly void Load(ReadOnlySpan<double> state) => _filter.Load(state);

    public void Advance(double gap, double* transition)
    {
        _filter.Advance(gap);
        var change = new Span<double>(transition, TransitionLength);
        if (gap == 0)
            change.Clear();
        else
            _filter.Change.CopyTo(change);
    }

    public readonly (double Mean, double Variance) Look(int target, double* gain) =>
        _filter.Project(target == 0 ? _filter.Output : _groups[target - 1].Output, new Span<double>(gain, Width));

    public readonly void Observe(double* gain, double innovation, double variance, double noiseVariance) =>
        _filter.Observe([innovation], noiseVariance);

    public readonly (double Shift, double Reduction) Weigh(double* gain)
    {
        var g = new ReadOnlySpan<double>(gain, Width);
        Dense.Multiply(g, _root, _seen, 1, Width, Width);
        return (Dense.Dot(g, _score), Dense.Dot(_seen, _seen));
    }

    // r ← r + h·e, and W becomes a root of the wide matrix [(I − hKᵀ)W, h/√F].
    public readonly (double Error, double Precision) Absorb(double* gain, double innovation, double variance)
    {
        var (shift, reduction) = Weigh(gain);
        double error = (innovation - shift) / variance;
        ReadOnlySpan<double> h = _filter.Output;
        Dense.AddScaled(_score, error, h);
        for (int i = 0; i < Width; i++)
        {
            Span<double> row = _wide.Slice(i * (Width + 1), Width + 1);
            _root.Slice(i * Width, Width).CopyTo(row);
            Dense.AddScaled(row[..Width], -h[i] / variance, _seen);
            row[Width] = h[i] / Math.Sqrt(variance);
        }

        Dense.Triangularize(_wide, Width, Width + 1, _root);
        return (error, (1 + (reduction / variance)) / variance);
    }

    public readonly void Retreat(double* transition)
    {
        var change = new ReadOnlySpan<double>(transition, TransitionLength);
        Dense.Multiply(_score, change, _seen, 1, Width, Width);
        Dense.AddScaled(_score, 1, _seen);
        _root.CopyTo(_wide);
        for (int k = 0; k < Width; k++)
        {
            for (int i = 0; i < Width; i++)
            {
                if (change[(k * Width) + i] is var entry and not 0)
                    Dense.AddScaled(_root.Slice(i * Width, Width), entry, _wide[(k * Width)..]);
            }
        }
    }
}
