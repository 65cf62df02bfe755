using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// One step of the standard form: T = exp(Aδ), and a root L of the covariance ∫exp(At)·bbᵀ·exp(Aᵀt)dt that the step adds.
/// Both come from Taylor series over a short step, which is then doubled. No covariance is ever formed or subtracted, so
/// tiny variances keep their digits.
/// </summary>
internal readonly ref struct StandardTransition(StandardForm form, Workspace workspace)
{
    private const int Terms = 16;

    /// <summary>Entry (k, j) is ∫₀¹ tᵏ·pⱼ(t)dt, for the orthonormal Legendre polynomials pⱼ on [0, 1].</summary>
    private static readonly double[] Moments = LegendreMoments();

    private readonly StandardForm _form = form;
    private readonly Span<double> _wide = workspace.TakeSpan<double>(form.Order * Math.Max(Terms, 2 * form.Order));
    private readonly Span<double> _product = workspace.TakeSpan<double>(form.Order * Math.Max(Terms, form.Order));
    private readonly Span<double> _term = workspace.TakeSpan<double>(form.Order);
    private readonly Span<double> _next = workspace.TakeSpan<double>(form.Order);

    /// <summary>T − I, which keeps the digits of slow modes through many doublings.</summary>
    public Span<double> Change { get; } = workspace.TakeSpan<double>(form.Order * form.Order);

    /// <summary>L, lower triangular.</summary>
    public Span<double> NoiseRoot { get; } = workspace.TakeSpan<double>(form.Order * form.Order);

    public void Compute(double gap)
    {
        int n = _form.Order;
        if (!(gap * _form.SlowestDecay < 50 + (5 * n)))
        {
            // Everything is forgotten: T = 0.
            Dense.SetIdentity(Change, n);
            Dense.Scale(Change, -1);
            Dense.SetIdentity(NoiseRoot, n);
            return;
        }

        int doublings = gap * _form.NormBound > 0.5 ? Math.Min(1100, Math.ILogB(gap * _form.NormBound)) + 2 : 0;
        ExpandChange(Math.ScaleB(gap, -doublings));
        ExpandNoise(Math.ScaleB(gap, -doublings));
        for (int i = 0; i < doublings; i++)
        {
            Propagate(NoiseRoot);
            Dense.Multiply(Change, Change, _product, n, n, n);
            Dense.Scale(Change, 2);
            Dense.AddScaled(Change, 1, _product);
        }
    }

    /// <summary>x ← Tx.</summary>
    public void Move(Span<double> state)
    {
        Dense.Apply(Change, state, _next);
        Dense.AddScaled(state, 1, _next);
    }

    /// <summary>Replaces a root R of a covariance by one of T·RRᵀ·Tᵀ + LLᵀ.</summary>
    public void Propagate(Span<double> root)
    {
        int n = _form.Order;
        Dense.Multiply(Change, root, _product, n, n, n);
        Dense.AddScaled(_product[..(n * n)], 1, root);
        for (int i = 0; i < n; i++)
        {
            _product.Slice(i * n, n).CopyTo(_wide[(2 * i * n)..]);
            NoiseRoot.Slice(i * n, n).CopyTo(_wide[(((2 * i) + 1) * n)..]);
        }

        Dense.Triangularize(_wide, n, 2 * n, root);
    }

    private void ExpandChange(double step)
    {
        int n = _form.Order;
        for (int column = 0; column < n; column++)
        {
            // Horner's rule on one column: Aδ(e + Aδ/2·(e + …)).
            _term.Clear();
            for (int k = Terms - 1; k >= 1; k--)
            {
                _term[column] += 1;
                _form.Apply(step / k, _term, _next);
                _next.CopyTo(_term);
            }

            for (int i = 0; i < n; i++)
                Change[(i * n) + column] = _term[i];
        }
    }

    // L's columns are the coefficients of exp(At)·b in the Legendre polynomials of the step.
    private void ExpandNoise(double step)
    {
        int n = _form.Order;
        _term.Clear();
        Dense.AddScaled(_term, Math.Sqrt(step), _form.Input);
        for (int k = 0; k < Terms; k++)
        {
            for (int i = 0; i < n; i++)
                _product[(i * Terms) + k] = _term[i];
            _form.Apply(step / (k + 1), _term, _next);
            _next.CopyTo(_term);
        }

        Dense.Multiply(_product, Moments, _wide, n, Terms, Terms);
        Dense.Triangularize(_wide, n, Terms, NoiseRoot);
    }

    // √(2j + 1)·k!²/((k − j)!·(k + j + 1)!)
    private static double[] LegendreMoments()
    {
        var moments = new double[Terms * Terms];
        for (int k = 0; k < Terms; k++)
        {
            double ratio = 1.0 / (k + 1);
            for (int j = 0; j <= k; j++)
            {
                moments[(k * Terms) + j] = Math.Sqrt((2 * j) + 1) * ratio;
                ratio *= (k - j) / (k + j + 2.0);
            }
        }

        return moments;
    }
}
