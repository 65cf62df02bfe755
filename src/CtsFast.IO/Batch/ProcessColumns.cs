using CtsFast.Carma;

namespace CtsFast.IO;

/// <summary>
/// The columns of CAR and CARMA fits. They follow from the options, and reach to the highest order those allow.
/// </summary>
internal static class ProcessColumns
{
    public static List<BatchColumn> For(FitOptions options, bool hasBands, bool hasPosterior = false)
    {
        (int order, int? maOrder) = FitPlan.HighestOrders(options);
        bool orderVaries = options.Order is null && (options.Start is null || options.MaxMovingAverageOrder is not null);
        int leastOrder = orderVaries ? (options.MovingAverageOrder ?? 0) + 1 : order;
        var columns = new List<BatchColumn>
        {
            new("n", "n", ColumnType.Count) { IsPlotted = true },
            new("kind", "model/kind", ColumnType.Text),
            new("order", "roots", ColumnType.Count) { IsPlotted = true },
            new("ma", "model/beta", ColumnType.Count) { IsPlotted = true },
            new("converged", "converged", ColumnType.Boolean),
            new("stopReason", "stopReason", ColumnType.Text),
            new("iterations", "iterations", ColumnType.Count),
            new("logLikelihood", "logLikelihood"),
            new("aic", "aic"),
            new("aicc", "aicc"),
            new("bic", "bic"),
        };
        if (leastOrder == 1)
            AddFamiliar(columns, "timeScale");

        if (leastOrder == 1 || maOrder is not null)
            AddFamiliar(columns, "sd", "structureFunctionLimit");

        if (maOrder is not null && leastOrder <= 2 && order >= 2)
            AddFamiliar(columns, "naturalFrequency", "dampingRatio", "qualityFactor");

        if (maOrder is null)
            columns.Add(new("scale", "model/scale"));

        AddEach(columns, maOrder is null ? "phi" : "alpha", order);
        AddEach(columns, "beta", maOrder ?? 0);
        foreach (string name in (string[])["sigma2", "mean", "noiseVariance"])
            AddParameter(columns, name, name);

        if (hasBands)
        {
            columns.Add(new("bands", "model/bands", ColumnType.Text));
            columns.Add(new("bandsSe", "standardErrors/bands", ColumnType.Text));
        }

        if (BandOptions.Implied(options).BandLags)
            AddLags(columns);

        for (int i = 0; i < order; i++)
        {
            columns.Add(new($"root{i + 1}Re", $"roots/{i}/0"));
            columns.Add(new($"root{i + 1}Im", $"roots/{i}/1"));
            columns.Add(new($"frequency{i + 1}", $"frequencies/{i}"));
        }

        if (maOrder is null)
            AddCtsFigures(columns, order);

        if (hasPosterior)
            AddPosterior(columns, options, hasBands, leastOrder);

        if (options.ClipThreshold is not null)
            columns.Add(new("clipped", "clipped", ColumnType.Count) { IsPlotted = true });

        columns.Add(new("skipped", "skipped", ColumnType.Count));
        columns.Add(new("warnings", "warnings", ColumnType.Text));
        columns.Add(new("notes", "notes", ColumnType.Text));
        AddRivals(columns, maOrder);
        columns.Add(new("suspects", "suspects", ColumnType.Count));
        return columns;
    }

    /// <summary>How many other optima fit about as well, and the closest of them.</summary>
    private static void AddRivals(List<BatchColumn> columns, int? maOrder)
    {
        columns.Add(new("rivals", "search/rivals", ColumnType.Count));
        columns.Add(new("rivalLogLikelihood", "search/rivals/0/logLikelihood"));
        columns.Add(maOrder is null
            ? new("rivalPhi", "search/rivals/0/model/phi", ColumnType.Text)
            : new("rivalAlpha", "search/rivals/0/model/alpha", ColumnType.Text));
        if (maOrder > 0)
            columns.Add(new("rivalBeta", "search/rivals/0/model/beta", ColumnType.Text));
    }

    /// <summary>The first lag that was estimated, which is the only one of two bands, and then all of them as JSON.</summary>
    private static void AddLags(List<BatchColumn> columns) => columns.AddRange(
        new("lagBand", "firstLag/band", ColumnType.Text),
        new("lag", "firstLag/value") { IsPlotted = true },
        new("lagLower", "firstLag/lower"),
        new("lagUpper", "firstLag/upper"),
        new("lagRivals", "firstLag/rivals", ColumnType.Count),
        new("lags", "lags", ColumnType.Text));

    private static void AddFamiliar(List<BatchColumn> columns, params string[] names)
    {
        foreach (string name in names)
        {
            bool repeatsAnother = name is "structureFunctionLimit" or "qualityFactor";
            columns.Add(new(name, $"familiar/{name}/value") { IsPlotted = !repeatsAnother });
            columns.Add(new($"{name}Lower", $"familiar/{name}/lower"));
            columns.Add(new($"{name}Upper", $"familiar/{name}/upper"));
        }
    }

    private static void AddPosterior(List<BatchColumn> columns, FitOptions options, bool hasBands, int leastOrder)
    {
        (int order, int? maOrder) = FitPlan.HighestOrders(options);
        int leastMaOrder = options.MaxMovingAverageOrder is null ? maOrder ?? 0 : 0;
        IEnumerable<string> names = Enumerable.Range(leastOrder, order - leastOrder + 1)
            .SelectMany(p => Enumerable.Range(leastMaOrder, (maOrder ?? 0) - leastMaOrder + 1)
                .SelectMany(q => ProcessSampling.NamesOf(p, Math.Min(q, p - 1), options, hasBands)));
        columns.AddRange(PosteriorJson.Columns(names.Distinct()));
        if (hasBands)
            columns.Add(new("bandParameters", "bandParameters", ColumnType.Text));
    }

    private static void AddEach(List<BatchColumn> columns, string name, int count)
    {
        for (int i = 0; i < count; i++)
            AddParameter(columns, $"{name}{i + 1}", $"{name}/{i}");
    }

    private static void AddParameter(List<BatchColumn> columns, string name, string path)
    {
        columns.Add(new(name, $"model/{path}") { IsPlotted = true });
        columns.Add(new($"{name}Se", $"standardErrors/{path}"));
    }

    private static void AddCtsFigures(List<BatchColumn> columns, int order)
    {
        foreach (string name in (string[])["sumOfSquares", "ctsAic", "ctsBic"])
            columns.Add(new(name, name));

        for (int i = 0; i < order; i++)
            columns.Add(new($"tStatistic{i + 1}", $"tStatistics/{i}"));
    }
}
