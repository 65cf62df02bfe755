using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>A request that works with a grey-box model, some of whose values it may replace.</summary>
/// <typeparam name="TResponse">The type of its response.</typeparam>
public abstract class SdeRequest<TResponse> : Request<TResponse>
    where TResponse : Response
{
    private const string Section = "Model";

    private protected SdeRequest()
    {
    }

    /// <summary>A text file of system, observe and parameter statements.</summary>
    [Option("MODEL", IsOperand = true)]
    public required Input Model { get; init; }

    /// <summary>Replace the value of a parameter. Repeatable.</summary>
    [Option("NAME=VALUE", Section = Section)]
    public IReadOnlyDictionary<string, double> Set { get; init; } = new Dictionary<string, double>();

    /// <summary>Take the values from a saved fit. <see cref="Set"/> goes on top.</summary>
    [Option("FIT", Section = Section)]
    public Input? From { get; init; }

    internal static Dictionary<string, double> ParseSet(OptionText given)
    {
        var values = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (string setting in given.Texts())
        {
            if (setting.Split('=') is not [var name, var text] || !Cells.TryNumber(text.Trim(), out double value))
                throw given.Wrong($"NAME=VALUE, as in {Named("set", "theta=0.5")}", setting);
            values[name.Trim()] = value;
        }

        return values;
    }

    private protected SdeModel ReadModel(Job job)
    {
        SdeModel model = Model.SdeModel ?? Model.Read(SdeModelFile.Read);
        if (From is not null)
            model = TakeValues(job, model, From.Read(SdeFitFile.Read), From.Name);
        foreach ((string name, double value) in Set)
            model = model.With(name, value);
        return model;
    }

    private static SdeModel TakeValues(Job job, SdeModel model, SavedSdeFit fit, string source)
    {
        job.Units.SawModel(fit.TimeUnit, source);
        var absent = new List<string>();
        var overridden = new List<string>();
        foreach (SdeParameter parameter in model.Parameters)
        {
            if (!fit.Values.TryGetValue(parameter.Name, out double value))
                absent.Add(parameter.Name);
            else if (!parameter.IsEstimated && value != parameter.Value)
                overridden.Add(parameter.Name);
        }

        const string Code = "otherParameters";
        if (absent.Count == model.Parameters.Length)
            throw new UsageException(
                $"{source} has none of the parameters {Phrases.List(absent)}. Give a fit of this model.", Code);
        if (absent.Count > 0)
            job.Warn(Code, $"{source} has no value for {Phrases.List(absent)}, so the model's own is used.");
        if (overridden.Count > 0)
            job.Note(Code, $"{source} also replaces the fixed {Phrases.List(overridden)}.");
        if (fit.Values.Count > model.Parameters.Length - absent.Count)
            job.Note(Code, $"{source} has parameters that this model lacks. They are left out.");
        return fit.ApplyTo(model);
    }
}
