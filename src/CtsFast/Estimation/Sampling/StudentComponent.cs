using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// A multivariate Student's t with ν = d + 6 degrees of freedom in d dimensions. Its tails outlast a posterior's, and its density
/// is a whole power, (1 + Q/ν)^−(d+3) with Q = (x − μ)ᵀΣ⁻¹(x − μ), so it takes no logarithm. Immutable.
/// </summary>
internal sealed class StudentComponent
{
    private readonly double[] _factor, _inverseFactor;
    private readonly int _dimension;

    private StudentComponent(double[] centre, double[] scale, double[] factor)
    {
        (Centre, Scale, _factor) = (centre, scale, factor);
        int d = _dimension = centre.Length;
        _inverseFactor = new double[d * (d + 1) / 2];
        Span<double> column = stackalloc double[d];
        for (int j = 0; j < d; j++)
        {
            column.Clear();
            column[j] = 1;
            Cholesky.Forward(factor, column);
            for (int i = j; i < d; i++)
                _inverseFactor[(i * (i + 1) / 2) + j] = column[i];
            LogVolume += Math.Log(factor[j * (d + 1)]);
        }
    }

    /// <summary>μ.</summary>
    public double[] Centre { get; }

    /// <summary>Σ, row-major.</summary>
    public double[] Scale { get; }

    /// <summary>½·log det Σ.</summary>
    public double LogVolume { get; }

    /// <summary>The lower triangle of L⁻¹, row after row, where Σ = L·Lᵀ.</summary>
    public ReadOnlySpan<double> InverseFactor => _inverseFactor;

    /// <summary>ν.</summary>
    public int Degrees => _dimension + 6;

    /// <summary>Null if the scale is not positive definite.</summary>
    public static StudentComponent? Of(double[] centre, double[] scale)
    {
        double[] factor = [.. scale];
        return Cholesky.Factor(factor, centre.Length) ? new StudentComponent(centre, scale, factor) : null;
    }

    /// <summary>1/(1 + Q/ν), from 1 at the centre down to 0.</summary>
    public double Closeness(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> centre = Centre, inverse = _inverseFactor;
        double square = 0;
        for (int i = 0, at = 0; i < x.Length; i++)
        {
            double z = 0;
            for (int j = 0; j <= i; j++)
                z += inverse[at++] * (x[j] - centre[j]);
            square += z * z;
        }

        return Degrees / (Degrees + square);
    }

    /// <summary>
    /// A Crank–Nicolson step, which is reversible under this density: y = μ + √(1 − s²)·(x − μ) + s·√w·Lz, where the variance w
    /// of the normal behind the t is drawn given x. At a size s of 1, y is a fresh draw.
    /// </summary>
    public void Step(ReadOnlySpan<double> x, double size, SeededRandom random, Span<double> y)
    {
        int d = _dimension;
        double variance = size == 1
            ? Degrees / ChiSquared(Degrees, random)
            : Degrees / (Closeness(x) * ChiSquared(Degrees + d, random));
        double kept = Math.Sqrt(1 - (size * size)), reach = size * Math.Sqrt(variance);
        random.FillNormal(y);
        for (int i = d - 1; i >= 0; i--)
            y[i] = Centre[i] + (kept * (x[i] - Centre[i])) + (reach * Dense.Dot(_factor.AsSpan(i * d, i + 1), y));
    }

    /// <summary>Two halves that lie along the longest axis, and together have the same centre and spread.</summary>
    public (StudentComponent, StudentComponent)? Split()
    {
        int d = _dimension;
        double[] axis = new double[d], next = new double[d], scale = [.. Scale];
        for (int i = 0; i < d; i++)
            axis[i] = 1.0 / (i + 1);
        for (int iteration = 0; iteration < 8; iteration++, (axis, next) = (next, axis))
        {
            Dense.Scale(axis, 1 / Dense.Norm(axis));
            Dense.Apply(Scale, axis, next);
        }

        // Σa/√(aᵀΣa) lies on the ellipsoid Q = 1, whatever a is.
        Dense.Scale(axis, 0.6 / Math.Sqrt(Dense.Dot(axis, next)));
        double[] first = [.. Centre], second = [.. Centre];
        Dense.AddScaled(first, 1, axis);
        Dense.AddScaled(second, -1, axis);
        for (int i = 0; i < d; i++)
            Dense.AddScaled(scale.AsSpan(i * d, d), -axis[i], axis);
        return Of(first, scale) is { } half ? (half, new StudentComponent(second, scale, half._factor)) : null;
    }

    private static double ChiSquared(int degrees, SeededRandom random)
    {
        double product = 1, odd = degrees % 2 == 1 ? random.NextNormal() : 0;
        for (int i = 0; i < degrees / 2; i++)
            product *= 1 - random.NextUniform();
        return (odd * odd) - (2 * Math.Log(product));
    }
}
