using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Makes a request from options that are given by name, as a command line or another language has them.</summary>
public sealed class RequestBuilder
{
    private readonly Dictionary<string, OptionText> _given = new(StringComparer.Ordinal);
    private readonly Verb _verb;
    private readonly OptionSpelling _spelling;

    /// <summary>Starts a request.</summary>
    /// <param name="verb">Its verb.</param>
    /// <param name="spelling">
    /// Writes an option as the front's users do, such as "max_order" for "max-order", in every message of the request and
    /// its response. Null puts the name in double quotes, as a key of JSON.
    /// </param>
    public RequestBuilder(Verb verb, OptionSpelling? spelling = null)
    {
        ArgumentNullException.ThrowIfNull(verb);
        _verb = verb;
        _spelling = spelling ?? AsKey;
    }

    internal OptionText this[string name] => _given[name];

    /// <summary>Gives an option as the command line would. A repeatable one may be added again.</summary>
    /// <param name="name">The option's <see cref="VerbOption.Name"/>.</param>
    /// <param name="text">Its value: "true" or "false" for a switch, and a path for an input.</param>
    /// <exception cref="RequestException">The verb has no such option.</exception>
    public RequestBuilder Add(string name, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        VerbOption option = Find(name);
        if (option.Type == OptionType.Switch && text == "false")
            return this;
        return option.Type == OptionType.Input ? Add(option, Input.FromFile(text)) : Add(option, text);
    }

    /// <summary>Gives data or a model for an option of the type <see cref="OptionType.Input"/>.</summary>
    /// <param name="name">The option's <see cref="VerbOption.Name"/>.</param>
    /// <param name="input">Its value.</param>
    /// <exception cref="RequestException">The verb has no such option, or it takes no input.</exception>
    public RequestBuilder Add(string name, Input input)
    {
        ArgumentNullException.ThrowIfNull(input);
        VerbOption option = Find(name);
        return option.Type == OptionType.Input
            ? Add(option, input)
            : throw Refusal(new($"{Named(name)} takes no data or model. Give it as text."));
    }

    /// <summary>Gives the options of a JSON object, as <see cref="Request.FromJson"/> reads them.</summary>
    /// <param name="json">An object whose keys are names of options.</param>
    /// <param name="allowFiles">Whether it may name files to read and write. Never allow that of a stranger's text.</param>
    /// <exception cref="RequestException">The text is no such object, or names a file where that is not allowed.</exception>
    public RequestBuilder AddJson(string json, bool allowFiles = false)
    {
        ArgumentNullException.ThrowIfNull(json);
        return Failures.Guard(_spelling, null, () => RequestJson.AddTo(this, json, allowFiles));
    }

    /// <summary>Checks the options, and makes the typed request of the verb.</summary>
    /// <exception cref="RequestException">An option is wrong or missing, or two exclude each other.</exception>
    public Request Build() => Failures.Guard(_spelling, null, () =>
    {
        new OptionValues(_verb, _spelling).CheckTogether(Has);
        Request request = _verb.Read(this);
        (request.Spelling, request.GivenNames) = (_spelling, [.. _given.Keys]);
        return request;
    });

    internal bool Has(string name) => _given.ContainsKey(name);

    internal VerbOption Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_verb.Find(name) is { } option)
            return option;

        string[] names = Array.ConvertAll(_verb.OptionArray, known => known.Name);
        string remedy = Suggestion.For(name, names, known => _spelling(known, null)) is [_, ..] guess ? guess : " Leave it out.";
        throw new RequestException("unknownOption", name, $"{_verb.Name} has no option {Phrases.Quote(name)}.{remedy}");
    }

    private RequestBuilder Add(VerbOption option, object value)
    {
        if (!_given.TryGetValue(option.Name, out OptionText? text))
            _given[option.Name] = text = new OptionText(option);

        // A switch that is given twice is still just on.
        if (option.Type == OptionType.Switch)
            text.Values.Clear();
        text.Values.Add(value);
        return this;
    }

    private RequestException Refusal(UsageException fault) => Failures.Describe(fault, _spelling, null)!;
}
