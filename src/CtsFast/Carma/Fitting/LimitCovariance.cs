using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The uncertainty of a CARMA fit in which a root z has run to zero or to infinity. The likelihood depends on a root of β only
/// through z², so it has no slope in β there, and the covariance of the coefficients says nothing. This takes the information
/// again, by steps in z² or 1/z², in which it is regular. A quantity's gradient is its change from the fit to each neighbour.
/// </summary>
internal sealed class LimitCovariance
{
    private const double Step = 1e-5;

    /// <summary>
    /// A step that the data cannot feel shows only rounding, which may mimic any other step. These are added to the information
    /// to drown that. The first is a prior sd of 100 on a logarithm; the steps of β's roots can be far slighter.
    /// </summary>
    private const double LeastInformation = 1e-14, LeastZeroInformation = 1e-22;

    private readonly CarmaModel _model;
    private readonly double[] _covariance;

    private LimitCovariance(CarmaModel model, TimeSeries series, int reference)
    {
        _model = model;
        MoveZeros(1 / series.Span, 1 / series.MedianGap);
        MoveOthers(reference);
        _covariance = Information(series);
        Cholesky.InvertInformation(_covariance, Neighbours.Count);
    }

    /// <summary>The models one step away, those of β's roots first.</summary>
    public List<CarmaModel> Neighbours { get; } = [];

    /// <summary>The covariance of two coordinates, in units of their steps.</summary>
    public double this[int row, int column] => _covariance[(row * Neighbours.Count) + column];

    /// <summary>Null if a neighbour lies past the edge of stationarity, or of double precision.</summary>
    public static LimitCovariance? Of(CarmaModel model, TimeSeries series, int reference = 0)
    {
        try
        {
            return new LimitCovariance(model, model.Stationary(series), reference);
        }
        catch (Exception cause) when (cause is InvalidInputException or ComputationException)
        {
            return null;
        }
    }

    /// <summary>The standard error of a positive quantity's logarithm; infinite where little but the prior bounds it.</summary>
    public double RelativeError(Func<CarmaModel, double> quantity)
    {
        double[] changes = [.. Neighbours.ConvertAll(neighbour => Math.Log(quantity(neighbour) / quantity(_model)))];
        var image = new double[changes.Length];
        Dense.Apply(_covariance, changes, image);
        double error = Math.Sqrt(Dense.Dot(changes, image));
        return error < 0.3 * Step / Math.Sqrt(LeastInformation) ? error : double.PositiveInfinity;
    }

    /// <summary>Each real root as s + c, and each pair as s² + c₁s + c₂, by their coefficients.</summary>
    private static List<double[]> Factors(ReadOnlySpan<Complex> roots, double unit)
    {
        List<double[]> factors = [];
        foreach (Complex root in roots)
        {
            double size = unit * root.Magnitude;
            if (root.Imaginary >= 0)
                factors.Add(root.Imaginary == 0 ? [size] : [2 * unit * Math.Abs(root.Real), size * size]);
        }

        return factors;
    }

    /// <summary>The coefficients, from the leading 1 on, of the product of the factors with one of them replaced.</summary>
    private static double[] Product(List<double[]> factors, int replaced, double[] by)
    {
        double[] product = [1];
        for (int k = 0; k < factors.Count; k++)
        {
            double[] factor = [1, .. k == replaced ? by : factors[k]];
            var longer = new double[product.Length + factor.Length - 1];
            for (int i = 0; i < factor.Length; i++)
                Dense.AddScaled(longer.AsSpan(i, product.Length), factor[i], product);
            product = longer;
        }

        return product;
    }

    private static (double Error, double Variance)[] Innovations(CarmaModel model, TimeSeries series)
    {
        var innovations = new (double Error, double Variance)[series.Count];
        SmoothingPass pass = new SmoothingPass(model, series, [], []) { Filtered = true, Innovations = innovations }.Run();
        for (int point = 0; point < innovations.Length; point++)
        {
            double unit = pass.Observations.Unit(point);
            innovations[point] = (unit * innovations[point].Error, unit * unit * innovations[point].Variance);
        }

        return innovations;
    }

