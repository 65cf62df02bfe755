using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>
/// m′ = f(m) and P′ = AP + PAᵀ + Q with A taken at m, and on request Φ′ = AΦ. The vector holds m, the lower triangle of P
/// by rows, and Φ by columns.
/// </summary>
internal sealed class MomentEquations : OdeSystem
{
    /// <summary>
    /// An implicit step solves for all of P at once, which beyond this many states takes too much time and memory.
    /// </summary>
    public const int MostStiffStates = 40;

    private readonly Evaluator _evaluator;
    private readonly Kernel? _writtenOut;
    private readonly int _n;
    private readonly int _transitionStart;
    private readonly double[] _dynamics;
    private readonly double[] _covariance;
    private readonly double[] _product;
    private JacobianBlock[]? _blocks;

    public MomentEquations(Evaluator evaluator, bool withTransition)
    {
        _evaluator = evaluator;
        _n = evaluator.Model.States.Length;
        _transitionStart = _n + Packed(_n, 0);
        Size = _transitionStart + (withTransition ? _n * _n : 0);
        _writtenOut = withTransition ? null : evaluator.Model.Moments;
        _dynamics = new double[evaluator.Model.Dynamics.Count];
        _covariance = new double[_n * _n];
        _product = new double[_n * _n];
    }

    public override int Size { get; }

    public override double ImplicitCost => _n > MostStiffStates ? double.PositiveInfinity : 40 + (0.5 * _n * _n * _n);

    /// <summary>The part of the interval that is being integrated. Times count from its start, and never pass its end.</summary>
    public (double Start, double End) Piece { get; set; } = (0, double.PositiveInfinity);

    /// <summary>The place of an entry of a symmetric matrix in its packed lower triangle.</summary>
    public static int Packed(int i, int j) => i >= j ? (i * (i + 1) / 2) + j : (j * (j + 1) / 2) + i;

    public void Pack(double[] mean, double[] covariance, double[] y)
    {
        for (int i = 0, at = _n; i < _n; i++)
        {
            y[i] = mean[i];
            for (int j = 0; j <= i; j++)
                y[at++] = covariance[(i * _n) + j];
        }

        if (Size > _transitionStart)
            Dense.SetIdentity(y.AsSpan(_transitionStart), _n);
    }

    public void Unpack(double[] y, double[] mean, double[] covariance, Span<double> transition)
    {
        for (int i = 0; i < _n; i++)
            mean[i] = y[i];
        UnpackCovariance(y, covariance);
        if (transition.IsEmpty)
            return;
        y.AsSpan(_transitionStart).CopyTo(transition);
        Dense.Transpose(transition, _n);
    }

    public override void Rates(double time, double[] y, double[] rates)
    {
        MoveTo(time);
        if (_writtenOut is not null)
            _evaluator.Run(_writtenOut, y, rates);
        else
            RatesByMatrices(y, rates);
    }

    /// <summary>
    /// A mean is judged against its standard deviation plus a hundredth of itself, so the accuracy does not depend on units.
    /// A state that has only begun to stir from zero borrows a trace of the largest size, or no step would be short enough.
    /// </summary>
    public override void Weigh(double[] from, double[] to, double[] weights)
    {
        double largest = 0;
        for (int i = 0; i < _n; i++)
        {
            int diagonal = _n + Packed(i, i);
            double sd = _product[i] = Math.Sqrt(Math.Max(Math.Abs(from[diagonal]), Math.Abs(to[diagonal])));
            weights[i] = sd + (0.01 * Math.Max(Math.Abs(from[i]), Math.Abs(to[i])));
            largest = Math.Max(largest, weights[i]);
        }

        double least = (1e-9 * largest) + 1e-40;
        for (int i = 0, at = _n; i < _n; i++)
        {
            _product[i] = 1 / (_product[i] + (1e-4 * weights[i]) + least);
            weights[i] = 1 / (weights[i] + least);
            for (int j = 0; j <= i; j++)
                weights[at++] = _product[i] * _product[j];
        }

        for (int at = _transitionStart; at < weights.Length; at++)
            weights[at] = 1 / (1 + Math.Abs(to[at]));
    }

    public override JacobianBlock[] Linearise(double time, double[] y)
    {
        int n = _n;
        int packed = _transitionStart - n;
        _blocks ??= CreateBlocks();
        MoveTo(time);
        _evaluator.Run(_evaluator.Model.Dynamics, y, _dynamics);
        double[] a = _blocks[0].Entries;
        double[] lyapunov = _blocks[1].Entries;
        _dynamics.AsSpan(n, n * n).CopyTo(a);
        Array.Clear(lyapunov);
        for (int i = 0, row = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++, row += packed)
            {
                for (int k = 0; k < n; k++)
                {
                    lyapunov[row + Packed(k, j)] += a[(i * n) + k];
                    lyapunov[row + Packed(i, k)] += a[(j * n) + k];
                }
            }
        }

        return _blocks;
    }

    private void MoveTo(double time) => _evaluator.MoveTo(double.MinNative(Piece.Start + time, Piece.End));

    private JacobianBlock[] CreateBlocks()
    {
        var offsets = new int[1 + ((Size - _transitionStart) / _n)];
        for (int column = 1; column < offsets.Length; column++)
            offsets[column] = _transitionStart + ((column - 1) * _n);
        return [new JacobianBlock(_n, offsets), new JacobianBlock(_transitionStart - _n, [_n])];
    }

    private void UnpackCovariance(double[] y, double[] covariance)
    {
        for (int i = 0, at = _n; i < _n; i++)
        {
            for (int j = 0; j <= i; j++)
                covariance[(i * _n) + j] = covariance[(j * _n) + i] = y[at++];
        }
    }

    private void RatesByMatrices(double[] y, double[] rates)
    {
        int n = _n;
        _evaluator.Run(_evaluator.Model.Dynamics, y, _dynamics);
        ReadOnlySpan<double> a = _dynamics.AsSpan(n, n * n);
        ReadOnlySpan<double> q = _dynamics.AsSpan(n + (n * n));
        UnpackCovariance(y, _covariance);
        Dense.Multiply(a, _covariance, _product, n, n, n);
        for (int i = 0, at = n; i < n; i++)
        {
            rates[i] = _dynamics[i];
            for (int j = 0; j <= i; j++)
                rates[at++] = _product[(i * n) + j] + _product[(j * n) + i] + q[(i * n) + j];
        }

        for (int at = _transitionStart; at < Size; at += n)
            Dense.Apply(a, y.AsSpan(at, n), rates.AsSpan(at, n));
    }
}
