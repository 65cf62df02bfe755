using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Carries a filter's state between the standard form x and the diagonal form z = Mx, in the layouts of their SaveState.
/// Row k of M is cₖ·Nₖ, where cₖ is the residue of H at root k and Nₖ = (−rₖ − A)⁻¹b.
/// </summary>
internal sealed class ModalBridge
{
    private readonly int _order;
    private readonly Complex[] _weights;
    private readonly Complex[] _toModal;
    private readonly Complex[] _fromModal;
    private readonly Complex[] _half;
    private readonly double[] _covariance;

    private ModalBridge(Process process)
    {
        int n = _order = process.Factored.Order;
        _weights = process.Modes.Weights;
        _toModal = new Complex[n * n];
        _fromModal = new Complex[n * n];
        _half = new Complex[n * n];
        _covariance = new double[n * n];
    }

    /// <summary>The absolute error of a variance that has been through the diagonal form.</summary>
    public double Rounding { get; private set; }

    /// <summary>Null where the diagonal form is of no use: roots are close, or a zero cancels one.</summary>
    public static ModalBridge? TryCreate(Process process)
    {
        if (!(process.Modes.Cancellation * LaneSums.Epsilon < Likelihood.ModalRoundingLimit))
            return null;
        var bridge = new ModalBridge(process);
        return bridge.Build(process.Factored, process.Modes.Roots) ? bridge : null;
    }

    // z = Mx, S = M(I − RRᵀ)Mᴴ, u = P∞h − Sh
    public void ToDiagonal(ReadOnlySpan<double> standard, Span<Complex> diagonal)
    {
        int n = _order;
        ReadOnlySpan<double> root = standard[n..];
        diagonal.Clear();
        Array.Clear(_half);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                diagonal[i] += _toModal[(i * n) + j] * standard[j];
                double explained = (i == j ? 1 : 0) - Dense.Dot(root.Slice(i * n, n), root[(j * n)..]);
                for (int k = 0; k < n; k++)
                    _half[(k * n) + j] += _toModal[(k * n) + i] * explained;
            }
        }

        _weights.CopyTo(diagonal[n..]);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
                diagonal[Place(i, j)] = HalfTimes(_toModal, i, j);
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                diagonal[n + i] -= Explained(diagonal, i, j);
        }
    }

    // x = M⁻¹z, RRᵀ = I − M⁻¹SM⁻ᴴ
    public void ToStandard(ReadOnlySpan<Complex> diagonal, Span<double> standard)
    {
        int n = _order;
        standard.Clear();
        Array.Clear(_half);
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < n; k++)
            {
                standard[i] += (_fromModal[(i * n) + k] * diagonal[k]).Real;
                for (int j = 0; j < n; j++)
                    _half[(i * n) + j] += _fromModal[(i * n) + k] * Explained(diagonal, k, j);
            }
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
                _covariance[(i * n) + j] = _covariance[(j * n) + i] = (i == j ? 1 : 0) - HalfTimes(_fromModal, i, j).Real;
        }

        FactorCovariance(standard[n..]);
    }

    private bool Build(FactoredModel factored, Complex[] roots)
    {
        int n = _order;
        using Workspace workspace = Workspace.Rent();
        var form = new StandardForm(factored, workspace);

        // N in real terms: the rows of a conjugate pair hold a real and an imaginary part.
        Span<double> parts = workspace.TakeSpan<double>(n * n);
        Span<double> inverse = workspace.TakeSpan<double>(n * n);
        for (int k = 0; k < n; k++)
        {
            Span<Complex> row = _toModal.AsSpan(k * n, n);
            for (int i = 0; i < n; i++)
                row[i] = form.Input[i];
            form.Resolve(-roots[k], row, 1, keep: false);
            for (int i = 0; i < n; i++)
                parts[(i * n) + k] = roots[k].Imaginary < 0 ? row[i].Imaginary : row[i].Real;
        }

        Dense.SetIdentity(inverse, n);
        if (!Lapack.Solve(parts, inverse, n, n))
            return false;

        Complex[] zeros = factored.Zeros();
        double spread = 0;
        for (int k = 0; k < n; k++)
        {
            Complex residue = Residue(roots, zeros, k) / Dense.Norm(form.Output);
            if (residue.Magnitude is not (> 1e-100 and < 1e100))
                return false;
            double rowSquares = 0;
            double columnSquares = 0;
            for (int i = 0; i < n; i++)
            {
                double own = inverse[(k * n) + i];
                Complex entry = roots[k].Imaginary switch
                {
                    > 0 => 0.5 * new Complex(own, inverse[((k + 1) * n) + i]),
                    < 0 => 0.5 * new Complex(inverse[((k - 1) * n) + i], -own),
                    _ => own,
                };
                rowSquares += Math.Pow(_toModal[(k * n) + i].Magnitude, 2);
                columnSquares += Math.Pow(entry.Magnitude, 2);
                _toModal[(k * n) + i] *= residue;
                _fromModal[(i * n) + k] = entry / residue;
            }

            spread += Math.Sqrt(rowSquares * columnSquares);
        }

        Rounding = LaneSums.Epsilon * spread * spread;
        return Rounding < Likelihood.ModalRoundingLimit;
    }

    private static Complex Residue(Complex[] roots, Complex[] zeros, int k)
    {
        Complex residue = 1;
        for (int j = 0, used = 0; j < roots.Length; j++)
        {
            if (j != k)
                residue *= (used < zeros.Length ? roots[k] - zeros[used++] : 1) / (roots[k] - roots[j]);
        }

        return residue;
    }

    // Cholesky with pivoting, which leaves out the directions whose variance is only rounding.
    private void FactorCovariance(Span<double> root)
    {
        int n = _order;
        for (int column = 0; column < n; column++)
        {
            int pivot = 0;
            for (int i = 1; i < n; i++)
                pivot = _covariance[i * (n + 1)] > _covariance[pivot * (n + 1)] ? i : pivot;
            if (!(_covariance[pivot * (n + 1)] > Rounding))
                return;
            double sd = Math.Sqrt(_covariance[pivot * (n + 1)]);
            for (int i = 0; i < n; i++)
                root[(i * n) + column] = _covariance[(i * n) + pivot] / sd;
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                    _covariance[(i * n) + j] -= root[(i * n) + column] * root[(j * n) + column];
            }
        }
    }

    /// <summary>Entry (i, j) of half·matrixᴴ.</summary>
    private Complex HalfTimes(Complex[] matrix, int i, int j)
    {
        Complex sum = 0;
        for (int k = 0; k < _order; k++)
            sum += _half[(i * _order) + k] * Complex.Conjugate(matrix[(j * _order) + k]);
        return sum;
    }

    private int Place(int i, int j) => (2 * _order) + (i * (i + 1) / 2) + j;

    private Complex Explained(ReadOnlySpan<Complex> diagonal, int i, int j) =>
        j <= i ? diagonal[Place(i, j)] : Complex.Conjugate(diagonal[Place(j, i)]);
}
