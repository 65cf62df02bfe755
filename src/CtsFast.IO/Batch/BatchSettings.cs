using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>The options that shape a batch's rows, by name. Those that are not set are left out.</summary>
internal static class BatchSettings
{
    public static List<BatchSetting> Of(SeriesReadOptions options)
    {
        var settings = new List<BatchSetting>();
        settings.Add("time", options.Time);
        settings.Add("value", options.Value);
        settings.Add("error", options.Error);
        settings.Add("band", options.Band);
        settings.Add("id", options.Id);
        settings.Add("sheet", options.Sheet);
        settings.Add("ages", options.Ages);
        settings.Add("time-unit", options.TimeUnit);
        settings.Add("date-order", options.DateOrder);
        settings.Add("time-format", options.TimeFormat);
        settings.Add("encoding", options.Encoding);
        settings.Add("decimal", options.DecimalMark);
        settings.Add("regressors", string.Join(',', options.Regressors));
        settings.Add("where", string.Join('\n', options.Where));
        settings.Add("missing", string.Join('\n', options.MissingCodes));
        settings.Add("duplicates", options.MergeRepeatedTimes ? "mean" : null);
        return settings;
    }

    public static List<BatchSetting> Of(FitOptions options)
    {
        var settings = new List<BatchSetting>();
        settings.Add("order", options.Order);
        settings.Add("ma", options.MovingAverageOrder);
        settings.Add("max-order", options.MaxOrder);
        settings.Add("max-ma", options.MaxMovingAverageOrder);
        settings.Add("criterion", options.Criterion);
        settings.Add("scale", options.Scale);
        settings.Add("noise", options.EstimateNoise);
        settings.Add("band-noise", options.BandNoise);
        settings.Add("band-lags", options.BandLags);
        settings.Add("reference-band", options.ReferenceBand);
        settings.Add("mean", options.Mean);
        settings.Add("start", options.Start is null ? null : Json(options.Start));
        settings.Add("tolerance", options.Tolerance);
        settings.Add("max-iterations", options.MaxIterations);
        settings.Add("effort", options.Effort);
        settings.Add("clip", options.ClipThreshold);
        settings.Add("search", options.Search == SearchMode.Local ? "local" : null);
        settings.Add("auto", options.Auto);
        settings.Add("trend", options.Trend == 0 ? null : options.Trend);
        settings.Add("cycle", string.Join('\n', options.Cycles.Select(MeanJson.TextOf)));
        settings.Add("transform", options.Transform);
        settings.Add("min-period", options.MinPeriod);
        foreach (string option in options.Rules.Count == 0 ? [] : (string[])["fix", "bounds", "prior"])
            settings.Add(option, string.Join('\n', options.Rules.Where(rule => rule.Option == option)));
        return settings;
    }

    public static List<BatchSetting> Of(PosteriorOptions? options)
    {
        var settings = new List<BatchSetting>();
        settings.Add("posterior", options is not null);
        settings.Add("draws", options?.Draws);
        settings.Add("seed", options?.Seed);
        return settings;
    }

    public static void Add(this List<BatchSetting> settings, string option, object? value)
    {
        if (value is not (null or false or ""))
        {
            string text = value is true ? "on" : Convert.ToString(value, CultureInfo.InvariantCulture)!;
            settings.Add(new BatchSetting(BatchSetting.OptionMark + option, text));
        }
    }

    private static string Json(ProcessModel model)
    {
        using var bytes = new MemoryStream();
        JsonOutput.WriteLine(bytes, json => ModelFile.Write(json, model));
        return Encoding.UTF8.GetString(bytes.ToArray()).TrimEnd();
    }
}
