using System.Numerics;

namespace CtsFast.IO;

/// <summary>The one description of a CAR or CARMA fit: the keys of its JSON, and so the paths of a batch's columns.</summary>
internal static class FitJson
{
    /// <summary>Writes a fit as one object. The source gives the unit of dates, and the lines of clipped points.</summary>
    public static void Write(ResultWriter to, ProcessFit fit, SourcedSeries? source = null)
    {
        to.StartObject();
        WriteProperties(to, fit, source);
        to.EndObject();
    }

    /// <summary>Writes the keys of a fit into an object that the caller has opened.</summary>
    internal static void WriteProperties(ResultWriter to, ProcessFit fit, SourcedSeries? source = null, bool isRow = false)
    {
        WriteEstimates(to, fit, source, fit.Converged, isRow);
        WriteWarnings(to, fit, source);
    }

    /// <summary>The keys of a posterior's fit and then its own. It is the chains that "converged" tells of.</summary>
    internal static void WriteProperties(
        ResultWriter to, ProcessPosterior posterior, SourcedSeries? source, OptionSpelling? spelling, bool isRow = false)
    {
        WriteEstimates(to, posterior.Fit, source, posterior.Converged, isRow);
        PosteriorJson.WriteProperties(to, posterior);
        to.Key("warnings"u8).Texts(
        [
            .. posterior.Warnings.Select(warning => warning.ToString(spelling)),
            .. posterior.FitWarnings.Select(warning => warning.MessageIn(SourceWording.Of(source))),
        ]);
    }

    private static void WriteEstimates(ResultWriter to, ProcessFit fit, SourcedSeries? source, bool converged, bool isRow)
    {
        string? timeUnit = source?.Axis.UnitName;
        ModelFile.Write(to.Key("model"u8), fit.Model, timeUnit, fit.Options);
        to.Key("n"u8).Count(fit.Series.Count);
        to.Key("converged"u8).Boolean(converged);
        to.Key("stopReason"u8).Text(Name(fit.StopReason));
        to.Key("iterations"u8).Count(fit.Iterations);
        to.Key("logLikelihood"u8).Number(fit.LogLikelihood);
        to.Key("aic"u8).Number(fit.Aic);
        to.Key("aicc"u8).Number(fit.Aicc);
        to.Key("bic"u8).Number(fit.Bic);
        to.Key("sumOfSquares"u8).Number(fit.SumOfSquares);
        to.Key("ctsAic"u8).Number(fit.CtsAic);
        to.Key("ctsBic"u8).Number(fit.CtsBic);
        WriteStandardErrors(to, fit.Model, fit.StandardErrors);
        if (fit.TStatistics.IsEmpty)
            to.Key("tStatistics"u8).Number(null);
        else
            to.Key("tStatistics"u8).Numbers(fit.TStatistics.AsSpan());

        to.Key("roots"u8).StartList();
        foreach (Complex root in fit.Model.Roots.AsSpan())
            to.Numbers([root.Real, root.Imaginary]);

        to.EndList();
        to.Key("frequencies"u8).Numbers(fit.Model.Frequencies.AsSpan());
        if (HasFamiliar(fit))
            FamiliarJson.Write(to, fit.Describe());
        BandJson.WriteLags(to, fit, isRow);
        MeanJson.Write(to, fit);
        if (fit.Search is { } search)
            WriteSearch(to, search, timeUnit);
        if (fit.Options.ClipThreshold is not null)
            WritePoints(to.Key("clipped"u8), fit.Clipped.AsSpan(), source);
        WritePoints(to.Key("suspects"u8), fit.Suspects.AsSpan(), source);
    }

    internal static void WriteWarnings(ResultWriter to, FitResult fit, SourcedSeries? source = null)
    {
        var messages = new string[fit.Warnings.Length];
        for (int i = 0; i < messages.Length; i++)
            messages[i] = fit.Warnings[i].MessageIn(SourceWording.Of(source));

        to.Key("warnings"u8).Texts(messages);
    }

    /// <summary>Whether a fit's account includes its familiar parameters. A higher CAR model is read by its roots.</summary>
    internal static bool HasFamiliar(ProcessFit fit) => fit.Model is CarmaModel || fit.Model.Order == 1;

    private static void WriteSearch(ResultWriter to, SearchSummary search, string? timeUnit)
    {
        to.Key("search"u8).StartObject();
        to.Key("starts"u8).Count(search.Starts);
        to.Key("agreeing"u8).Count(search.Agreeing);
        to.Key("rivals"u8).StartList();
        foreach (RivalOptimum rival in search.Rivals)
        {
            to.StartObject();
            to.Key("logLikelihood"u8).Number(rival.LogLikelihood);
            ModelFile.Write(to.Key("model"u8), rival.Model, timeUnit);
            to.EndObject();
        }

        to.EndList();
        to.EndObject();
    }

    private static void WritePoints(ResultWriter to, ReadOnlySpan<ClippedPoint> points, SourcedSeries? source)
    {
        TimeAxis axis = source?.Axis ?? TimeAxis.Numbers;
        to.StartList();
        foreach (ClippedPoint point in points)
        {
            to.StartObject();
            to.Key("line"u8).Number(source?.Lines[point.SourceIndex]);
            to.Key("time"u8).Number(axis.FromEngine(point.Time));
            if (axis.IsDates)
                to.Key("date"u8).Text(axis.FormatDate(point.Time));
            to.Key("value"u8).Number(point.Value);
            to.Key("residual"u8).Number(point.Residual);
            to.EndObject();
        }

        to.EndList();
    }

    internal static string Name(StopReason reason) => reason switch
    {
        StopReason.Converged => "converged",
        StopReason.Plateau => "plateau",
        StopReason.IterationLimit => "iterationLimit",
        StopReason.NoMaximum => "noMaximum",
        _ => "stalled",
    };

    private static void WriteStandardErrors(ResultWriter to, ProcessModel model, ModelStandardErrors errors)
    {
        to.Key("standardErrors"u8).StartObject();
        if (model is CarModel)
        {
            to.Key("phi"u8).Numbers(errors.Phi.AsSpan());
        }
        else
        {
            to.Key("alpha"u8).Numbers(errors.Alpha.AsSpan());
            to.Key("beta"u8).Numbers(errors.Beta.AsSpan());
        }

        to.Key("sigma2"u8).Number(errors.Sigma2);
        to.Key("mean"u8).Number(errors.Mean);
        to.Key("noiseVariance"u8).Number(errors.NoiseVariance);
        if (errors.Lambda is not null)
            to.Key("lambda"u8).Number(errors.Lambda);
        BandJson.WriteErrors(to, model, errors);
        to.EndObject();
    }
}
