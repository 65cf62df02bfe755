using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Numerics;
using CtsFast.Series;
using Microsoft.Extensions.ObjectPool;

namespace CtsFast;

/// <summary>
/// The log-likelihood of CARMA(p,q) models on one series, as a function of a parameter vector, for samplers. It is safe to
/// share between threads, and allocates nothing once warm.
/// </summary>
/// <remarks>
/// Every finite vector is a stationary, minimum-phase model. In the series' units it holds: log a and log b for each factor
/// s² + as + b of α, then log a for a last factor s + a; the same for β, made monic; the log sd of the process in each band;
/// the mean of each band; and, if asked for, the log sd of extra noise. A series without bands has one.
/// </remarks>
public sealed unsafe class CarmaLikelihood
{
    /// <summary>Slopes cancel more than values do, so gradients turn to the standard filter sooner.</summary>
    private const double GradientShareOfRounding = 0.1;

    /// <summary>Beyond this a log parameter, in units of the data, has no likelihood in double precision.</summary>
    private const double LogLimit = 120;

    private readonly TimeSeries _series;
    private readonly int _order, _maOrder, _bands;
    private readonly bool _hasNoise;
    private readonly double _rate, _unit;
    private readonly DefaultObjectPool<FactoredModel> _factored;

    /// <summary>Prepares the likelihood of one family of models on one series.</summary>
    /// <param name="series">The data.</param>
    /// <param name="order">p, up to 32.</param>
    /// <param name="movingAverageOrder">q, below p.</param>
    /// <param name="withNoise">Whether the vector ends with the log sd of extra white noise.</param>
    /// <exception cref="InvalidInputException">The orders are out of range, or the series cannot be used.</exception>
    public CarmaLikelihood(TimeSeries series, int order, int movingAverageOrder, bool withNoise = false)
    {
        ArgumentNullException.ThrowIfNull(series);
        FitPlan.CheckCarmaOrders(order, movingAverageOrder, CarModel.MaxOrder);
        if (!withNoise)
            RepeatedTimes.RequireNoExactPair(series);
        (_series, _order, _maOrder, _hasNoise) = (series, order, movingAverageOrder, withNoise);
        _bands = Math.Max(1, series.BandNames.Length);
        _rate = 1 / series.Sampling.TypicalGap;
        _unit = new SeriesMoments(series, centred: true).Sd;
        _factored = new DefaultObjectPool<FactoredModel>(new FactoredPolicy(order, movingAverageOrder));

        IEnumerable<string> Factors(string side, int degree) =>
            Enumerable.Range(0, degree).Select(k => $"log{side}{(k % 2 == 0 ? 'A' : 'B')}{(k / 2) + 1}");
        IEnumerable<string> ByBand(string name) =>
            series.BandNames.IsEmpty ? [name] : series.BandNames.Select(band => $"{name}[{band}]");
        ParameterNames =
        [
            .. Factors("Ar", order), .. Factors("Ma", movingAverageOrder), .. ByBand("logSd"), .. ByBand("mean"),
            .. withNoise ? ["logNoiseSd"] : Array.Empty<string>(),
        ];
    }

    /// <summary>The name of each entry of a parameter vector.</summary>
    public ImmutableArray<string> ParameterNames { get; }

    private int Dimension => ParameterNames.Length;

    private double GradientRoundingLimit => GradientShareOfRounding * Likelihood.RoundingLimit(_series.Count);

    private int SdIndex => _order + _maOrder;

    private int MeanIndex => SdIndex + _bands;

