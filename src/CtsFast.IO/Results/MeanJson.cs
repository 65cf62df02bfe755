namespace CtsFast.IO;

/// <summary>The keys of a fit that tell of its regression, and of an automatic choice.</summary>
internal static class MeanJson
{
    public static void Write(ResultWriter to, ProcessFit fit)
    {
        // A choice has terms that no column of a batch can foresee, so there one cell holds them all.
        if (fit.Model.Regression is not null && fit.Choice is not null)
            to.Key("regression"u8).Nested(cell => WriteRegression(cell, fit));
        else if (fit.Model.Regression is not null)
            WriteRegression(to.Key("regression"u8), fit);
        if (fit.Choice is not { } choice)
            return;

        to.Key("auto"u8).StartObject();
        WriteForm(to, choice.Options);
        to.Key("tried"u8).StartList();
        foreach (TriedModel tried in choice.Tried)
        {
            to.StartObject();
            WriteForm(to, tried.Options);
            to.Key("logLikelihood"u8).Number(tried.LogLikelihood);
            to.Key("criterion"u8).Number(tried.Criterion);
            to.Key("score"u8).Number(tried.Score);
            to.EndObject();
        }

        to.EndList();
        to.EndObject();
    }

    /// <summary>The options that repeat a choice, for a front to spell.</summary>
    public static Sentence OptionsOf(FitOptions options)
    {
        Sentence text = $"{new OptionMention("order", nameof(options.Order)).Is($"{options.Order}")}";
        if (options.MovingAverageOrder is { } maOrder)
            text = $"{text} {new OptionMention("ma", nameof(options.MovingAverageOrder)).Is($"{maOrder}")}";
        if (options.EstimateNoise)
            text = $"{text} {new OptionMention("noise", nameof(options.EstimateNoise))}";
        if (options.Trend > 0)
            text = $"{text} {new OptionMention("trend", nameof(options.Trend)).Is($"{options.Trend}")}";
        foreach (MeanCycle cycle in options.Cycles)
            text = $"{text} {new OptionMention("cycle", nameof(options.Cycles)).Is(TextOf(cycle))}";
        return text;
    }

    public static string TextOf(MeanCycle cycle) => FormattableString.Invariant($"{cycle.Period}:{cycle.Harmonics}");

    private static void WriteForm(ResultWriter to, FitOptions options)
    {
        to.Key("order"u8).Number(options.Order);
        to.Key("ma"u8).Number(options.MovingAverageOrder);
        to.Key("noise"u8).Boolean(options.EstimateNoise);
        to.Key("trend"u8).Count(options.Trend);
        RegressionJson.WriteCycles(to, options.Cycles);
    }

    private static void WriteRegression(ResultWriter to, ProcessFit fit)
    {
        to.StartObject();
        foreach (FitParameter term in FitParameter.OfRegression(fit))
        {
            to.Key(term.Name).StartObject();
            to.Key("estimate"u8).Number(term.Estimate);
            to.Key("standardError"u8).Number(term.StandardError);
            to.EndObject();
        }

        to.EndObject();
    }
}
