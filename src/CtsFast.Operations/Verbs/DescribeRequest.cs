using System.Collections.Immutable;
using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Give a model as time scales, spectral peaks and celerite terms, or make one from such terms.</summary>
[Verb("describe", SaveHelp = "Write the model, for `model` and `start`.")]
public sealed partial class DescribeRequest : Request<DescribeResponse>
{
    /// <summary>A model file, or the JSON of a fit.</summary>
    [Option("MODEL", Excludes = [nameof(Term)])]
    public Input? Model { get; init; }

    /// <summary>A real or complex celerite term, in place of a model. Repeatable.</summary>
    [Option("A,C|A,B,C,D")]
    public IReadOnlyList<CeleriteTerm> Term { get; init; } = [];

    internal static CeleriteTerm[] ParseTerm(OptionText given) => Array.ConvertAll(given.Texts(), TermOf);

    private protected override Response Respond(Job job)
    {
        ProcessModel model = Term.Count > 0
            ? CarmaModel.FromCeleriteTerms(Term)
            : job.ReadModel(Model ?? throw job.Missing("model"));
        CeleriteTerm[] terms = Terms(job, model);
        return new DescribeResponse(model, [.. terms])
        {
            Text = report => WriteText(report, model, terms),
            Json = json => WriteJson(json, model, terms),
            Table = () => ToTable(terms),
            Stored = json => ModelFile.Write(json, model),
        };
    }

    private static CeleriteTerm TermOf(string text)
    {
        static double Number(string part) => Cells.TryNumber(part, out double number) ? number : double.NaN;
        double[] numbers = Array.ConvertAll(text.Split(','), Number);
        return numbers switch
        {
            _ when !Array.TrueForAll(numbers, double.IsFinite) || numbers.Length is not (2 or 4) =>
                throw new UsageException(
                    $"{Named("term")} takes A,C for a real term or A,B,C,D for a complex one, not '{text}'."),
            [var a, var c] => new CeleriteTerm(a, 0, c, 0),
            _ => new CeleriteTerm(numbers[0], numbers[1], numbers[2], numbers[3]),
        };
    }

    private static CeleriteTerm[] Terms(Job job, ProcessModel model)
    {
        try
        {
            return [.. model.ToCeleriteTerms()];
        }
        catch (InvalidInputException repeatedRoots)
        {
            job.Note("noTerms", repeatedRoots.Cause);
            return [];
        }
    }

    private static ResultTable ToTable(CeleriteTerm[] terms) => new ResultTable()
        .Add("a", Array.ConvertAll(terms, term => term.A))
        .Add("b", Array.ConvertAll(terms, term => term.B))
        .Add("c", Array.ConvertAll(terms, term => term.C))
        .Add("d", Array.ConvertAll(terms, term => term.D));

    private static void WriteText(TextReport report, ProcessModel model, CeleriteTerm[] terms)
    {
        report.Paragraph($"{model}");
        FamiliarText.Parameters(report, model, model.Describe(), null);
        WriteBands(report, model);
        WriteMean(report, model);
        FitText.Roots(report, model, null);
        if (terms.Length == 0)
            return;
        report.Heading("As celerite terms (the autocovariance is the sum of exp(-c t) (a cos d t + b sin d t))");
        report.Table(ToTable(terms));
    }

    private static void WriteBands(TextReport report, ProcessModel model)
    {
        if (model.Bands.IsEmpty)
            return;
        List<string[]> rows = [["band", "mean", "amplitude", "lag", "noise sd"]];
        foreach (Band band in model.Bands)
        {
            double[] figures = [band.Mean, band.Amplitude, band.Lag, Math.Sqrt(model.NoiseVariance + band.NoiseVariance)];
            rows.Add([band.Name, .. figures.Select(figure => Figures.Significant(figure))]);
        }

        report.Heading("Bands (each sees its mean, plus its amplitude times the process a lag earlier)");
        report.Table(rows);
    }

    private static void WriteMean(TextReport report, ProcessModel model)
    {
        if (model.Regression is not { } regression)
            return;
        List<string[]> rows = [["term", "coefficient"]];
        rows.AddRange(regression.Names.Select((name, i) => new[] { name, Figures.Significant(regression.Coefficients[i]) }));
        report.Heading("Terms in the mean");
        report.Table(rows);
        foreach (var (i, cycle) in regression.Cycles.Index())
            report.Line($"  cycle{i + 1} has the period {Figures.Significant(cycle.Period)}.");
    }

    private static void WriteJson(Utf8JsonWriter json, ProcessModel model, CeleriteTerm[] terms)
    {
        json.WritePropertyName("model");
        ModelFile.Write(json, model);
        FamiliarJson.Write(json, model.Describe());
        json.WriteStartArray("celerite");
        foreach (CeleriteTerm term in terms)
        {
            json.WriteStartObject();
            json.WriteFinite("a", term.A);
            json.WriteFinite("b", term.B);
            json.WriteFinite("c", term.C);
            json.WriteFinite("d", term.D);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

/// <summary>The result of <see cref="DescribeRequest"/>.</summary>
public sealed class DescribeResponse : Response
{
    internal DescribeResponse(ProcessModel model, ImmutableArray<CeleriteTerm> terms)
    {
        Model = model;
        Terms = terms;
    }

    /// <summary>The model, as given or as made from the terms.</summary>
    public ProcessModel Model { get; }

    /// <summary>Its celerite terms; empty if roots coincide.</summary>
    public ImmutableArray<CeleriteTerm> Terms { get; }
}