    /// <summary>Σ δv·δvᵀ/F + ½·δlog F·δlog Fᵀ over the innovations v and their variances F, in units of one step.</summary>
    private double[] Information(TimeSeries series)
    {
        int n = Neighbours.Count;
        (double Error, double Variance)[] fitted = Innovations(_model, series);
        var changes = new double[n][];
        var information = new double[n * n];
        for (int k = 0; k < n; k++)
        {
            (double Error, double Variance)[] moved = Innovations(Neighbours[k], series);
            changes[k] = new double[2 * fitted.Length];
            for (int i = 0; i < fitted.Length; i++)
            {
                changes[k][2 * i] = (moved[i].Error - fitted[i].Error) / Math.Sqrt(fitted[i].Variance);
                changes[k][(2 * i) + 1] = Math.Log(moved[i].Variance / fitted[i].Variance) / Math.Sqrt(2);
            }

            for (int j = 0; j <= k; j++)
                information[(k * n) + j] = information[(j * n) + k] = Dense.Dot(changes[k], changes[j]);
            information[k * (n + 1)] += k < _model.Beta.Length ? LeastZeroInformation : LeastInformation;
        }

        return information;
    }

    /// <summary>A step for each root of β, of a size that shows between the slowest and the fastest rate of the data.</summary>
    private void MoveZeros(double slowest, double fastest)
    {
        List<double[]> factors = Factors(_model.Process.Factored.Zeros(), _model.Process.Rate);
        for (int k = 0; k < factors.Count; k++)
        {
            double[] old = factors[k];
            bool isFast = old is [var rate] && rate > fastest;
            double first = isFast
                ? 1 / double.Hypot(1 / old[0], Math.Sqrt(Step) / fastest)
                : double.Hypot(old[0], Math.Sqrt(Step) * Math.Max(old[0], slowest));
            double[][] moved = old is [_, var last] ? [[first, last], [old[0], last * (1 + Step)]] : [[first]];
            foreach (double[] factor in moved)
            {
                double[] product = Product(factors, k, factor);
                var beta = new double[product.Length - 1];
                for (int i = 0; i < beta.Length; i++)
                    beta[i] = product[^(i + 2)] / product[^1];

                // β(0) is 1, so σ² has to make up for a change in a slow root's constant term.
                Add(beta: beta, gain: isFast ? 1 : Math.Pow(factor[^1] / old[^1], 2));
            }
        }
    }

    private void MoveOthers(int reference)
    {
        List<double[]> factors = Factors(_model.Roots.AsSpan(), 1);
        for (int k = 0; k < factors.Count; k++)
        {
            for (int i = 0; i < factors[k].Length; i++)
            {
                double[] factor = [.. factors[k]];
                factor[i] *= 1 + Step;
                Add(alpha: Product(factors, k, factor)[1..]);
            }
        }

        Add(gain: 1 + Step);
        if (_model.NoiseVariance > 0)
            Add(noiseGain: 1 + Step);

        ImmutableArray<Band> bands = _model.Bands;
        for (int k = 0; k < bands.Length; k++)
        {
            if (k != reference)
                Add(bands: bands.SetItem(k, bands[k] with { Amplitude = bands[k].Amplitude * (1 + Step) }));
            if (bands[k].NoiseVariance > 0)
                Add(bands: bands.SetItem(k, bands[k] with { NoiseVariance = bands[k].NoiseVariance * (1 + Step) }));
        }
    }

    private void Add(
        double[]? alpha = null, double[]? beta = null, double gain = 1, double noiseGain = 1, IEnumerable<Band>? bands = null) =>
        Neighbours.Add(new CarmaModel(
            alpha ?? _model.Alpha.AsSpan(),
            beta ?? _model.Beta.AsSpan(),
            gain * _model.Sigma2,
            _model.Mean,
            noiseGain * _model.NoiseVariance,
            bands ?? _model.Bands));
}
