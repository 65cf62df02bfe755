namespace CtsFast.Carma;

/// <summary>A point that the others predict badly.</summary>
/// <param name="Point">Its position in the series.</param>
/// <param name="Residual">Its signed distance from that prediction, on the scale of a normal deviate.</param>
/// <param name="JumpAt">If the series jumps here and stays, the position of the first point after the jump.</param>
internal readonly record struct Outlier(int Point, double Residual, int? JumpAt);

/// <summary>
/// Finds outliers by their leave-one-out residuals z. A model that was fitted to a spike has a variance large enough to hide it,
/// so z is judged against the scale of the other points: leaving a point out lowers the sum of squared innovations Q by z².
/// Spikes that would hide each other are taken out in turn, as in Rosner's (1983) test.
/// </summary>
/// <param name="model">A model that was fitted to the series, or to it and a few more points.</param>
/// <param name="parameters">The number of its parameters.</param>
/// <param name="threshold">On the scale of a normal deviate.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class OutlierSearch(ProcessModel model, int parameters, double threshold, CancellationToken cancellation)
{
    /// <summary>A point with this share of a sum of squares has shaped the fit.</summary>
    public const double DominantShare = 0.1;

    /// <summary>An outlier makes its neighbours look wrong too, so only the worst within this many points is named.</summary>
    private const int Reach = 10;

    /// <summary>
    /// A spike's leave-one-out residual is larger than its innovations. Where an innovation is the larger by this factor, the
    /// series has jumped.
    /// </summary>
    private const double JumpFactor = 1.15;

    /// <summary>Whether z may also pass as it stands, even if the other points' residuals are as large.</summary>
    public bool TrustsScale { get; init; }

    /// <summary>
    /// The locally worst points whose residual passes the threshold, in time order. If one of them dominated the fit, the model
    /// is spoilt, and can judge no point that is much less wrong.
    /// </summary>
    public (List<Outlier> Found, bool IsSpoilt) Run(TimeSeries series)
    {
        series = model.Stationary(series);
        double[] z = new double[series.Count], sd = new double[series.Count];
        var innovations = new (double Error, double Variance)[series.Count];
        SmoothingPass pass = new SmoothingPass(model, series, [], [])
        {
            LeaveOneOut = z,
            LeaveOneOutSd = sd,
            Innovations = innovations,
            Cancellation = cancellation,
        }.Run();
        double Square(int point) => innovations[point].Error * innovations[point].Error / innovations[point].Variance;

        double squares = 0;
        for (int point = 0; point < z.Length; point++)
            squares += Square(point);
        List<int> worst = LocallyWorst(z, least: Math.Min(threshold, 2 * Math.Sqrt(squares / z.Length)));
        (double rest, double freedom) = ScaleOfRest(worst, z, squares, series.Count - parameters);

        List<Outlier> found = [];
        double least = 0;
        double? meanCount = CountData.MeanOf(series);
        foreach (int point in worst)
        {
            double size = Math.Abs(z[point]), ownSd = sd[point] * pass.Observations.Unit(point);
            (double factor, double most) = meanCount is { } mean
                ? CountData.Allowance(series.Values[point], z[point] * ownSd, ownSd, mean)
                : (1, double.PositiveInfinity);

            // However small the others' residuals are, a point is not wrong within its own error bar.
            double studentized = rest < squares ? AsNormal(factor * factor * size * size, rest, freedom) : 0;
            studentized = Math.Min(studentized, size * ownSd / Math.Sqrt(series.ErrorVariance(point)));
            double residual = Math.Min(most, Math.Max(studentized, TrustsScale ? factor * size : 0));
            if (!(residual > threshold) || size < least)
                continue;
            if (found.Count == 0 && size * size > DominantShare * squares)
                least = 0.5 * size;

            int after = point + 1 < z.Length && Square(point + 1) > Square(point) ? point + 1 : point;
            bool jumps = after > 0 && !model.HasLags && Math.Sqrt(Square(after)) > JumpFactor * size;
            found.Add(new Outlier(point, Math.CopySign(residual, z[point]), jumps ? after : null));
        }

        found.Sort((first, second) => first.Point - second.Point);
        return (found, least > 0);
    }

    /// <summary>A series without some of its points.</summary>
    public static TimeSeries Without(TimeSeries series, List<Outlier> outliers) =>
        series.Take([.. Enumerable.Range(0, series.Count).Except(outliers.Select(outlier => outlier.Point))]);

    public static ClippedPoint Describe(TimeSeries series, Outlier outlier) =>
        new(series.SourceIndex(outlier.Point), series.Times[outlier.Point], series.Values[outlier.Point], outlier.Residual);

    /// <summary>The normal deviate as rare as Student's t = √(ν·z²/rest), by Wallace's (1959) approximation.</summary>
    public static double AsNormal(double square, double rest, double freedom) =>
        Math.Sqrt((freedom - 0.5) * Math.Log(1 + (square / rest)));

    /// <summary>The points above some size that no neighbour passes, the worst first.</summary>
    private static List<int> LocallyWorst(double[] z, double least)
    {
        List<int> points = [];
        for (int i = 0; i < z.Length; i++)
        {
            bool isWorst = Math.Abs(z[i]) > least;
            for (int j = Math.Max(0, i - Reach); isWorst && j <= Math.Min(z.Length - 1, i + Reach); j++)
                isWorst = Math.Abs(z[j]) <= Math.Abs(z[i]);
            if (isWorst)
                points.Add(i);
        }

        points.Sort((first, second) => Math.Abs(z[second]).CompareTo(Math.Abs(z[first])));
        return points;
    }

    /// <summary>Q and its degrees of freedom, without the worst points up to the last that stands out from those left.</summary>
    private (double Squares, double Freedom) ScaleOfRest(List<int> worst, double[] z, double squares, int freedom)
    {
        (double, double) scale = (squares, freedom);
        double rest = squares;
        for (int k = 0; k < worst.Count && freedom - k > 3; k++)
        {
            // Residuals that are correlated do not subtract, and then the sum can run out.
            double square = z[worst[k]] * z[worst[k]];
            if (k > 0 && square >= rest)
                break;
            rest = Math.Max(rest - square, 1e-15 * squares);
            if (AsNormal(square, rest, freedom - k - 1) > threshold)
                scale = (rest, freedom - k - 1);
        }

        return scale;
    }
}
