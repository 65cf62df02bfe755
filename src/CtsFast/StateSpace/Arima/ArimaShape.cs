using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>The coefficients of a seasonal ARIMA model, in R's order: ar, ma, sar, sma.</summary>
internal sealed class ArimaShape : DifferencedModel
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

        SeriesFaults.CheckIterations(options.MaxIterations);
        if (options.Drift && d + seasonalD > 1)
            throw InvalidInputException.About("drift", "Two differences take any drift out of a series.", "Leave out the drift.");

        long period = _period = options.Period ?? 1;
        MatrixChecks.LimitStates(Math.Max(p + (period * seasonalP), q + (period * seasonalQ) + 1) + d + (period * seasonalD));
        Ar = 0..p;
        Ma = p..(p + q);
        SeasonalAr = (p + q)..(p + q + seasonalP);
        Count = p + q + seasonalP + seasonalQ;
        SeasonalMa = (Count - seasonalQ)..Count;
        HasMean = options.IncludeMean && d + seasonalD == 0;
        (ArOrder, MaOrder, Differences) = (p + (_period * seasonalP), q + (_period * seasonalQ), d + seasonalD);
        for (int i = 0; i < d + seasonalD; i++)
            Delta = Multiply(Delta, [1], i < d ? 1 : _period, -1);
        States = Math.Max(ArOrder, MaOrder + 1) + Delta.Length;
    }

    public Range Ar { get; }

    public Range Ma { get; }

    public Range SeasonalAr { get; }

    public Range SeasonalMa { get; }

    public bool HasMean { get; }

    public override bool HasScale => true;

    public override double[] Plain => new double[Count];

    public override string Name(int parameter) => parameter is var i
        && i < Ar.End.Value ? $"ar{i + 1}"
        : i < Ma.End.Value ? $"ma{i - Ma.Start.Value + 1}"
        : i < SeasonalAr.End.Value ? $"sar{i - SeasonalAr.Start.Value + 1}"
        : $"sma{i - SeasonalMa.Start.Value + 1}";

    public double[] Phi(ReadOnlySpan<double> coefficients) => Multiply(coefficients[Ar], coefficients[SeasonalAr], _period, -1);

    public double[] Theta(ReadOnlySpan<double> coefficients) => Multiply(coefficients[Ma], coefficients[SeasonalMa], _period, 1);

    public override void Describe(ReadOnlySpan<double> parameters, Span<double> phi, Span<double> autocovariances)
    {
        Span<double> loading = stackalloc double[MaOrder + 1];
        loading[0] = 1;
        Multiply(parameters[Ar], parameters[SeasonalAr], _period, -1, phi);
        Multiply(parameters[Ma], parameters[SeasonalMa], _period, 1, loading[1..]);
        AddAutocovariances(loading, 1, autocovariances);
    }

    public override StateSpaceModel? Build(ReadOnlySpan<double> parameters) =>
        ArimaForm.Build(Phi(parameters), Theta(parameters), Delta, double.PositiveInfinity);

    public double ArRadius(ReadOnlySpan<double> c) => Math.Max(Radius(c[Ar], -1), Radius(c[SeasonalAr], -1));

    public double MaRadius(ReadOnlySpan<double> c) => Math.Max(Radius(c[Ma], 1), Radius(c[SeasonalMa], 1));

    /// <summary>The largest modulus among the inverse roots of 1 + sign·Σcᵢzⁱ.</summary>
    private static double Radius(ReadOnlySpan<double> coefficients, int sign)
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

    /// <summary>
    /// Reflects the roots of a moving average into the invertible region, which keeps the autocorrelations, if an inverse root
    /// lies beyond a radius. Returns whether it did.
    /// </summary>
    public static bool Invert(Span<double> theta, double radius)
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
        Multiply(a, b, period, sign, c);
        return c;
    }

    private static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int period, int sign, Span<double> c)
    {
        a.CopyTo(c);
        for (int j = 0; j < b.Length; j++)
        {
            int lag = (j + 1) * period;
            c[lag - 1] += b[j];
            Dense.AddScaled(c.Slice(lag, a.Length), sign * b[j], a);
        }
    }
}
