namespace CtsFast.Numerics;

/// <summary>One step h of dx = (Ax + b + cs)ds + G dw: x ← Φx + Γ₀b + Γ₁c + noise. Each matrix is n × n.</summary>
internal sealed class DiscreteStep(int n)
{
    /// <summary>Φ = e^{Ah}.</summary>
    public double[] Transition { get; } = new double[n * n];

    /// <summary>Γ₀ = ∫e^{As}ds.</summary>
    public double[] Constant { get; } = new double[n * n];

    /// <summary>Γ₁ = ∫e^{A(h − s)}s ds.</summary>
    public double[] Ramp { get; } = new double[n * n];

    /// <summary>The covariance of the noise, ∫e^{As}GGᵀe^{Aᵀs}ds.</summary>
    public double[] Noise { get; } = new double[n * n];

    public double Length { get; set; }

    /// <summary>Which of a discretiser's successive systems it belongs to.</summary>
    public long Edition { get; set; }
}

/// <summary>
/// The matrix exponential and its integrals, by Taylor series over a fraction of the step and then doubling. Nothing is inverted
/// and nothing runs backwards in time, so A may be singular or stiff. The series' matrices serve every length of step.
/// </summary>
internal sealed class Discretiser(int n, bool needsRamp)
{
    /// <summary>With ‖A‖h ≤ ¼, the first term left out is below rounding.</summary>
    private const int Terms = 15;

    private readonly int _size = n * n;
    private readonly double[] _powers = new double[(Terms + 1) * n * n];
    private readonly double[] _noiseTerms = new double[Terms * n * n];
    private readonly double[] _excess = new double[n * n];
    private readonly double[] _product = new double[n * n];
    private readonly double[] _half = new double[n * n];
    private double _norm;
    private long _edition;

    /// <summary>Takes A and Q = GGᵀ. With B = A/‖A‖ and L(X) = BX + XBᵀ, it keeps Bᵏ and Lᵏ(Q).</summary>
    public void Load(ReadOnlySpan<double> drift, ReadOnlySpan<double> intensity)
    {
        _edition++;
        _norm = Math.Max(Dense.RowNorm(drift, n), 1e-100);
        Span<double> scaled = Power(1);
        Dense.SetIdentity(Power(0), n);
        for (int i = 0; i < _size; i++)
            scaled[i] = drift[i] / _norm;
        intensity[.._size].CopyTo(_noiseTerms);
        for (int k = 1; k < Terms; k++)
        {
            Dense.Multiply(scaled, Power(k), Power(k + 1), n, n, n);
            Dense.Multiply(scaled, _noiseTerms.AsSpan((k - 1) * _size), _product, n, n, n);
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                    _noiseTerms[(k * _size) + (i * n) + j] = _product[(i * n) + j] + _product[(j * n) + i];
            }
        }
    }

    /// <summary>Makes the matrices those of a length of step, unless they are already. False if A is not finite.</summary>
    public bool Refresh(DiscreteStep step, double length) =>
        (step.Edition == _edition && step.Length == length) || Compute(step, length);

    private Span<double> Power(int k) => _powers.AsSpan(k * _size, _size);

    private bool Compute(DiscreteStep step, double length)
    {
        if (!(_norm * length < 1e100))
            return false;

        int doublings = Math.Max(0, Math.ILogB(_norm * length) + 3);
        double h = Math.ScaleB(length, -doublings);
        Expand(step, h);
        for (int i = 0; i < doublings; i++, h *= 2)
            Double(step, h);
        (step.Length, step.Edition) = (length, _edition);
        return true;
    }

    private void Expand(DiscreteStep step, double h)
    {
        Array.Clear(_excess);
        Array.Clear(step.Constant);
        Array.Clear(step.Ramp);
        Array.Clear(step.Noise);
        double weight = h;
        for (int k = 0; k < Terms; k++)
        {
            // The weight is h·(‖A‖h)ᵏ/(k + 1)!.
            Dense.AddScaled(_excess, weight * _norm, Power(k + 1));
            Dense.AddScaled(step.Constant, weight, Power(k));
            Dense.AddScaled(step.Noise, weight, _noiseTerms.AsSpan(k * _size));
            weight *= h / (k + 2);
            if (needsRamp)
                Dense.AddScaled(step.Ramp, weight, Power(k));
            weight *= _norm;
        }

        SetTransition(step);
    }

    /// <summary>
    /// From h to 2h. Φ − I is what is squared, since Φ itself would round away the slow modes of a stiff system.
    /// </summary>
    private void Double(DiscreteStep step, double h)
    {
        Dense.Multiply(step.Transition, step.Noise, _half, n, n, n);
        Dense.Transpose(_half, n);
        AddProduct(step.Noise, step.Transition, _half);
        if (needsRamp)
        {
            AddProduct(step.Ramp, step.Transition, step.Ramp);
            Dense.AddScaled(step.Ramp, h, step.Constant);
        }

        AddProduct(step.Constant, step.Transition, step.Constant);
        AddProduct(_excess, step.Transition, _excess);
        SetTransition(step);
    }

    private void AddProduct(double[] sum, double[] left, double[] right)
    {
        Dense.Multiply(left, right, _product, n, n, n);
        Dense.AddScaled(sum, 1, _product);
    }

    private void SetTransition(DiscreteStep step)
    {
        _excess.CopyTo(step.Transition, 0);
        for (int i = 0; i < n; i++)
            step.Transition[(i * n) + i]++;
    }
}
