using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>A local search from one start, and the optimum that it ends at.</summary>
internal sealed class Climb
{
    private const double RoughGain = 3e-3;
    private const int RoughIterations = 25;

    public Climb(FitSetup setup, ShapeCoordinates coordinates, ReadOnlySpan<double> point, ReadOnlySpan<double> means, int number)
        : this(new FitObjective(setup, coordinates, means), point, number)
    {
    }

    public Climb(FitObjective objective, ReadOnlySpan<double> point, int number)
    {
        (Objective, Number) = (objective, number);
        Search = new ScoringSearch(objective, point, Setup.Options.Tolerance, Setup.Options.MaxIterations);
        Report();
    }

    public FitSetup Setup => Objective.Setup;

    public FitObjective Objective { get; }

    public ScoringSearch Search { get; }

    public int Order => Objective.Coordinates.Shape.Order;

    /// <summary>Null for a CAR model.</summary>
    public int? MaOrder => Objective.Coordinates.IsCar ? null : Objective.Coordinates.Shape.MaOrder;

    /// <summary>−∞ if the start was rejected.</summary>
    public double LogLikelihood => Setup.LogLikelihood(Search.Value);

    public int ParameterCount => Setup.ParameterCount(Objective.Coordinates.Dimension);

    public ReadOnlySpan<double> ShapePoint => Search.Point[..Objective.Coordinates.Dimension];

    public ReadOnlySpan<double> Extras => Search.Point[Objective.Coordinates.Dimension..];

    public ReadOnlySpan<double> Means => Objective.Best.Means;

    /// <summary>The number that the trace gives this start.</summary>
    public int Number { get; }

    public static Climb Better(Climb first, Climb second) => second.Search.Value < first.Search.Value ? second : first;

    /// <summary>The shape at the best point so far.</summary>
    public Shape BestShape()
    {
        Shape shape = Objective.Coordinates.NewShape();
        Objective.Coordinates.PlaceExactly(ShapePoint, shape);
        return shape;
    }

    public double Score(InformationCriterion criterion) =>
        InformationCriteria.Score(criterion, LogLikelihood, ParameterCount, Setup.Series.Count);

    /// <summary>Searches until it is done, or has made some number of trials.</summary>
    public Climb Run(int iterations = int.MaxValue)
    {
        while (Search.Outcome is null && Search.Iterations < iterations)
            Step();
        return this;
    }

    /// <summary>Searches until it is near the top, has made a fair number of trials, or needs the standard filter.</summary>
    public Climb RunRoughly()
    {
        while (Search.Outcome is null && Search.Iterations < RoughIterations && !Objective.NeededStandard
            && (Search.ExpectedGain >= RoughGain || Search.Damping > 0))
        {
            Step();
        }

        return this;
    }

    /// <summary>
    /// Searches until it is done, or is plainly headed for the optimum of a rival or for one far below. Returns the better.
    /// </summary>
    public Climb Challenge(Climb rival)
    {
        while (Search.Outcome is null && Search.Iterations < CarSearch.PatienceInPhi)
        {
            double behind = Search.Value - rival.Search.Value;
            if (behind > 0 && Search.Damping == 0
                && (behind > 1 + (300 * Search.ExpectedGain) || rival.Search.Separation(Search.Point) < 0.3))
            {
                return rival;
            }

            Step();
        }

        return Better(rival, CarSearch.Finish(this));
    }

    /// <summary>Makes sure that the information was taken at the final means, which trail the search by a step.</summary>
    public void Settle()
    {
        if (Objective.Best.MeanGain < 1e-3)
            return;
        int n = Search.Point.Length;
        Objective.StandardBudget = 1;
        if (Objective.Evaluate(Search.Point.ToArray(), out _, new double[n], new double[n * n]) != Placement.Rejected)
            Objective.Accept();
    }

    private void Step()
    {
        Search.Step();
        Report();
    }

    private void Report()
    {
        if (Setup.Options.Trace is not { } trace)
            return;
        lock (Setup)
            trace(new FitProgress(Order, MaOrder, Number, Search.Iterations, LogLikelihood, Search.Damping));
    }
}
