using System.Text.Json;

namespace CtsFast.IO;

/// <summary>The parts of a stored model that hold its regression and its transform.</summary>
internal static class RegressionJson
{
    public static ProcessModel AddTo(ProcessModel model, StoredDocument document)
    {
        if (document.Within("transform") is { } transform)
            model = model.WithTransform(ReadTransform(transform));
        return document.Within("regression") is { } regression ? model.WithRegression(ReadRegression(regression, model)) : model;
    }

    public static void Write(ResultWriter to, ProcessModel model)
    {
        if (model.Transform is { } transform)
        {
            to.Key("transform"u8).StartObject();
            to.Key("name"u8).Text(transform.Name);
            to.Key("lambda"u8).Number(transform.Lambda);
            to.EndObject();
        }

        if (model.Regression is not { } regression)
            return;

        to.Key("regression"u8).StartObject();
        to.Key("origin"u8).Number(regression.Origin);
        to.Key("trend"u8).Count(regression.Trend);
        to.Key("regressors"u8).Texts(regression.Regressors.AsSpan());
        WriteCycles(to, regression.Cycles);
        to.Key("coefficients"u8).StartObject();
        foreach (var (i, name) in regression.Names.Index())
            to.Key(name).Number(regression.Coefficients[i]);

        to.EndObject();
        if (regression.Errors.Length > 0)
            to.Key("covarianceRoot"u8).Numbers([.. regression.Errors.SelectMany(error => error)]);
        to.EndObject();
    }

    public static void WriteCycles(ResultWriter to, IReadOnlyList<MeanCycle> cycles) => to.Key("cycles"u8).Nested(list =>
    {
        list.StartList();
        foreach (MeanCycle cycle in cycles)
        {
            list.StartObject();
            list.Key("period"u8).Number(cycle.Period);
            list.Key("harmonics"u8).Count(cycle.Harmonics);
            list.EndObject();
        }

        list.EndList();
    });

    /// <summary>All that defines these parts, as numbers for a checksum; none for a plain model.</summary>
    public static double[] AllNumbers(ProcessModel model)
    {
        List<double> numbers = model.Transform is { } transform ? [transform.Name[0], transform.Lambda!.Value] : [];
        if (model.Regression is { } regression)
        {
            numbers.AddRange([regression.Origin, .. regression.Coefficients, .. regression.Cycles.Select(cycle => cycle.Period)]);
            numbers.AddRange(string.Join(',', regression.Names).Select(letter => (double)letter));
        }

        return [.. numbers];
    }

    private static ValueTransform ReadTransform(StoredDocument stored) => stored.Text("name") switch
    {
        "log" => ValueTransform.Log,
        "sqrt" => ValueTransform.SquareRoot,
        "boxcox" => ValueTransform.BoxCox(stored.Number("lambda")),
        _ => throw stored.Invalid("the transform's \"name\" must be log, sqrt or boxcox"),
    };

    private static Regression ReadRegression(StoredDocument stored, ProcessModel model)
    {
        stored.RefuseMisspellings("origin", "trend", "regressors", "cycles", "coefficients", "covarianceRoot");
        static int Whole(StoredDocument owner, string key, int fallback) =>
            owner.Number(key, fallback) is >= 0 and < 1e6 and var number && double.IsInteger(number)
                ? (int)number
                : throw owner.Invalid($"\"{key}\" must be a count");

        // A lone name is a list of one, which is how R writes it.
        JsonElement listed = stored.Find("regressors");
        JsonElement[] names = listed.ValueKind == JsonValueKind.Array ? [.. listed.EnumerateArray()]
            : stored.Has("regressors") ? [listed] : [];
        if (!Array.TrueForAll(names, name => name.ValueKind == JsonValueKind.String))
            throw stored.Invalid("\"regressors\" must be a list of names");

        var terms = new Series.MeanTerms(
            stored.Number("origin", 0),
            Whole(stored, "trend", 0),
            names.Select(name => name.ToString()),
            stored.Objects("cycles").Select(cycle => new MeanCycle(cycle.Number("period"), Whole(cycle, "harmonics", 1))));
        StoredDocument coefficients = stored.Within("coefficients") ?? throw stored.Invalid("\"coefficients\" is missing");
        IEnumerable<string> keys = stored.Find("coefficients").EnumerateObject().Select(each => each.Name);
        if (keys.Except(terms.Names).FirstOrDefault() is { } odd)
            throw stored.Invalid($"the coefficient {Phrases.Quote(odd)} belongs to no trend, regressor or cycle of the model");

        double[] root = stored.Has("covarianceRoot") ? stored.Numbers("covarianceRoot") : [];
        int length = Math.Max(1, model.Bands.Length) + terms.Count;
        return root.Length % length == 0 && root.Length <= length * length
            ? new Regression(terms, [.. terms.Names.Select(coefficients.Number)]) { Errors = [.. root.Chunk(length)] }
            : throw stored.Invalid("\"covarianceRoot\" does not suit the number of means and coefficients");
    }
}
