using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>A point of a <see cref="ProcessProblem"/>, with its model and what the filter found by the way.</summary>
internal sealed class ProcessTrial(ProcessProblem problem) : Trial(problem)
{
    private DifferenceSums? _differences;

    public new ProcessProblem Problem => problem;

    public FitSetup Setup => problem.Setup;

    public FactoredModel Model { get; } = problem.Coordinates.NewModel();

    /// <summary>Whether the point has a model.</summary>
    public bool IsPlaced { get; set; }

    /// <summary>Each band's mean and then each column's coefficient, in the series' units.</summary>
    public double[] Means { get; } = new double[problem.Setup.FirstMeans.Length];

    /// <summary>Whether <see cref="Means"/> were solved for at this point, so that a further pass may hold them.</summary>
    public bool HasOwnOffsets { get; set; }

    /// <summary>If given, it receives the lower triangle of the mean columns' information, in the unit of values.</summary>
    public double[]? MeanInformation { get; init; } =
        problem.Setup.Terms == 0 ? null : new double[problem.Setup.MeanColumns * problem.Setup.MeanColumns];

    /// <summary>The common factor on all variances.</summary>
    public double Factor { get; set; }

    /// <summary>The typical relative rounding error in F.</summary>
    public double Rounding { get; set; }

    /// <summary>How much lower Σv²/F is at <see cref="Means"/> than at the offsets of the pass, over the common factor.</summary>
    public double MeanGain { get; set; }

    /// <summary>What the information was made from, if it was wanted.</summary>
    public DifferenceSums Differences => _differences ??= new DifferenceSums(Point.Length, Setup);

    public int Order => problem.Coordinates.Order;

    /// <summary>Null for a CAR model.</summary>
    public int? MaOrder => problem.Coordinates.MaOrder;

    public ReadOnlySpan<double> ModelPoint => Point.AsSpan(0, problem.Coordinates.Dimension);

    /// <summary>The coordinates that follow the model's: see <see cref="FitSetup"/>.</summary>
    public ReadOnlySpan<double> Extras => Point.AsSpan(problem.Coordinates.Dimension);

    /// <summary>The means that the pass subtracts. The best ones are found from there by least squares.</summary>
    public ReadOnlySpan<double> Offsets => HasOwnOffsets ? Means
        : Setup.MeanColumns > 0 && Near is ProcessTrial near ? near.Means : Setup.FirstMeans;

    /// <summary>−∞ if the point was rejected.</summary>
    public double LogLikelihood => Setup.LogLikelihood(Value - PriorCost);

    /// <summary>The variance of the process at a level of 1.</summary>
    public double UnitVariance => problem.Coordinates is CarCoordinates ? Model.CarIntensity() * StandardForm.Variance(Model) : 1;

    /// <summary>A bit for each factor of a CAR model that is as little damped as φ can hold.</summary>
    public int LeastDamped { get; set; }

    public static ProcessTrial Of(LocalSearch climb) => (ProcessTrial)climb.Best;

    public double Score(InformationCriterion criterion) =>
        InformationCriteria.Score(criterion, LogLikelihood, problem.ParameterCount, Setup.Series.Count);
}
