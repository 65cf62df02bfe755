using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>How one evaluation of the objective relates to others nearby.</summary>
/// <param name="Stepping">How the integrator finds its steps.</param>
/// <param name="RowWeights">Each row's Huber weight, below 1 for an outlier; taken, or given.</param>
/// <param name="KeepsWeights">Whether the weights are given, so that no row crosses the threshold.</param>
internal sealed record Pass(Stepping Stepping, double[]? RowWeights = null, bool KeepsWeights = false)
{
    /// <summary>The pass that repeats this one's choices, once it has been made.</summary>
    public Pass Repeated() => new(Stepping with { Replays = Stepping.Plan is not null }, RowWeights, KeepsWeights: true);
}

/// <summary>The negative log-likelihood of some data sets, with the prior and the penalty. Thread-safe.</summary>
internal sealed class SdeObjective
{
    private const double LogTwoPi = 1.8378770664093453;

    private readonly AlignedData[] _sets;
    private readonly Stack<SdeFilter> _idle = new();
    private readonly SdeParameter[] _parameters;
    private readonly int _outputs;
    private readonly int _rows;

    public SdeObjective(SdeModel model, AlignedData[] sets, SdeOptions options, CancellationToken cancellation)
    {
        (Model, _sets, Options, Cancellation) = (model, sets, options, cancellation);
        _parameters = [.. model.Parameters];
        _outputs = model.Outputs.Length;
        foreach (AlignedData set in sets)
        {
            _rows += set.Count;
            Observed += set.Observed;
        }

        Terms =
            checked((_rows * _outputs) + model.Compiled.Prior.Count + (options.BoundsPenalty > 0 ? 2 * _parameters.Length : 0));
    }

    public SdeModel Model { get; }

    public SdeOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public int Observed { get; }

    public int Rows => _rows;

    /// <summary>How many innovations an evaluation can give: the outputs', the prior's and the penalty's.</summary>
    public int Terms { get; }

    /// <summary>Whether the result is free of integration error.</summary>
    public bool IsExact => Model.Compiled.Offset is not null;

    /// <summary>Whether a repeated pass is smooth in the parameters, to rounding.</summary>
    public bool IsDifferentiable => IsExact || Model.Compiled.IsSmooth;

    /// <summary>A pass at the accuracy of the results.</summary>
    public Pass FullPass => new(new Stepping(Options.IntegrationTolerance));

    /// <summary>The threads worth using for differences: handing out work costs more than a very short evaluation.</summary>
    public int? Threads => IsExact && _rows * Model.States.Length < 300 ? 1 : Options.Threads;

    /// <summary>The same data under other options.</summary>
    public SdeObjective With(SdeOptions options) => new(Model, _sets, options, Cancellation);

    /// <summary>A pass that records its choices, so that it can be repeated.</summary>
    public Pass NewPass(double tolerance) => new(
        new Stepping(tolerance, IsExact || !Model.Compiled.IsSmooth ? null : new StepPlan()),
        Options.HuberThreshold is null ? null : new double[_rows]);

    /// <summary>The objective at full accuracy.</summary>
    /// <exception cref="ComputationException">It has no finite value.</exception>
    public SdeLikelihood At(double[] parameters) => Evaluate(parameters, FullPass, explainFailure: true);

    /// <summary>
    /// The objective, NaN where it has no value. Innovations and variances are filled in unless they are empty.
    /// </summary>
    public SdeLikelihood Evaluate(
        ReadOnlySpan<double> parameters, Pass pass, Span<double> innovations = default, Span<double> variances = default,
        bool explainFailure = false)
    {
        SdeFilter filter = Rent();
        filter.Load(parameters, pass.Stepping);
        double nll = Filter(filter, pass, innovations, variances);
        if (explainFailure)
            filter.Require(!double.IsNaN(nll));
        lock (_idle)
            _idle.Push(filter);
        if (explainFailure && !double.IsFinite(nll))
            throw new ComputationException(
                "The likelihood overflows. Check the units of the data, and the values of the parameters.");

        GaussianPrior prior = Model.Compiled.Prior;
        Span<double> extra = innovations.IsEmpty
            ? stackalloc double[Terms - (_rows * _outputs)]
            : innovations[(_rows * _outputs)..];
        if (!variances.IsEmpty)
            variances[(_rows * _outputs)..].Fill(1);
        return new SdeLikelihood(nll, prior.Cost(parameters, extra[..prior.Count]), Penalty(parameters, extra[prior.Count..]));
    }

