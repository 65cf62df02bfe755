using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// The coordinate u in which a sampler moves one parameter. With t the logarithm of a positive parameter, or else its coordinate
/// in the problem, u is the logit of t's place between two bounds, and t itself where there are not two. So a posterior that
/// runs flat up to a bound, as that of a time scale often does, gets a tail that a proposal can follow.
/// </summary>
internal sealed class SamplingAxis
{
    /// <summary>A range of t wider than this would cost the logit its digits.</summary>
    private const double WidestRange = 1e4;

    /// <summary>A positive parameter with a prior of its own scale is followed down to e⁻²⁵ of its unit.</summary>
    private const double LogDepth = 25;

    private readonly Parameter _parameter;
    private readonly PriorDensity _prior;
    private readonly double _low, _high, _logUnit;
    private readonly bool _isLogit;

    public SamplingAxis(int index, Parameter parameter)
    {
        (Index, _parameter, _prior) = (index, parameter, parameter.Prior ?? new PriorDensity(OfLog: false));
        IsLogarithmic = _prior.OfLog || parameter.Transform is Transform.Log or Transform.LogOnePlusSquare;
        (_low, _high, _logUnit) = (Straighten(parameter.Lower), Straighten(parameter.Upper), Math.Log(parameter.Unit));
        if (IsLogarithmic && !_prior.OfLog && parameter.Lower == 0)
            _low = Math.Min(_high, _logUnit) - LogDepth;
        _isLogit = _high - _low < WidestRange;
    }

    /// <summary>The parameter's place in its space.</summary>
    public int Index { get; }

    public bool IsLogarithmic { get; }

    /// <summary>The prior as its option takes it, with any bounds that cut into a normal one.</summary>
    public string Statement
    {
        get
        {
            var (family, lower, upper) = (_prior.OfLog ? "log" : "", StartsAtZero ? 0 : _parameter.Lower, _parameter.Upper);
            if (_prior.IsFlat)
                return double.IsInfinity(lower) && double.IsInfinity(upper) ? "flat" : $"{family}uniform({Pair(lower, upper)})";
            return $"{family}normal({Pair(_prior.Mean, _prior.Sd)})"
                + (_prior.Standardize(lower).Z > -5 ? $" above {Wording.Exact(lower)}" : "")
                + (_prior.Standardize(upper).Z < 5 ? $" below {Wording.Exact(upper)}" : "");
        }
    }

    /// <summary>Whether the lower bound is only there to keep a scale off zero, and takes nothing from its prior.</summary>
    private bool StartsAtZero =>
        IsLogarithmic && !_prior.OfLog && _parameter.Lower < Math.Min(2e-6 * _parameter.Unit, 1e-4 * _parameter.Upper);

    /// <summary>The middle of the prior in u, and half the width of its central two thirds. Null if it is improper.</summary>
    public (double Centre, double Spread)? Extent()
    {
        var (low, middle, high) = (Quantile(1.0 / 6), Quantile(0.5), Quantile(5.0 / 6));
        return double.IsFinite(middle) && double.IsFinite(high - low) && high > low ? (middle, 0.5 * (high - low)) : null;
    }

    /// <summary>Which ends of a flat prior an interval reaches, to within 4% of its range. Zero is no end of a scale.</summary>
    public (bool Lower, bool Upper) EndsReached(double lower, double upper)
    {
        double first = OnOwnScale(_parameter.Lower), last = OnOwnScale(_parameter.Upper), near = 0.04 * (last - first);
        return _prior.IsFlat && double.IsFinite(near)
            ? (!StartsAtZero && OnOwnScale(lower) < first + near, OnOwnScale(upper) > last - near)
            : default;
    }

    /// <summary>
    /// The problem's coordinate at u; NaN outside the bounds. The density of u is that of the prior on its own scale, times the
    /// Jacobian, which is gathered in two parts to save logarithms.
    /// </summary>
    public double CoordinateAt(double u, ref double jacobian, ref double logJacobian)
    {
        double t = u;
        if (_isLogit)
        {
            double tail = Math.Exp(-Math.Abs(u)), share = tail / (1 + tail), depth = share * (_high - _low);
            t = u < 0 ? _low + depth : _high - depth;
            jacobian *= share * (1 - share);
        }

        if (!(t > _low && t < _high))
            return double.NaN;
        if (!IsLogarithmic)
        {
            if (_parameter.Transform != Transform.Linear)
                logJacobian += Math.Log(_parameter.SlopeAt(_parameter.ValueAt(t)));
            return t;
        }

        logJacobian += _prior.OfLog ? 0 : t;
        return _parameter.Transform == Transform.Log ? _parameter.Stretch * (t - _logUnit) : _parameter.CoordinateOf(Math.Exp(t));
    }

    /// <summary>The u of a coordinate of the problem, and d(coordinate)/du there.</summary>
    /// <param name="coordinate">The coordinate.</param>
    /// <param name="margin">How far inside a bound to keep it, since a bound is infinitely far in u.</param>
    public (double U, double Slope) Near(double coordinate, double margin)
    {
        double lowest = _parameter.CoordinateOf(_parameter.Lower), highest = _parameter.CoordinateOf(_parameter.Upper);
        margin = Math.Min(margin, 0.1 * (highest - lowest));
        double value = _parameter.ValueAt(Math.Clamp(coordinate, lowest + margin, highest - margin)), t = Straighten(value);
        double slope = IsLogarithmic ? value / _parameter.SlopeAt(value) : 1;
        if (!_isLogit)
            return (t, slope);
        double share = Math.Clamp((t - _low) / (_high - _low), 1e-12, 1 - 1e-12);
        return (Math.Log(share / (1 - share)), slope * (_high - _low) * share * (1 - share));
    }

    private static string Pair(double first, double second) =>
        $"{Wording.Exact(first)},{Wording.Exact(second)}".Replace("Infinity", "inf", StringComparison.Ordinal);

    private double OnOwnScale(double value) => _prior.OfLog ? Math.Log(value) : value;

    private double Straighten(double value) => IsLogarithmic ? Math.Log(value) : _parameter.CoordinateOf(value);

    private double Quantile(double probability)
    {
        double Mass(double value) => Distributions.NormalCdf((OnOwnScale(value) - _prior.Mean) / _prior.Sd);
        double Between(double lower, double upper) => lower + (probability * (upper - lower));
        double own = _prior.IsFlat
            ? Between(OnOwnScale(_parameter.Lower), OnOwnScale(_parameter.Upper))
            : _prior.Mean + (_prior.Sd * Distributions.NormalQuantile(Between(Mass(_parameter.Lower), Mass(_parameter.Upper))));
        double t = Straighten(_prior.OfLog ? Math.Exp(own) : own);
        return _isLogit ? Math.Log((t - _low) / (_high - t)) : t;
    }
}
