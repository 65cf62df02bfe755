using System.Globalization;

namespace CtsFast.IO;

/// <summary>Adds the columns of a regression, a transform and an automatic choice to those of the process.</summary>
internal static class MeanColumns
{
    public static List<BatchColumn> For(FitOptions options, SeriesReadOptions reading, bool hasPosterior)
    {
        if (reading.Regressors.FirstOrDefault(name => int.TryParse(name, CultureInfo.InvariantCulture, out _)) is { } number)
        {
            throw InvalidInputException.About(
                "regressors", $"A batch names its columns after the regressors, and {number} is a number.", "Give their names.");
        }

        List<BatchColumn> columns = ProcessColumns.For(options, reading.Band is not null, hasPosterior);
        if (options.Transform is { Lambda: null })
            columns.AddRange(
                [new("lambda", "model/transform/lambda") { IsPlotted = true }, new("lambdaSe", "standardErrors/lambda")]);
        if (options.Auto)
        {
            if (options is { Order: null, Scale: null, MovingAverageOrder: null, MaxMovingAverageOrder: null })
            {
                int order = Math.Min(options.MaxOrder ?? int.MaxValue, Carma.AutoSearch.CarmaOrder);
                FitOptions carma = options with { MaxOrder = order, MaxMovingAverageOrder = order - 1 };
                columns =
                    [.. columns.UnionBy(ProcessColumns.For(carma, reading.Band is not null, hasPosterior), each => each.Name)];
            }

            columns.Add(new("trend", "auto/trend", ColumnType.Count) { IsPlotted = true });
            columns.AddRange([new("cycles", "auto/cycles", ColumnType.Text), new("regression", "regression", ColumnType.Text)]);
            return columns;
        }

        foreach (string term in new Series.MeanTerms(0, options.Trend, reading.Regressors, options.Cycles).Names)
        {
            // A regressor may have the name of any other column.
            bool isTaken =
                term is "id" or "error" or "status" || columns.Exists(each => each.Name == term || each.Name == $"{term}Se");
            string name = isTaken ? $"regression.{term}" : term, key = ColumnPath.Escape(term);
            columns.Add(new(name, $"regression/{key}/estimate") { IsPlotted = true });
            columns.Add(new($"{name}Se", $"regression/{key}/standardError"));
            if (hasPosterior)
            {
                columns.AddRange(PosteriorJson.Columns([key]).SkipLast(1)
                    .Select(each => each with { Name = name + each.Name[key.Length..] }));
            }
        }

        return columns;
    }
}
