using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// What all the searches on one series share: its units, and the coordinates that follow a model's own. Those are the log
/// of the process level (unless it is concentrated out), the noise (if estimated; one or each band's), the log amplitude of
/// each band but the reference, and the means if a rule names one.
/// </summary>
internal sealed class FitSetup
{
    /// <summary>Standard deviations stay within this factor of the data's own.</summary>
    private const double Reach = 6e9;

    /// <summary>
    /// From this length on, a series keeps the lanes to itself: its own repeated gaps save more than sharing would.
    /// </summary>
    private const int LeastUnsharedLength = 2048;

    private static long _unshared;

    private readonly List<ProcessProblem> _problems = [];

    public FitSetup(
        TimeSeries series, FitOptions options, double rate, CancellationToken cancellationToken, SeriesMoments? moments = null,
        bool keepsLevel = false)
    {
        (Series, Options, Rate, Cancellation) = (series, options, rate, cancellationToken);
        if (!options.EstimateNoise)
            RepeatedTimes.RequireNoExactPair(series);
        Moments = moments ?? new SeriesMoments(series, centred: options.Mean != MeanMode.None);
        HighestFrequency = options.MinPeriod is > 0 and var period ? Math.Tau / (period * rate) : double.PositiveInfinity;
        Bands = Moments.Means.Length;
        HasMeanCoordinates = HasRule("mean");
        BandColumns = options.Mean is MeanMode.Estimate or MeanMode.Marginalize && !HasMeanCoordinates ? Bands : 0;
        Terms = series.ColumnCount;
        FirstMeans = Terms == 0 ? Moments.Means : [.. Moments.Means, .. new double[Terms]];
        Concentrated = !(keepsLevel || HasRule("sd") || HasRule("noiseSd") || series.Errors.AsSpan().ContainsAnyExcept(0.0));
        HasLevel = !Concentrated && !HasRule("sd");
        NoiseIndex = Concentrated ? 0 : 1;
        HasBandNoise = options.EstimateNoise && options.BandNoise;
        AmplitudeIndex = NoiseIndex + (HasBandNoise ? Bands : options.EstimateNoise ? 1 : 0);
        Reference = options.ReferenceBand is { } reference ? series.BandNames.IndexOf(reference) : 0;

        // Series that share a pass should be alike in length, since the shorter wait for the longest.
        LaneGroup = Bands > 1 || Terms > 0 || series.Count >= LeastUnsharedLength
            ? 64 + Interlocked.Increment(ref _unshared)
            : BitOperations.Log2((uint)(series.Count * series.Count / 2048));
    }

    public TimeSeries Series { get; }

    /// <summary>The caller's own series, of which <see cref="Series"/> may be a prepared or shifted copy.</summary>
    public TimeSeries Data => Series.Design?.Original ?? Series.Observed;

