using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// What all the searches on one series share: its units, and the coordinates that follow a shape's own. Those are the log
/// of the process level (unless it is concentrated out), the noise (if estimated), and the log amplitude of each band but
/// the first.
/// </summary>
internal sealed class FitSetup
{
    /// <summary>Log levels and amplitudes stay within this of the data's own scale.</summary>
    private const double LogLimit = 45;

    public FitSetup(
        TimeSeries series, FitOptions options, double rate, CancellationToken cancellationToken, SeriesMoments? moments = null)
    {
        (Series, Options, Rate, CancellationToken) = (series, options, rate, cancellationToken);
        if (!options.EstimateNoise)
            RepeatedTimes.RequireNoExactPair(series);
        Moments = moments ?? new SeriesMoments(series, centred: options.Mean != MeanMode.None);
        Bands = Moments.Means.Length;
        MeanColumns = options.Mean is MeanMode.Estimate or MeanMode.Marginalize ? Bands : 0;
        Concentrated = !series.Errors.AsSpan().ContainsAnyExcept(0.0);
        NoiseIndex = Concentrated ? 0 : 1;
        AmplitudeIndex = NoiseIndex + (options.EstimateNoise ? 1 : 0);
    }

    public TimeSeries Series { get; }

    public FitOptions Options { get; }

    public CancellationToken CancellationToken { get; }

    /// <summary>Dimensionless time per unit of the series' time.</summary>
    public double Rate { get; }

    public SeriesMoments Moments { get; }

    /// <summary>The unit of values.</summary>
    public double Unit => Moments.Sd;

    public int Bands { get; }

    /// <summary>The number of means that are found by least squares at every trial.</summary>
    public int MeanColumns { get; }

    /// <summary>
    /// Whether all variances share one free factor, as they do without errors. It is then found in closed form.
    /// </summary>
    public bool Concentrated { get; }

    public bool Marginalized => Options.Mean == MeanMode.Marginalize;

    /// <summary>The number of points, less one for each mean that is integrated out.</summary>
    public int EffectiveCount => Series.Count - (Marginalized ? MeanColumns : 0);

    public int NoiseIndex { get; }

    public int AmplitudeIndex { get; }

    /// <summary>The number of coordinates beyond the shape's.</summary>
    public int Extras => AmplitudeIndex + Bands - 1;

    /// <summary>The noise variance below which its coordinate turns from logarithmic to linear, so that it can reach 0.</summary>
    public double NoiseKnee => 0.02 * Math.Max(Moments.StepVariance, 1e-12);

    /// <summary>The same setup with noise estimated, for a search that is not traced.</summary>
    public FitSetup WithNoise() =>
        new(Series, Options with { EstimateNoise = true, Trace = null }, Rate, CancellationToken, Moments);

    public int ParameterCount(int shapeParameters) => shapeParameters + Extras + MeanColumns + (Concentrated ? 1 : 0);

    public double Noise(ReadOnlySpan<double> extras) =>
        Options.EstimateNoise ? NoiseKnee * (Math.Exp(extras[NoiseIndex]) - 1) : 0;

    public double Level(ReadOnlySpan<double> extras) => Concentrated ? 1 : Math.Exp(extras[0]);

    public double BandAmplitude(ReadOnlySpan<double> extras, int band) =>
        band == 0 ? 1 : Math.Exp(extras[AmplitudeIndex + band - 1]);

    /// <summary>Sets a lane's noise, offsets and amplitudes.</summary>
    public unsafe void Observe(in LaneModels models, int lane, ReadOnlySpan<double> extras, ReadOnlySpan<double> offsets)
    {
        double sd = Math.Sqrt(Level(extras));
        models.Noise[lane] = Noise(extras);
        for (int band = 0; band < Bands; band++)
            models.SetBand(lane, band, offsets[band], sd * BandAmplitude(extras, band));
    }

    /// <summary>The extra coordinates for a level and a noise variance, both in units squared.</summary>
    public double[] ExtrasFor(double level, double noise)
    {
        var extras = new double[Extras];
        if (!Concentrated)
            extras[0] = Math.Log(level);
        if (Options.EstimateNoise)
            extras[NoiseIndex] = Math.Log(1 + (noise / (Concentrated ? level : 1) / NoiseKnee));
        for (int band = 1; band < Bands; band++)
            extras[AmplitudeIndex + band - 1] = Math.Log(Moments.BandSds[band] / Moments.BandSds[0]);
        return extras;
    }

    /// <summary>Multiplies the level of the process by a factor, and leaves the noise as large as it was.</summary>
    public void Rescale(Span<double> extras, double factor)
    {
        if (!Concentrated)
            extras[0] += Math.Log(factor);
        else if (Options.EstimateNoise)
            extras[NoiseIndex] = Math.Log(1 + (Noise(extras) / factor / NoiseKnee));
    }

    public void SetBounds(Span<double> lower, Span<double> upper)
    {
        lower.Fill(-LogLimit);
        upper.Fill(LogLimit);

        // Repeated times need some noise, and if their values agree the likelihood rises without end as it vanishes.
        if (Options.EstimateNoise)
            lower[NoiseIndex] = Concentrated && Series.RepeatedTimeCount > 0 ? 1e-6 : 0;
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
        -objective - (EffectiveCount * (Math.Log(Unit) + (0.5 * (Math.Log(Math.Tau) + (Concentrated ? 1 : 0)))));
}
