using System.Numerics;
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
        for (int i = 0, entry = 0; i < _gain.Length; i++)
        {
            Complex weighted = _gain[i] * precision;
            for (int column = 0; column < innovations.Length; column++)
                _states[(column * _gain.Length) + i] += weighted * innovations[column];
            for (int j = 0; j <= i; j++)
                _explained[entry++] += weighted * Complex.Conjugate(_gain[j]);
        }

        foreach (ref Complex gain in _gain)
            gain *= noiseVariance * precision;
    }

    // x ← Tx, S ← TSTᴴ
    public void Advance(double gap)
    {
        if (gap != _lastGap)
        {
            _lastGap = gap;
            for (int i = 0; i < _roots.Length; i++)
                _decay[i] = _roots[i].Imaginary < 0 ? Complex.Conjugate(_decay[i - 1]) : Complex.Exp(_roots[i] * gap);
        }

        for (int i = 0, entry = 0; i < _gain.Length; i++)
        {
            for (int k = i; k < _states.Length; k += _gain.Length)
                _states[k] *= _decay[i];
            Complex gain = _weights[i];
            for (int j = 0; j < i; j++)
            {
                Complex moved = _explained[entry++] *= _decay[i] * Complex.Conjugate(_decay[j]);
                gain -= moved;
                _gain[j] -= Complex.Conjugate(moved);
            }

            double kept = (_decay[i].Real * _decay[i].Real) + (_decay[i].Imaginary * _decay[i].Imaginary);
            _explained[entry] = _explained[entry].Real * kept;
            _gain[i] = gain - _explained[entry++];
        }
    }

    private static double RealSum(ReadOnlySpan<Complex> parts)
    {
        double sum = 0;
        foreach (Complex part in parts)
            sum += part.Real;
        return sum;
    }
}
