using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The coefficients of a seasonal ARIMA model, in R's order: ar, ma, sar, sma, intercept. The search works on a point that
/// has atanh of the partial autocorrelations in place of ar and sar, so that it cannot leave the stationary region.
/// </summary>
internal sealed class ArimaShape
{
    /// <summary>The bound on atanh of a partial autocorrelation, which is then 3e-8 short of 1.</summary>
    public const double Edge = 9;

    private readonly int _period;

    public ArimaShape(ArimaOptions options)
    {
        var ((p, d, q), (seasonalP, seasonalD, seasonalQ)) = (options.Order, options.Seasonal);
        foreach (int order in (ReadOnlySpan<int>)[p, d, q, seasonalP, seasonalD, seasonalQ])
        {
            if (order is < 0 or > Lapack.MaxDegree)
                throw SeriesFaults.Option($"An order is {Wording.Exact(order)}.", $"Each must be from 0 to {Lapack.MaxDegree}.");
        }

        if (options.Period < 1 || (options.Seasonal != default && options.Period is null))
            throw SeriesFaults.Option(
                "The seasonal part has no usable period.", "Give the number of points in a season, such as 12.");

        long period = _period = options.Period ?? 1;
        MatrixChecks.LimitStates(Math.Max(p + (period * seasonalP), q + (period * seasonalQ) + 1) + d + (period * seasonalD));
        Ar = 0..p;
        Ma = p..(p + q);
        SeasonalAr = (p + q)..(p + q + seasonalP);
        ArmaCount = p + q + seasonalP + seasonalQ;
        SeasonalMa = (ArmaCount - seasonalQ)..ArmaCount;
        HasMean = options.IncludeMean && d + seasonalD == 0;
        HasMa = q + seasonalQ > 0;
        for (int i = 0; i < d + seasonalD; i++)
            Delta = Multiply(Delta, [1], i < d ? 1 : _period, -1);
        States = Math.Max(p + (_period * seasonalP), q + (_period * seasonalQ) + 1) + Delta.Length;
    }

    public Range Ar { get; }

    public Range Ma { get; }

    public Range SeasonalAr { get; }

    public Range SeasonalMa { get; }

    public int ArmaCount { get; }

    public int States { get; }

    public bool HasMean { get; }

    public bool HasMa { get; }

    public int Count => ArmaCount + (HasMean ? 1 : 0);

    public double[] Delta { get; } = [];

    public bool IsAr(int i) => i < Ar.End.Value || (i >= SeasonalAr.Start.Value && i < SeasonalAr.End.Value);

    public string Name(int i) =>
        i < Ar.End.Value ? $"ar{i + 1}"
        : i < Ma.End.Value ? $"ma{i - Ma.Start.Value + 1}"
        : i < SeasonalAr.End.Value ? $"sar{i - SeasonalAr.Start.Value + 1}"
        : i < ArmaCount ? $"sma{i - SeasonalMa.Start.Value + 1}"
        : "intercept";

    public double[] Phi(ReadOnlySpan<double> coefficients) => Multiply(coefficients[Ar], coefficients[SeasonalAr], _period, -1);

    public double[] Theta(ReadOnlySpan<double> coefficients) => Multiply(coefficients[Ma], coefficients[SeasonalMa], _period, 1);

    public double Mean(ReadOnlySpan<double> coefficients) => HasMean ? coefficients[ArmaCount] : 0;

    public double[] Coefficients(ReadOnlySpan<double> point)
    {
        double[] coefficients = point.ToArray();
        for (int i = 0; i < ArmaCount; i++)
            coefficients[i] = IsAr(i) ? Math.Tanh(point[i]) : point[i];
        Levinson.FromPartials(coefficients.AsSpan(Ar));
        Levinson.FromPartials(coefficients.AsSpan(SeasonalAr));
        return coefficients;
    }

    /// <summary>Reflects the moving averages' roots into the invertible region, which keeps the autocorrelations.</summary>
    /// <returns>Whether any was moved by more than rounding.</returns>
    public bool Invert(Span<double> point) => InvertPolynomial(point[Ma]) | InvertPolynomial(point[SeasonalMa]);

    /// <summary>The largest modulus among the inverse roots of 1 + sign·Σcᵢzⁱ.</summary>
    public static double Radius(ReadOnlySpan<double> coefficients, int sign)
    {
        double[] signed = coefficients.ToArray();
        Dense.Scale(signed, sign);
        var roots = new Complex[signed.Length];
        Polynomial.FindRoots(signed, roots);
        double radius = 0;
        foreach (Complex root in roots)
            radius = Math.Max(radius, root.Magnitude);
        return radius;
    }

    private static bool InvertPolynomial(Span<double> theta)
    {
        var roots = new Complex[theta.Length];
        if (Radius(theta, 1) <= 1 + 1e-9 || !Polynomial.FindRoots(theta, roots))
            return false;

        var product = new Complex[theta.Length + 1];
        product[0] = 1;
        foreach (Complex root in roots)
        {
            Complex inside = root.Magnitude > 1 ? 1 / Complex.Conjugate(root) : root;
            for (int i = theta.Length; i > 0; i--)
                product[i] -= inside * product[i - 1];
        }

        for (int i = 0; i < theta.Length; i++)
            theta[i] = product[i + 1].Real;
        return true;
    }

    /// <summary>The c of 1 + sign·Σcᵢzⁱ = (1 + sign·Σaᵢzⁱ)(1 + sign·Σbⱼz^(j·period)).</summary>
    private static double[] Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int period, int sign)
    {
        var c = new double[a.Length + (period * b.Length)];
        a.CopyTo(c);
        for (int j = 0; j < b.Length; j++)
        {
            int lag = (j + 1) * period;
            c[lag - 1] += b[j];
            Dense.AddScaled(c.AsSpan(lag, a.Length), sign * b[j], a);
        }

        return c;
    }
}
