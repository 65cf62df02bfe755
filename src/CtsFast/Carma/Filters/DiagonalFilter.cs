using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The filter in diagonal form, for a process of variance 1. State k is root k's part of the process, so h is all ones and
/// T = diag(exp(rδ)). It carries only the explained covariance S = P∞ − P, which starts at 0 and needs no noise term.
/// </summary>
internal ref partial struct DiagonalFilter : IStepFilter
{
    private readonly ReadOnlySpan<Complex> _roots;

    /// <summary>P∞·h.</summary>
    private readonly ReadOnlySpan<Complex> _weights;
    private readonly Span<Complex> _states;

    /// <summary>The lower triangle of the Hermitian S, row by row.</summary>
    private readonly Span<Complex> _explained;

    /// <summary>u = P·h = P∞·h − S·h.</summary>
    private readonly Span<Complex> _gain;
    private readonly Span<Complex> _decay;
    private double _lastGap = double.NaN;

    public DiagonalFilter(Modes modes, int columns, Workspace workspace)
    {
        int order = modes.Roots.Length;
        _roots = workspace.TakeCopy<Complex>(modes.Roots);
        _weights = workspace.TakeCopy<Complex>(modes.Weights);
        _states = workspace.TakeSpan<Complex>(columns * order);
        _explained = workspace.TakeSpan<Complex>(order * (order + 1) / 2);
        _gain = workspace.TakeSpan<Complex>(order);
        _decay = workspace.TakeSpan<Complex>(order);
        _weights.CopyTo(_gain);
    }

    public readonly double Variance => RealSum(_gain);

    public readonly double Mean(int column) => RealSum(_states.Slice(column * _roots.Length, _roots.Length));

    // x ← x + u·v/F, S ← S + uuᴴ/F, u ← u·noise/F
    public readonly void Observe(scoped ReadOnlySpan<double> innovations, double noiseVariance)
    {
        double precision = 1 / (Variance + noiseVariance);
        Span<Vector128<double>> states = _states.Packed();
        Span<Vector128<double>> explained = _explained.Packed();
        Span<Vector128<double>> gains = _gain.Packed();
        for (int i = 0, entry = 0; i < gains.Length; i++)
        {
            Vector128<double> weighted = gains[i] * precision;
            for (int column = 0; column < innovations.Length; column++)
                states[(column * gains.Length) + i] += weighted * innovations[column];
            foreach (Vector128<double> other in gains[..(i + 1)])
                explained[entry++] += weighted.TimesConjugate(other);
        }

        foreach (ref Vector128<double> gain in gains)
            gain *= noiseVariance * precision;
    }

    // x ← Tx, S ← TSTᴴ
    public void Advance(double gap)
    {
        if (gap != _lastGap)
            ComputeDecay(_lastGap = gap);

        Span<Vector128<double>> states = _states.Packed();
        Span<Vector128<double>> explained = _explained.Packed();
        Span<Vector128<double>> gains = _gain.Packed();
        Span<Vector128<double>> decays = _decay.Packed()[..gains.Length];
        for (int i = 0, entry = 0; i < gains.Length; i++)
        {
            Vector128<double> decay = decays[i];
            for (int k = i; k < states.Length; k += gains.Length)
                states[k] = decay.Times(states[k]);
            Vector128<double> gain = Vector128.Create(_weights[i].Real, _weights[i].Imaginary);
            for (int j = 0; j < i; j++, entry++)
            {
                Vector128<double> moved = explained[entry] = explained[entry].Times(decay.TimesConjugate(decays[j]));
                gain -= moved;
                gains[j] -= moved.Conjugate();
            }

            explained[entry] = Vector128.CreateScalar(explained[entry].ToScalar() * Vector128.Sum(decay * decay));
            gains[i] = gain - explained[entry++];
        }
    }

    private readonly void ComputeDecay(double gap)
    {
        Span<Vector128<double>> decays = _decay.Packed();
        for (int i = 0; i < _roots.Length; i++)
        {
            if (_roots[i].Imaginary < 0)
            {
                decays[i] = decays[i - 1].Conjugate();
                continue;
            }

            (double sin, double cos) = _roots[i].Imaginary == 0 ? (0, 1) : Math.SinCos(_roots[i].Imaginary * gap);
            decays[i] = Vector128.Create(cos, sin) * Math.Exp(_roots[i].Real * gap);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RealSum(ReadOnlySpan<Complex> parts)
    {
        double sum = 0;
        foreach (Complex part in parts)
            sum += part.Real;
        return sum;
    }
}
