using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>The work of <see cref="LanePass"/>, done a lane at a time by the standard filter.</summary>
internal static unsafe class StandardPass
{
    /// <summary>Fills the sums of every lane, and the information. The model is scratch space of the models' orders.</summary>
    public static void Run(
        in LaneModels models,
        in LaneSums sums,
        in LaneInformation information,
        TimeSeries series,
        FactoredModel factored,
        Workspace workspace,
        CancellationToken cancellationToken)
    {
        int width = information.Width;
        int meansPerPoint = sums.MeanColumns * LaneDispatch.Count;
        fixed (double* innovations = new double[series.Count * width], variances = new double[series.Count * width])
        fixed (double* meanInnovations = new double[series.Count * meansPerPoint])
        {
            var all = new LaneChunk
            {
                RowStep = width * sizeof(double),
                Innovations = innovations,
                Variances = variances,
                MeanInnovations = meanInnovations,
            };
            for (int lane = models.Count - 1; lane >= 0; lane--)
            {
                cancellationToken.ThrowIfCancellationRequested();
                models.GetFactors(lane, factored);
                RunLane(models, lane, factored, sums, series, workspace, all);
            }

            for (int start = 0; start < series.Count; start += GapTable.ChunkLength)
            {
                var job = new AddChunk(information, all with
                {
                    Length = Math.Min(GapTable.ChunkLength, series.Count - start),
                    Innovations = innovations + (start * width),
                    Variances = variances + (start * width),
                    MeanInnovations = meanInnovations + (start * meansPerPoint),
                });
                LaneDispatch.Run(ref job);
            }
        }
    }

    /// <summary>
    /// Replaces the sums of one lane, whose model is given. Results by point are kept if there is a place for them.
    /// </summary>
    public static void RunLane(
        in LaneModels models,
        int lane,
        FactoredModel factored,
        in LaneSums sums,
        TimeSeries series,
        Workspace workspace,
        in LaneChunk results = default)
    {
        var mark = workspace.Mark;
        int columns = sums.MeanColumns + 1, firstTerm = columns - sums.Terms;
        var filter = new StandardFilter(factored, models.AtCarIntensity ? factored.CarIntensity() : null, columns, workspace);
        Span<double> innovations = stackalloc double[columns];
        Span<double> products = workspace.TakeSpan<double>(LaneSums.Triangle(columns));
        double logDeterminant = 0;
        double leastShare = 1;
        double processVariance = filter.Variance;
        for (int point = 0; point < series.Count; point++)
        {
            if (point > 0)
                filter.Advance((series.Times[point] - series.Times[point - 1]) * models.Rate[lane]);
            int band = models.Bands > 1 ? series.BandIndices[point] : 0;
            double amplitude = models.Amplitude[(band * models.Stride) + lane];
            double error = series.Errors.IsEmpty ? 0 : series.Errors[point] / models.Unit[lane];
            double noise = ((error * error) + models.NoiseOf(lane, band)) / (amplitude * amplitude);
            double variance = filter.Variance + noise;
            double value = (series.Values[point] - models.Offset[(band * models.Stride) + lane]) / models.Unit[lane];
            for (int column = 0; column < models.Columns; column++)
            {
                double coefficient = models.Offset[((models.Bands + column) * models.Stride) + lane];
                value -= coefficient * series.Column(column)[point] / models.Unit[lane];
            }

            for (int i = 0, entry = 0; i < columns; i++)
            {
                double datum = i == 0 ? value : i >= firstTerm ? series.Column(i - firstTerm)[point] : i - 1 == band ? 1 : 0;
                innovations[i] = (datum / amplitude) - filter.Mean(i);
                for (int j = 0; j <= i; j++)
                    products[entry++] += innovations[i] * innovations[j] / variance;
            }

            logDeterminant += Math.Log(variance * amplitude * amplitude);
            leastShare = Math.Min(leastShare, variance / processVariance);
            if (results.RowStep > 0)
                Keep(results, point, lane, innovations, variance, amplitude);
            filter.Observe(innovations, noise);
        }

        sums.LogDeterminant[lane] = logDeterminant;
        sums.Rounding[lane] = LaneSums.Epsilon / Math.Sqrt(leastShare);
        for (int i = 0, entry = 0; i < columns; i++)
        {
            for (int j = 0; j <= i; j++)
                sums.Product(lane, i, j) = products[entry++];
        }

        workspace.Mark = mark;
    }

    private static void Keep(
        in LaneChunk results, int point, int lane, ReadOnlySpan<double> innovations, double variance, double amplitude)
    {
        nint place = (point * (results.RowStep / sizeof(double))) + lane;
        ((double*)results.Innovations)[place] = innovations[0] * amplitude;
        ((double*)results.Variances)[place] = variance * amplitude * amplitude;
        for (int i = 1; i < innovations.Length; i++)
            ((double*)results.MeanInnovations)[((point * (innovations.Length - 1)) + i - 1) * LaneDispatch.Count] =
                innovations[i] * amplitude;
    }

    private readonly struct AddChunk(LaneInformation information, LaneChunk chunk) : ILaneJob
    {
        public void Run<T>()
            where T : unmanaged, ILanes<T> => information.Add<T>(chunk);
    }
}
