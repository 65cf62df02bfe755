using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CtsFast.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace CtsFast.Carma;

/// <summary>
/// The smoother in diagonal form, in real numbers, four states to a vector. A conjugate pair's states are the real and
/// imaginary part of twice its upper mode. Pairs come first, so that Tx = cos∘x + sin∘(x with neighbours swapped) for the
/// whole state. Like <see cref="DiagonalFilter"/>, it carries the explained covariance S = P∞ − P.
/// </summary>
internal readonly unsafe struct ModalSmoother : ISmoothingForm
{
    /// <summary>The vectors in a state, and the rows of a matrix: the order, rounded up to an even number.</summary>
    private readonly int _quads, _rows;

    /// <summary>For each state, Re r·log₂e and |Im r|/π.</summary>
    private readonly Quad* _decay, _turn;

    /// <summary>For each target cᵀx, the vectors c and P∞c.</summary>
    private readonly Quad* _targets, _priorGains;

    /// <summary>x and S, which adjoin; then r and N.</summary>
    private readonly Quad* _mean, _explained, _score, _information;
    private readonly Quad* _scratch;

    public ModalSmoother(Process process, ReadOnlySpan<RootGroup> groups, Workspace workspace)
    {
        Complex[] roots = process.Modes.Roots;
        _quads = (roots.Length + 3) / 4;
        _rows = (roots.Length + 1) & ~1;
        _decay = workspace.TakeZeros<Quad>(_quads);
        _turn = workspace.TakeZeros<Quad>(_quads);
        _targets = workspace.TakeZeros<Quad>(_quads * (groups.Length + 1));
        _priorGains = workspace.TakeZeros<Quad>(_quads * (groups.Length + 1));
        _mean = workspace.TakeZeros<Quad>(_quads * (_rows + 1));
        _explained = _mean + _quads;
        _score = workspace.TakeZeros<Quad>(_quads);
        _information = workspace.TakeZeros<Quad>(_quads * _rows);
        _scratch = workspace.TakeZeros<Quad>(_quads);

        Complex[] residues = groups.IsEmpty ? [] : Residues(process.Factored, roots);
        int nextPaired = 0;
        int nextReal = roots.Count(root => root.Imaginary != 0);
        for (int k = 0; k < roots.Length; k++)
        {
            int state = roots[k].Imaginary == 0 ? nextReal++ : nextPaired++;
            ((double*)_decay)[state] = roots[k].Real * LaneMath.Log2E;
            ((double*)_turn)[state] = Math.Abs(roots[k].Imaginary) / Math.PI;
            SetEntry(0, state, roots[k], true, process.Modes.Weights[k]);
            for (int g = 0; g < groups.Length; g++)
            {
                // Two modes have the covariance −cₖcⱼ/(rₖ + rⱼ).
                Complex covariance = 0;
                foreach (int j in groups[g].Members)
                    covariance -= residues[k] * residues[j] / (roots[k] + roots[j]);
                SetEntry(g + 1, state, roots[k], groups[g].Members.Contains(k), covariance);
            }
        }
    }

    public int Width => 4 * _quads;

    public int TransitionLength => 2 * Width;

    public int StateLength => Width * (_rows + 1);

    public void Save(Span<double> state) => new Span<double>(_mean, StateLength).CopyTo(state);

    public void Load(ReadOnlySpan<double> state) => state.CopyTo(new Span<double>(_mean, StateLength));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(double gap, double* transition)
    {
        var cosines = (Quad*)transition;
        Quad* sines = cosines + _quads;
        Lanes256 step = Lanes256.Of(double.MinNative(gap, 1e300));
        for (int q = 0; q < _quads; q++)
        {
            Lanes256 kept = LaneMath.Exp2(((Lanes256*)_decay)[q] * step);
            LaneMath.SinCosPi(((Lanes256*)_turn)[q] * step, out Lanes256 sin, out Lanes256 cos);
            cosines[q] = Unsafe.BitCast<Lanes256, Quad>(kept * cos);
            sines[q] = Unsafe.BitCast<Lanes256, Quad>(kept * sin) * Vector256.Create(-1.0, 1, -1, 1);
        }

        Transform(_mean, _explained, cosines, sines);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Mean, double Variance) Look(int target, double* gain)
    {
        Quad* c = _targets + (target * _quads);
        Quad mean = Quad.Zero;
        Quad variance = Quad.Zero;
        for (int q = 0; q < _quads; q++)
        {
            Quad part = ((Quad*)gain)[q] = _priorGains[(target * _quads) + q] - Apply(_explained, (double*)c, q);
            mean = Fma(c[q], _mean[q], mean);
            variance = Fma(c[q], part, variance);
        }

        return (Vector256.Sum(mean), Vector256.Sum(variance));
    }

    // x ← x + g·v/F, S ← S + ggᵀ/F
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(double* gain, double innovation, double variance, double noiseVariance)
    {
        double precision = 1 / variance;
        for (int q = 0; q < _quads; q++)
        {
            Quad weighted = ((Quad*)gain)[q] * precision;
            _mean[q] = Fma(weighted, Vector256.Create(innovation), _mean[q]);
            Quad* entry = _explained + q;
            for (int i = 0; i < _rows; i++, entry += _quads)
                *entry = Fma(weighted, Vector256.Create(gain[i]), *entry);
        }
    }

    /// <summary>Also leaves Ng in the scratch vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Shift, double Reduction) Weigh(double* gain)
    {
        Quad shift = Quad.Zero;
        Quad reduction = Quad.Zero;
        for (int q = 0; q < _quads; q++)
        {
            Quad product = _scratch[q] = Apply(_information, gain, q);
            shift = Fma(((Quad*)gain)[q], _score[q], shift);
            reduction = Fma(((Quad*)gain)[q], product, reduction);
        }

        return (Vector256.Sum(shift), Vector256.Sum(reduction));
    }

    // r ← r + h·e, N ← N + D·hhᵀ − h(NK)ᵀ − (NK)hᵀ
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Error, double Precision) Absorb(double* gain, double innovation, double variance)
    {
        var (shift, reduction) = Weigh(gain);
        double inverse = 1 / variance;
        double error = (innovation - shift) * inverse;
        double precision = (1 + (reduction * inverse)) * inverse;
        for (int q = 0; q < _quads; q++)
        {
            Quad h = _targets[q];
            Quad across = (h * precision) - (_scratch[q] * inverse);
            Quad down = h * -inverse;
            _score[q] = Fma(h, Vector256.Create(error), _score[q]);
            Quad* entry = _information + q;
            for (int i = 0; i < _rows; i++, entry += _quads)
            {
                Quad partial = Fma(down, Vector256.Create(((double*)_scratch)[i]), *entry);
                *entry = Fma(across, Vector256.Create(((double*)_targets)[i]), partial);
            }
        }

        return (error, precision);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Retreat(double* transition)
    {
        var cosines = (Quad*)transition;
        for (int q = 0; q < _quads; q++)
            _scratch[q] = -cosines[_quads + q];
        Transform(_score, _information, cosines, _scratch);
    }

    /// <summary>cₖ = β(rₖ)/α′(rₖ), for the process of variance 1.</summary>
    private static Complex[] Residues(FactoredModel factored, Complex[] roots)
    {
        Complex[] zeros = factored.Zeros();
        double scale = 1 / Math.Sqrt(StandardForm.Variance(factored));
        var residues = new Complex[roots.Length];
        for (int k = 0; k < roots.Length; k++)
        {
            residues[k] = scale;
            for (int j = 0, used = 0; j < roots.Length; j++)
            {
                if (j != k)
                    residues[k] *= (used < zeros.Length ? roots[k] - zeros[used++] : 1) / (roots[k] - roots[j]);
            }
        }

        return residues;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Fma(Quad a, Quad b, Quad c) => Fused.MultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Rotate(Quad x, Quad cos, Quad sin) =>
        Fma(cos, x, sin * Vector256.Shuffle(x, Vector256.Create(1, 0, 3, 2)));

    /// <summary>Sets a state's entries for a target, from the covariance of that target with the state's mode.</summary>
    private void SetEntry(int target, int state, Complex root, bool isMember, Complex covariance)
    {
        ((double*)_targets)[(target * Width) + state] = isMember && root.Imaginary >= 0 ? 1 : 0;
        ((double*)_priorGains)[(target * Width) + state] = root.Imaginary switch
        {
            0 => covariance.Real,
            > 0 => 2 * covariance.Real,
            _ => -2 * covariance.Imaginary,
        };
    }

    /// <summary>One vector of the product of a symmetric matrix and x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Quad Apply(Quad* matrix, double* x, int quad)
    {
        Quad even = Quad.Zero;
        Quad odd = Quad.Zero;
        Quad* entry = matrix + quad;
        for (int i = 0; i < _rows; i += 2, entry += 2 * _quads)
        {
            even = Fma(entry[0], Vector256.Create(x[i]), even);
            odd = Fma(entry[_quads], Vector256.Create(x[i + 1]), odd);
        }

        return even + odd;
    }

    /// <summary>vector ← T·vector, matrix ← T·matrix·Tᵀ, two rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Transform(Quad* vector, Quad* matrix, Quad* cosines, Quad* sines)
    {
        for (int q = 0; q < _quads; q++)
        {
            vector[q] = Rotate(vector[q], cosines[q], sines[q]);
            Quad* entry = matrix + q;
            for (int i = 0; i < _rows; i += 2, entry += 2 * _quads)
            {
                Quad upper = Rotate(entry[0], cosines[q], sines[q]);
                Quad lower = Rotate(entry[_quads], cosines[q], sines[q]);
                entry[0] = Fma(upper, Vector256.Create(((double*)cosines)[i]), lower * ((double*)sines)[i]);
                entry[_quads] = Fma(lower, Vector256.Create(((double*)cosines)[i + 1]), upper * ((double*)sines)[i + 1]);
            }
        }
    }
}