    public FitOptions Options { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Dimensionless time per unit of the series' time.</summary>
    public double Rate { get; }

    /// <summary>The highest dimensionless |Im r| of a root of α; infinite if there is no limit.</summary>
    public double HighestFrequency { get; }

    /// <summary>The least dimensionless |r| of a real root of α; 0 if there is no limit.</summary>
    public double SlowestDecay => Options is { LongestTimeScale: { } longest, Rules.Count: 0 } ? 1 / (longest * Rate) : 0;

    /// <summary>The value of the best damped random walk, once a search has found it.</summary>
    public double WalkValue { get; set; } = double.PositiveInfinity;

    public SeriesMoments Moments { get; }

    /// <summary>The unit of values.</summary>
    public double Unit => Moments.Sd;

    public int Bands { get; }

    /// <summary>The lag that was taken off each band's times; empty if none was.</summary>
    public double[] Lags { get; private init; } = [];

    /// <summary>How many of the lags were estimated.</summary>
    public int FreeLags { get; private init; }

    /// <summary>What the search found of those, if it ended in this setup.</summary>
    public ImmutableArray<BandLag> LagEstimates { get; set; } = [];

    /// <summary>The number of bands' means that are found by least squares at every trial: all, or none.</summary>
    public int BandColumns { get; }

    /// <summary>The number of the series' own columns, whose coefficients are found likewise.</summary>
    public int Terms { get; }

    public int MeanColumns => BandColumns + Terms;

    /// <summary>Each band's mean and then each column's coefficient, before any trial.</summary>
    public double[] FirstMeans { get; }

    /// <summary>
    /// Whether a trial's slopes are taken with the means held, after a pass that solves for them. At the best means the slopes
    /// are the same, and the means' information is orthogonal to the rest, so the columns go through one model and not each step.
    /// </summary>
    public bool SolvesMeansFirst => Terms > 0 && !Marginalized;

    /// <summary>
    /// Whether all variances share one free factor, as they do without errors. It is then found in closed form.
    /// </summary>
    public bool Concentrated { get; }

    /// <summary>Whether the first extra coordinate is the level, and free to move.</summary>
    public bool HasLevel { get; }

    /// <summary>Whether the means are the last extra coordinates, as they must be for a rule, and not mean columns.</summary>
    public bool HasMeanCoordinates { get; }

    /// <summary>Equal for series whose trials may share the lanes of a pass.</summary>
    public long LaneGroup { get; }

    public bool Marginalized => Options.Mean == MeanMode.Marginalize;

    /// <summary>The number of points, less one for each mean that is integrated out.</summary>
    public int EffectiveCount => Series.Count - (Marginalized ? MeanColumns : 0);

    public int NoiseIndex { get; }

    public int AmplitudeIndex { get; }

    /// <summary>The number of noise coordinates.</summary>
    public int Noises => AmplitudeIndex - NoiseIndex;

    /// <summary>Whether each band has a noise coordinate of its own, and none is shared.</summary>
    public bool HasBandNoise { get; }

    /// <summary>The band whose amplitude is 1.</summary>
    public int Reference { get; }

    public int MeanIndex => AmplitudeIndex + Bands - 1;

    /// <summary>The number of coordinates beyond the model's.</summary>
    public int Extras => MeanIndex + (HasMeanCoordinates ? Bands : 0);

    /// <summary>The noise variance below which its coordinate turns from logarithmic to linear, so that it can reach 0.</summary>
    public double NoiseKnee(int band) =>
        0.02 * Math.Max(Moments.StepVariance, 1e-12) * (HasBandNoise ? Math.Pow(Moments.BandSds[band] / Unit, 2) : 1);

    /// <summary>The place among the amplitudes of a band other than the reference.</summary>
    public int AmplitudePlace(int band) => band > Reference ? band - 1 : band;

    /// <summary>The band of a place among the amplitudes.</summary>
    public int BandAt(int place) => place < Reference ? place : place + 1;

    /// <summary>A setup in the same units, with other options or a part of the series.</summary>
    public FitSetup With(FitOptions options, TimeSeries? part = null) =>
        new(part ?? Series, options, Rate, Cancellation, Moments) { Lags = Lags, FreeLags = FreeLags };

    /// <summary>The same models with each band's lag taken off its times. A point means the same in both.</summary>
    public FitSetup Shifted(TimeSeries shifted, double[] lags, int free) =>
        new(shifted, Options, Rate, Cancellation, Moments, keepsLevel: !Concentrated) { Lags = lags, FreeLags = free };

    /// <summary>The same models with the level as a coordinate, so that sd and noiseSd are plain parameters.</summary>
    public FitSetup Explicit(CancellationToken? cancellation = null) =>
        new(Series, Options, Rate, cancellation ?? Cancellation, Moments, keepsLevel: true) { Lags = Lags, FreeLags = FreeLags };

    /// <summary>Whether a rule names a parameter, or one of its kind in a factor or a band.</summary>
    public bool HasRule(string name)
    {
        for (int i = 0; i < Options.Rules.Count; i++)
        {
            if (Options.Rules[i].Name.StartsWith(name, StringComparison.Ordinal))
                return true;
        }

        return false;
    }

    /// <summary>The extra coordinates here, in factor coordinates, of a trial of any setup in the same units.</summary>
    public double[] ExtrasOf(ProcessTrial trial)
    {
        FitSetup other = trial.Setup;
        double level = other.Level(trial.Extras) * trial.Factor * trial.UnitVariance;
        double[] extras = ExtrasFor(level, 0);
        for (int band = 0; band < Noises; band++)
            extras[NoiseIndex + band] = NoiseCoordinate(other.Noise(trial.Extras, band) * trial.Factor, level, band);
        trial.Extras[other.AmplitudeIndex..other.MeanIndex].CopyTo(extras.AsSpan(AmplitudeIndex));
        for (int band = 0; HasMeanCoordinates && band < Bands; band++)
            extras[MeanIndex + band] = (trial.Means[band] - Moments.Means[band]) / Unit;
        return extras;
    }

    /// <summary>What a pass subtracts from a band, where the means would otherwise be taken from some near ones.</summary>
    public double Offset(ReadOnlySpan<double> extras, ReadOnlySpan<double> near, int band) =>
        HasMeanCoordinates ? Moments.Means[band] + (Unit * extras[MeanIndex + band]) : near[band];

    /// <summary>
    /// The setup of the models without noise, which this one's contain; null if there are none, or they are these.
    /// </summary>
    public FitSetup? WithoutNoise() => Options.EstimateNoise && (Series.RepeatedTimeCount == 0 || Series.SmallestError > 0)
        ? With(Options with { EstimateNoise = false, Trace = null })
        : null;

    /// <summary>The point here of a trial that has no noise.</summary>
    public double[] WithZeroNoise(ProcessTrial plain) =>
        [.. plain.ModelPoint, .. plain.Extras[..NoiseIndex], .. new double[Noises], .. plain.Extras[NoiseIndex..]];

    public ProcessProblem CarProblem(int order) => ProblemOf(new CarCoordinates(order));

    /// <summary>The one problem in some coordinates, so that climbs in it can be compared point by point.</summary>
    public ProcessProblem ProblemOf(ModelCoordinates coordinates)
    {
        foreach (ProcessProblem known in _problems)
        {
            ModelCoordinates other = known.Coordinates;
            if (other.GetType() == coordinates.GetType() && other.Order == coordinates.Order
                && other.MaOrder == coordinates.MaOrder)
                return known;
        }

        _problems.Add(new ProcessProblem(this, coordinates));
        return _problems[^1];
    }

    /// <summary>
    /// The parameters of a model and of its observation. Where the level is concentrated out, noise is relative to it.
    /// </summary>
    public ParameterSpace SpaceOf(ModelCoordinates coordinates)
    {
        var parameters = new Parameter[coordinates.Dimension + Extras];
        coordinates.Describe(this, parameters);
        Span<Parameter> extras = parameters.AsSpan(coordinates.Dimension);
        if (!Concentrated)
            extras[0] = new Parameter("sd", Transform.Log, Unit, Stretch: 2) { Lower = Unit / Reach, Upper = Unit * Reach };
        for (int band = 0; band < Noises; band++)
        {
            // Repeated times need some noise, and if their values agree the likelihood rises without end as it vanishes.
            double unit = Unit * Math.Sqrt(NoiseKnee(band));
            double least = Series.SmallestError == 0 && Series.RepeatedTimeCount > 0 ? 1e-3 * unit : 0;
            string name = HasBandNoise ? $"noiseSd[{Series.BandNames[band]}]" : "noiseSd";
            extras[NoiseIndex + band] =
                new Parameter(name, Transform.LogOnePlusSquare, unit) { Lower = least, Upper = unit * Reach };
        }

        for (int place = 0; place < Bands - 1; place++)
        {
            var amplitude = new Parameter($"amplitude[{Series.BandNames[BandAt(place)]}]", Transform.Log);
            extras[AmplitudeIndex + place] = amplitude with { Lower = 1 / (Reach * Reach), Upper = Reach * Reach };
        }

        for (int band = 0; HasMeanCoordinates && band < Bands; band++)
            extras[MeanIndex + band] = new Parameter(MeanName(band), Unit: Unit) { Origin = Moments.Means[band] };
        ParameterRule.Apply(Options.Rules, parameters);
        return new ParameterSpace(parameters);
    }

    public string MeanName(int band) => Series.BandNames.IsEmpty ? "mean" : $"mean[{Series.BandNames[band]}]";

    /// <summary>The names that rules may use for a model.</summary>
    public List<string> NamesOf(int order, int? maOrder)
    {
        FitSetup all = With(Options with { Rules = [], EstimateNoise = true }).Explicit();
        List<string> names = [.. Enumerable.Range(0, Bands).Select(MeanName)];
        foreach (Parameter parameter in all.SpaceOf(new FactorCoordinates(order, maOrder)).Parameters)
            names.Add(parameter.Name);
        return names;
    }

    /// <summary>The noise variance in a band, whether it is shared or the band's own.</summary>
    public double Noise(ReadOnlySpan<double> extras, int band = 0) =>
        Options.EstimateNoise ? NoiseKnee(band) * (Math.Exp(extras[NoiseIndex + (HasBandNoise ? band : 0)]) - 1) : 0;

    public double Level(ReadOnlySpan<double> extras) => Concentrated ? 1 : Math.Exp(extras[0]);

    public double BandAmplitude(ReadOnlySpan<double> extras, int band) =>
        band == Reference ? 1 : Math.Exp(extras[AmplitudeIndex + AmplitudePlace(band)]);

    /// <summary>Sets a lane's noise, offsets, amplitudes and coefficients.</summary>
    public unsafe void Observe(in LaneModels models, int lane, ReadOnlySpan<double> extras, ReadOnlySpan<double> offsets)
    {
        double sd = Math.Sqrt(Level(extras));
        for (int row = Bands; row < Bands + Terms; row++)
            models.Offset[(row * models.Stride) + lane] = offsets[row];
        models.Noise[lane] = HasBandNoise ? 0 : Noise(extras);
        for (int band = 0; band < Bands; band++)
        {
            double own = HasBandNoise ? Noise(extras, band) : 0;
            models.SetBand(lane, band, Offset(extras, offsets, band), sd * BandAmplitude(extras, band), own);
        }
    }

    /// <summary>Room for the sums of a pass that solves for all the means.</summary>
    public LaneSums NewSums(in LaneModels models, Workspace workspace) => new(models.Stride, MeanColumns, workspace, Terms);

    /// <summary>The extra coordinates for a level and a noise variance, both in units squared.</summary>
    public double[] ExtrasFor(double level, double noise)
    {
        var extras = new double[Extras];
        if (!Concentrated)
            extras[0] = Math.Log(level);

        // Each band's noise starts in proportion to its own variance.
        extras.AsSpan(NoiseIndex, Noises).Fill(Noises == 0 ? 0 : NoiseCoordinate(noise * StartingShare(), level, 0));
        for (int place = 0; place < Bands - 1; place++)
            extras[AmplitudeIndex + place] = Math.Log(Moments.BandSds[BandAt(place)] / Moments.BandSds[Reference]);
        return extras;

        double StartingShare() => HasBandNoise ? Math.Pow(Moments.BandSds[0] / Unit, 2) : 1;
    }

    public double NoiseCoordinate(double noise, double level, int band) =>
        Math.Log(1 + (noise / (Concentrated ? level : 1) / NoiseKnee(band)));

    /// <summary>Multiplies the level of the process by a factor, and leaves the noise as large as it was.</summary>
    public void Rescale(Span<double> extras, double factor)
    {
        if (!Concentrated)
            extras[0] += Math.Log(factor);
        for (int band = 0; Concentrated && band < Noises; band++)
            extras[NoiseIndex + band] = NoiseCoordinate(Noise(extras, band), factor, band);
    }

    /// <summary>Turns a lane's slopes into those by the extra coordinates.</summary>
    public unsafe void ReadSlopes(in LaneModels models, in LaneSlopes slopes, int lane, Span<double> gradient)
    {
        gradient.Clear();
        for (int band = 0; band < Bands; band++)
        {
            double slope = slopes.ByLogAmplitude[(band * models.Stride) + lane];
            if (!Concentrated)
                gradient[0] += 0.5 * slope;
            if (band != Reference)
                gradient[AmplitudeIndex + AmplitudePlace(band)] = slope;
            if (Options.EstimateNoise)
            {
                gradient[NoiseIndex + (HasBandNoise ? band : 0)] +=
                    slopes.ByNoise[(band * models.Stride) + lane] * (models.NoiseOf(lane, band) + NoiseKnee(band));
            }

            if (HasMeanCoordinates)
                gradient[MeanIndex + band] = slopes.ByOffset[(band * models.Stride) + lane] * Unit;
        }
    }

    /// <summary>
    /// A lane's negative log-likelihood at the best means and, if it is concentrated out, the best common factor on the
    /// variances. Not finite if the lane failed.
    /// </summary>
    public unsafe double Objective(in LaneSums sums, int lane, Span<double> meanShifts, out double factor)
    {
        var (squares, logInformation) = sums.SolveMeans(lane, meanShifts, Marginalized);
        factor = Concentrated ? squares / EffectiveCount : 1;
        return 0.5 * (sums.LogDeterminant[lane] + logInformation + (Concentrated ? EffectiveCount * Math.Log(factor) : squares));
    }

    /// <summary>The log-likelihood, in the series' own units, at a value of <see cref="Objective"/>.</summary>
    public double LogLikelihood(double objective) =>
        (Series.Design?.LogJacobian ?? 0) - objective
        - (EffectiveCount * (Math.Log(Unit) + (0.5 * (Math.Log(Math.Tau) + (Concentrated ? 1 : 0)))));
}
