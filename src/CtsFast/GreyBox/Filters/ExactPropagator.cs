using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The exact step of dx = (Ax + b)dt + G dw, whose matrices are kept for each length of step.</summary>
internal sealed unsafe class ExactPropagator : Propagator
{
    private readonly Evaluator _evaluator;
    private readonly int _n;
    private readonly Discretiser _discretiser;
    private readonly DiscreteStep?[] _cache;
    private readonly double[] _offset;
    private readonly double[] _endOffset;
    private readonly double[] _scratch;
    private double[] _dynamics;
    private double[] _loaded;
    private bool _isLoaded;

    public ExactPropagator(Evaluator evaluator)
    {
        _evaluator = evaluator;
        _n = evaluator.Model.States.Length;
        _discretiser = new Discretiser(_n, evaluator.Model.DriftMoves);
        _cache = new DiscreteStep?[Math.Clamp(200_000 / (_n * _n), 8, 1024)];
        _offset = new double[_n];
        _endOffset = new double[_n];
        _scratch = new double[_n * _n];
        _dynamics = new double[evaluator.Model.Dynamics.Count];
        _loaded = new double[_dynamics.Length];
    }

    public override void Reset(Stepping stepping) => _isLoaded = false;

    public override bool Advance(double step, int kind, double[] mean, double[] covariance, Span<double> transition)
    {
        CompiledModel model = _evaluator.Model;
        if (!_isLoaded || model.MatricesVary)
            LoadMatrices(mean);
        DiscreteStep discrete = _cache[kind < _cache.Length ? kind : kind % _cache.Length] ??= new DiscreteStep(_n);
        if (!_discretiser.Refresh(discrete, step))
            return false;

        _evaluator.Run(model.Offset!, mean, _offset);
        Apply(discrete, mean, covariance);
        if (model.DriftMoves)
        {
            _evaluator.MoveTo(step);
            _evaluator.Run(model.Offset!, mean, _endOffset);
            for (int i = 0; i < _n; i++)
                _endOffset[i] = (_endOffset[i] - _offset[i]) / step;
            for (int i = 0; i < _n; i++)
                mean[i] += Dense.Dot(_endOffset, discrete.Ramp.AsSpan(i * _n));
        }

        if (!transition.IsEmpty)
            discrete.Transition.CopyTo(transition);
        double check = 0;
        for (int i = 0; i < _n; i++)
            check += mean[i] + covariance[(i * _n) + i];
        return double.IsFinite(check);
    }

    private void LoadMatrices(double[] mean)
    {
        _evaluator.Run(_evaluator.Model.Dynamics, mean, _dynamics);
        if (_isLoaded && _dynamics.AsSpan(_n).SequenceEqual(_loaded.AsSpan(_n)))
            return;
        _discretiser.Load(_dynamics.AsSpan(_n, _n * _n), _dynamics.AsSpan(_n + (_n * _n)));
        (_loaded, _dynamics, _isLoaded) = (_dynamics, _loaded, true);
    }

    /// <summary>
    /// m ← Φm + Γb and P ← ΦPΦᵀ + W, in plain loops: for a few states, calls and slices would cost more than the sums.
    /// </summary>
    private void Apply(DiscreteStep discrete, double[] mean, double[] covariance)
    {
        nint n = _n;
        fixed (double* phi = discrete.Transition, gamma = discrete.Constant, noise = discrete.Noise)
        fixed (double* m = mean, p = covariance, b = _offset, half = _scratch)
        {
            for (nint i = 0; i < n; i++)
                half[i] = Dot(phi + (i * n), m, n) + Dot(gamma + (i * n), b, n);
            for (nint i = 0; i < n; i++)
                m[i] = half[i];
            if (n >= 8)
            {
                Dense.Multiply(discrete.Transition, covariance, _scratch, _n, _n, _n);
                Dense.Transpose(_scratch, _n);
                Dense.Multiply(discrete.Transition, _scratch, covariance, _n, _n, _n);
            }

            for (nint i = 0; i < n && n < 8; i++)
            {
                for (nint j = 0; j < n; j++)
                    half[(i * n) + j] = Dot(phi + (i * n), p + (j * n), n);
            }

            for (nint i = 0; i < n; i++)
            {
                for (nint j = 0; j <= i; j++)
                {
                    double carried = n < 8 ? Dot(half + (i * n), phi + (j * n), n) : p[(i * n) + j];
                    p[(i * n) + j] = p[(j * n) + i] = carried + noise[(i * n) + j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double* a, double* b, nint n)
    {
        double sum = a[0] * b[0];
        for (nint k = 1; k < n; k++)
            sum += a[k] * b[k];
        return sum;
    }
}
