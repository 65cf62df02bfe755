using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>The coefficients of a seasonal ARIMA model, in R's order: ar, ma, sar, sma, intercept.</summary>
internal sealed class ArimaShape
{
    private readonly int _period;

    public ArimaShape(ArimaOptions options)
    {
        var ((p, d, q), (seasonalP, seasonalD, seasonalQ)) = (options.Order, options.Seasonal);
        CheckOrders(options.Order, "order");
        CheckOrders(options.Seasonal, "seasonal");
        if (options.Period < 1 || (options.Seasonal != default && options.Period is null))
        {
            throw InvalidInputException.About(
                "period", "The seasonal part has no usable period.", "Give the number of points in a season, such as 12.");
        }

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

    /// <summary>
    /// Reflects the roots of a moving average into the invertible region, which keeps the autocorrelations, if an inverse root
    /// lies beyond a radius. Returns whether it did.
    /// </summary>
    public bool Invert(Span<double> point, double radius) =>
        InvertPolynomial(point[Ma], radius) | InvertPolynomial(point[SeasonalMa], radius);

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

    private static void CheckOrders(ArimaOrder orders, string option)
    {
        foreach (int order in (ReadOnlySpan<int>)[orders.P, orders.D, orders.Q])
        {
            if (order is < 0 or > Lapack.MaxDegree)
            {
                throw InvalidInputException.About(
                    option, $"An order is {Wording.Exact(order)}.", $"Each must be from 0 to {Lapack.MaxDegree}.");
            }
        }
    }

    private static bool InvertPolynomial(Span<double> theta, double radius)
    {
        Span<double> shrunk = stackalloc double[theta.Length];
        double power = -1;
        for (int i = 0; i < theta.Length; i++)
            shrunk[i] = theta[i] * (power /= radius);
        Span<Complex> roots = stackalloc Complex[theta.Length];
        if (Levinson.IsStationary(shrunk) || !Polynomial.FindRoots(theta, roots))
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
