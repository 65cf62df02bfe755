namespace CtsFast.IO;

/// <summary>
/// The one description of a posterior, for a model of any family: its keys, its table of draws and its batch columns.
/// </summary>
internal static class PosteriorJson
{
    private static readonly string[] Summaries = ["median", "lower", "upper", "mean", "sd", "rHat", "effectiveDraws"];

    /// <summary>
    /// Writes the keys into an object that the caller has opened. "converged" and "warnings" are the caller's to add.
    /// </summary>
    public static void WriteProperties(ResultWriter to, Posterior posterior)
    {
        to.Key("draws"u8).Count(posterior.DrawCount);
        to.Key("chains"u8).Count(posterior.Chains);
        to.Key("thinning"u8).Count(posterior.Thinning);
        to.Key("seed"u8).Count(posterior.Options.Seed);
        to.Key("parameters"u8).StartObject();
        WriteSummaries(to, posterior.Parameters);
        to.EndObject();
        to.Key("priors"u8).Nested(priors =>
        {
            priors.StartObject();
            foreach (PosteriorParameter parameter in posterior.Parameters.Where(parameter => parameter.Prior is not null))
                priors.Key(parameter.Name).Text(parameter.Prior);
            priors.EndObject();
        });
        to.Key("fixed"u8).StartObject();
        foreach (var (name, value) in posterior.Fixed)
            to.Key(name).Number(value);
        to.EndObject();
    }

    /// <summary>Writes the summaries of some parameters, by name, into an open object.</summary>
    public static void WriteSummaries(ResultWriter to, IEnumerable<PosteriorParameter> parameters)
    {
        foreach (PosteriorParameter each in parameters)
        {
            ReadOnlySpan<double> values =
                [each.Median, each.Lower, each.Upper, each.Mean, each.Sd, each.RHat, each.EffectiveDraws];
            to.Key(each.Name).StartObject();
            for (int i = 0; i < values.Length; i++)
                to.Key(Summaries[i]).Number(values[i]);
            to.EndObject();
        }
    }

    /// <summary>A row for each draw, with the number of its chain and its place there, both from 1.</summary>
    public static ResultTable Draws(Posterior posterior)
    {
        IEnumerable<int> rows = Enumerable.Range(0, posterior.DrawCount);
        ResultTable table = new ResultTable()
            .Add(new CountColumn("chain", [.. rows.Select(row => (long?)(row % posterior.Chains) + 1)]))
            .Add(new CountColumn("draw", [.. rows.Select(row => (long?)(row / posterior.Chains) + 1)]));
        foreach (PosteriorParameter parameter in posterior.Parameters)
            table.Add(parameter.Name, [.. parameter.Draws]);
        return table;
    }

    /// <summary>The columns of some parameters, such as "timeScale.median", and then the priors.</summary>
    public static IEnumerable<BatchColumn> Columns(IEnumerable<string> names) =>
        names.SelectMany(name => Summaries.Select(
                summary =>
                    new BatchColumn($"{name}.{summary}", $"parameters/{name}/{summary}") { IsPlotted = summary == "median" }))
            .Append(new BatchColumn("priors", "priors", ColumnType.Text));
}
