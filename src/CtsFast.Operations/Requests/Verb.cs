using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>What a verb mainly makes, which decides how a front offers it.</summary>
internal enum VerbProduct
{
    /// <summary>Figures, as text, JSON and a table.</summary>
    Summary,

    /// <summary>One HTML page.</summary>
    Page,

    /// <summary>A file with a row for each series, written as the work goes on.</summary>
    Rows,

    /// <summary>A line of JSON for each line of input, as it comes.</summary>
    Lines,

    /// <summary>A model file.</summary>
    Model,
}

/// <summary>A kind of request, with its options: what a front needs to offer it. Immutable.</summary>
public sealed class Verb
{
    private readonly Func<VerbOption[]> _declare;
    private VerbOption[]? _options;

    internal Verb(string name, string summary, Func<VerbOption[]> declare, Func<RequestBuilder, Request> read)
    {
        Name = name;
        Summary = summary;
        _declare = declare;
        Read = read;
    }

    /// <summary>Every verb, in the order of the tool's help.</summary>
    public static ImmutableArray<Verb> All => [.. VerbList.Verbs()];

    /// <summary>The words that call it on the command line, such as "fit" or "sde fit".</summary>
    public string Name { get; }

    /// <summary>What it does, in a sentence.</summary>
    public string Summary { get; }

    /// <summary>Its options, in the order of its help.</summary>
    public ImmutableArray<VerbOption> Options => ImmutableCollectionsMarshal.AsImmutableArray(OptionArray);

    internal VerbOption[] OptionArray => LazyInitializer.EnsureInitialized(ref _options, _declare);

    /// <summary>The last word of the name.</summary>
    internal string ShortName => Name[(Name.LastIndexOf(' ') + 1)..];

    /// <summary>What it mainly makes.</summary>
    internal VerbProduct Product { get; init; }

    /// <summary>Whether its response has charts.</summary>
    internal bool HasCharts { get; init; }

    /// <summary>Whether its response has a report beside its figures.</summary>
    internal bool HasReport { get; init; }

    /// <summary>What its response stores for later calls, as the help for saving it; null if it stores nothing.</summary>
    internal string? SaveHelp { get; init; }

    /// <summary>What the help calls the stored file.</summary>
    internal string SaveName { get; init; } = "MODEL";

    internal Func<RequestBuilder, Request> Read { get; }

    /// <summary>The verb of a name.</summary>
    /// <param name="name">Such as "fit" or "sde fit".</param>
    /// <exception cref="RequestException">There is no such verb.</exception>
    public static Verb Of(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (VerbList.Verbs().FirstOrDefault(verb => verb.Name == name) is { } found)
            return found;

        string[] names = [.. VerbList.Verbs().Select(verb => verb.Name)];
        string cause = $"There is no verb {Phrases.Quote(name)}.{Suggestion.For(name, names)}";
        throw new RequestException("unknownVerb", null, $"{cause} The verbs are {Phrases.List(names, limit: int.MaxValue)}.");
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal VerbOption? Find(string name)
    {
        foreach (VerbOption option in OptionArray)
        {
            if (option.Name == name)
                return option;
        }

        return null;
    }
}