    /// <summary>Evaluates many parameter vectors, one to a SIMD lane. One that has no finite likelihood gets −∞.</summary>
    /// <param name="parameters">The vectors, one after another.</param>
    /// <param name="logLikelihoods">Receives the log-likelihood of each.</param>
    /// <exception cref="InvalidInputException">The lengths do not match.</exception>
    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> logLikelihoods)
    {
        RequireLength(parameters.Length, logLikelihoods.Length, nameof(parameters));
        Evaluate(parameters, logLikelihoods, Likelihood.RoundingLimit(_series.Count));
    }

    /// <summary>The log-likelihood and its gradient, by one forward and one backward pass.</summary>
    /// <param name="parameters">One vector.</param>
    /// <param name="gradient">Receives the derivative by each entry; zeros where the result is −∞.</param>
    /// <exception cref="InvalidInputException">The lengths do not match.</exception>
    public double Gradient(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        RequireLength(parameters.Length, 1, nameof(parameters));
        RequireLength(gradient.Length, 1, nameof(gradient));
        double value = Backpropagate(parameters, gradient) ?? Difference(parameters, gradient);
        if (double.IsFinite(value + Dense.Dot(gradient, gradient)))
            return value;
        gradient.Clear();
        return double.NegativeInfinity;
    }

    /// <summary>The model that a parameter vector stands for.</summary>
    /// <param name="parameters">One vector.</param>
    /// <exception cref="InvalidInputException">The length is wrong, or an entry is out of range.</exception>
    public CarmaModel ToModel(ReadOnlySpan<double> parameters)
    {
        RequireLength(parameters.Length, 1, nameof(parameters));
        var factored = new FactoredModel(_order, _maOrder);
        if (!SetFactors(parameters, factored))
            throw ModelChecks.Invalid(
                "A parameter is not finite, or far out of range.", "Check the vector against ParameterNames.");
        var bands = new Band[_series.BandNames.Length];
        for (int i = 0; i < bands.Length; i++)
            bands[i] = new Band(
                _series.BandNames[i], parameters[MeanIndex + i], Math.Exp(parameters[SdIndex + i] - parameters[SdIndex]));
        double noiseVariance = _hasNoise ? Math.Exp(2 * parameters[^1]) : 0;
        return CarmaMap.ToModel(factored, _rate, Math.Exp(parameters[SdIndex]), parameters[MeanIndex], noiseVariance, bands);
    }

    /// <summary>The parameter vector of a model, such as a fit to start a sampler from.</summary>
    /// <param name="model">A model of these orders. A noise variance of zero becomes a negligible one.</param>
    /// <exception cref="InvalidInputException">The orders, bands or noise do not match.</exception>
    public double[] ToParameters(CarmaModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.Order != _order || model.Process.Factored.MaOrder != _maOrder || (model.NoiseVariance > 0 && !_hasNoise))
        {
            throw ModelChecks.Invalid(
                $"The model is not a CARMA({_order},{_maOrder}){(_hasNoise ? "" : " without noise")}.",
                "Create the likelihood with the model's orders, and with noise if it has any.");
        }

        if (model.HasLags || model.HasBandNoise)
            throw ModelChecks.Invalid("The model's bands have lags or noise of their own.", "Start from a fit without them.");

        var parameters = new double[Dimension];
        FactoredModel factored = model.Process.MinimumPhase(1);
        LogFactors.FromFactors(factored.Ar, parameters.AsSpan(.._order));
        LogFactors.FromFactors(factored.Ma, parameters.AsSpan(_order..SdIndex));
        for (int i = 0; i < _bands; i++)
        {
            Band? band = model.Bands.IsEmpty || _series.BandNames.IsEmpty
                ? null
                : Observations.BandNamed(model, _series.BandNames[i]);
            parameters[SdIndex + i] = Math.Log(model.Process.Sd * (band?.Amplitude ?? 1));
            parameters[MeanIndex + i] = band?.Mean ?? model.Mean;
        }

        if (_hasNoise)
            parameters[^1] = Math.Log(Math.Max(Math.Sqrt(model.NoiseVariance), 1e-9 * _unit));
        return parameters;
    }

    /// <summary>Null where the lane filter loses digits.</summary>
    private double? Backpropagate(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        using Workspace workspace = Workspace.Rent();
        FactoredModel factored = _factored.Get();
        var models = new LaneModels(LaneDispatch.Count, _order, _maOrder, _bands, workspace);
        var sums = new LaneSums(models.Stride, 0, workspace);
        var slopes = new LaneSlopes(SdIndex, models, workspace);
        bool usable = Lay(models, 0, parameters, factored, regroup: false);
        models.RepeatFrom(0);
        if (usable)
            GradientPass.Run(models, sums, slopes, concentrated: false, [_series], workspace);
        Span<double> sensitivity = workspace.TakeSpan<double>(SdIndex * SdIndex);
        LogFactors.Differentiate(factored, SdIndex, sensitivity, SdIndex);
        _factored.Return(factored);
        if (!usable || !Likelihood.KeptDigits(models, sums, 0, _series, GradientRoundingLimit))
            return null;

        gradient.Clear();
        for (int k = 0; k < SdIndex; k++)
        {
            for (int local = 0; local < SdIndex; local++)
                gradient[k] -= sensitivity[(k * SdIndex) + local] * slopes.ByLocal[local * models.Stride];
        }

        for (int band = 0; band < _bands; band++)
        {
            gradient[SdIndex + band] = -slopes.ByLogAmplitude[band * models.Stride];
            gradient[MeanIndex + band] = -slopes.ByOffset[band * models.Stride];
        }

        for (int band = 0; _hasNoise && band < _bands; band++)
            gradient[^1] = (band == 0 ? 0 : gradient[^1]) - (2 * *models.Noise * slopes.ByNoise[band * models.Stride]);
        return Likelihood.OfLane(sums, 0, _series.Count, _unit);
    }

    /// <summary>Central differences of fourth order, for the standard filter, which has no backward pass.</summary>
    private double Difference(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        using Workspace workspace = Workspace.Rent();
        int n = Dimension;
        Span<double> values = workspace.TakeSpan<double>(4), vectors = workspace.TakeSpan<double>(4 * n);
        ReadOnlySpan<double> offsets = [1, -1, 2, -2];
        for (int k = 0; k < n; k++)
        {
            double step = (parameters[k] + Step(parameters, k)) - parameters[k];
            for (int i = 0; i < 4; i++)
            {
                parameters.CopyTo(vectors[(i * n)..]);
                vectors[(i * n) + k] += offsets[i] * step;
            }

            Evaluate(vectors, values, GradientRoundingLimit);
            gradient[k] = ((8 * (values[0] - values[1])) - (values[2] - values[3])) / (12 * step);
        }

        Evaluate(parameters, values[..1], GradientRoundingLimit);
        return values[0];
    }

    private void Evaluate(ReadOnlySpan<double> parameters, Span<double> results, double roundingLimit)
    {
        using Workspace workspace = Workspace.Rent();
        FactoredModel factored = _factored.Get();
        var models = new LaneModels(LaneDispatch.Count, _order, _maOrder, _bands, workspace);
        var sums = new LaneSums(models.Stride, 0, workspace);
        for (int first = 0; first < results.Length; first += models.Count)
        {
            Span<double> batch = results.Slice(first, Math.Min(models.Count, results.Length - first));
            for (int lane = 0; lane < batch.Length; lane++)
                batch[lane] = Lay(models, lane, parameters.Slice((first + lane) * Dimension, Dimension), factored)
                    ? 0
                    : double.NegativeInfinity;
            models.RepeatFrom(batch.Length - 1);
            LanePass.Run(models, sums, null, [_series], workspace);
            for (int lane = 0; lane < batch.Length; lane++)
            {
                if (batch[lane] != 0)
                    continue;
                if (!Likelihood.KeptDigits(models, sums, lane, _series, roundingLimit))
                {
                    models.GetFactors(lane, factored);
                    StandardPass.RunLane(models, lane, factored, sums, _series, workspace);
                }

                batch[lane] = Likelihood.OfLane(sums, lane, _series.Count, _unit);
            }
        }

        _factored.Return(factored);
    }

    /// <summary>
    /// Puts a vector in a lane. If it is out of range, the lane's contents do not matter and the result is false.
    /// </summary>
    private bool Lay(in LaneModels models, int lane, ReadOnlySpan<double> parameters, FactoredModel scratch, bool regroup = true)
    {
        bool usable = SetFactors(parameters, scratch);
        if (usable && regroup)
            LogFactors.Regroup(scratch.Ar, _order);
        models.SetProcess(lane, scratch, _rate, _unit);
        for (int band = 0; band < _bands; band++)
            models.SetBand(lane, band, parameters[MeanIndex + band], Math.Exp(parameters[SdIndex + band]) / _unit);
        double noiseSd = _hasNoise ? Math.Exp(parameters[^1]) / _unit : 0;
        models.Noise[lane] = noiseSd * noiseSd;
        return usable;
    }

    private bool SetFactors(ReadOnlySpan<double> parameters, FactoredModel factored)
    {
        Span<double> logs = stackalloc double[SdIndex];
        double logRate = Math.Log(_rate);
        for (int k = 0; k < logs.Length; k++)
        {
            logs[k] = parameters[k] - (logRate * (IsSecondOfFactor(k) ? 2 : 1));
            if (!(Math.Abs(logs[k]) < LogLimit))
                return false;
        }

        LogFactors.ToFactors(logs[.._order], factored.Ar);
        LogFactors.ToFactors(logs[_order..], factored.Ma);
        return true;
    }

    private bool IsSecondOfFactor(int k) => k < SdIndex && (k < _order ? k : k - _order) % 2 == 1;

    /// <summary>A step that is small beside the scale on which the likelihood bends.</summary>
    private double Step(ReadOnlySpan<double> parameters, int k)
    {
        const double Usual = 2e-3;
        if (k >= MeanIndex && k < MeanIndex + _bands)
            return 0.1 * _unit;
        if (!IsSecondOfFactor(k))
            return Usual;

        // A resonance's frequency matters on the scale of its width, or of the series' resolution.
        double width = Math.Max(Math.Exp(parameters[k - 1]), 1 / _series.Span);
        return Usual * Math.Min(1, width * Math.Exp(-0.5 * parameters[k]));
    }

    private void RequireLength(int length, int vectors, string name)
    {
        if (length != (long)vectors * Dimension)
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"The span '{name}' holds {Wording.Count(length, "number")}.",
                $"Give {Dimension} for each of {Wording.Count(vectors, "vector")}: {string.Join(", ", ParameterNames)}.");
        }
    }

    private sealed class FactoredPolicy(int order, int maOrder) : PooledObjectPolicy<FactoredModel>
    {
        public override FactoredModel Create() => new(order, maOrder);

        public override bool Return(FactoredModel obj) => true;
    }
}