    /// <summary>p·∂penalty/∂p.</summary>
    public double PenaltySlope(SdeParameter parameter)
    {
        if (Options.BoundsPenalty == 0)
            return 0;
        double Push(double bound) => Barrier(bound, (parameter.Value - bound) * (parameter.Value - bound));
        return Options.BoundsPenalty * parameter.Value * (Push(parameter.Upper) - Push(parameter.Lower));
    }

    private static double Barrier(double bound, double distance) =>
        double.IsFinite(bound) ? Math.Max(Math.Abs(bound), 1e-30) / distance : 0;

    private SdeFilter Rent()
    {
        lock (_idle)
            return _idle.TryPop(out SdeFilter? filter)
                ? filter
                : new SdeFilter(Model.Compiled, withTransition: false, Cancellation);
    }

    /// <summary>½·Σ[l·log 2π + log det R + ρ(q)], where ρ(q) = q up to c², and c(2√q − c) beyond.</summary>
    private double Filter(SdeFilter filter, Pass pass, Span<double> innovations, Span<double> variances)
    {
        double threshold = Options.HuberThreshold ?? double.PositiveInfinity;
        double[]? weights = pass.RowWeights;
        (double sum, int index) = (0, 0);
        foreach (AlignedData set in _sets)
        {
            if (!filter.Start(set))
                return double.NaN;
            for (int row = 0; row < set.Count; row++, index++)
            {
                if ((row > 0 && !filter.Advance(set, row - 1)) || !filter.Absorb(set, row))
                    return double.NaN;

                double q = filter.Update.Quadratic;
                double weight = pass.KeepsWeights && weights is not null ? weights[index]
                    : q > threshold * threshold ? threshold / Math.Sqrt(q) : 1;
                if (!pass.KeepsWeights && weights is not null)
                    weights[index] = weight;
                sum += (filter.Update.Count * LogTwoPi) + filter.Update.LogDeterminant
                    + (weight < 1 ? threshold * ((2 * Math.Sqrt(q)) - threshold) : q);
                for (int j = 0; j < _outputs && !innovations.IsEmpty; j++)
                {
                    innovations[(index * _outputs) + j] = filter.Update.Innovations[j] * (weight < 1 ? Math.Sqrt(weight) : 1);
                    variances[(index * _outputs) + j] = filter.Update.Variances[j];
                }
            }
        }

        return 0.5 * sum;
    }

    /// <summary>Each barrier B also gives the innovation √(8λB), whose squared slope is the curvature of λB.</summary>
    private double Penalty(ReadOnlySpan<double> parameters, Span<double> innovations)
    {
        double lambda = Options.BoundsPenalty;
        double sum = 0;
        innovations.Clear();
        for (int i = 0; lambda > 0 && i < _parameters.Length; i++)
        {
            SdeParameter parameter = _parameters[i];
            if (!parameter.IsEstimated)
                continue;
            double below = Barrier(parameter.Lower, Math.Max(0, parameters[i] - parameter.Lower));
            double above = Barrier(parameter.Upper, Math.Max(0, parameter.Upper - parameters[i]));
            innovations[2 * i] = Math.Sqrt(8 * lambda * below);
            innovations[(2 * i) + 1] = Math.Sqrt(8 * lambda * above);
            sum += below + above - (below + above > 0 ? 1 : 0);
        }

        return lambda * sum;
    }
}
