namespace CtsFast.Operations;

/// <summary>Holds the properties of a typed request to the rules that the same options meet as text.</summary>
internal sealed class OptionValues(Verb verb, OptionSpelling spelling)
{
    private readonly List<string> _given = [];

    public static void Check(Request request, OptionSpelling spelling)
    {
        var values = new OptionValues(request.GetVerb(), spelling);
        request.ListValues(values);
        values.CheckTogether(values._given.Contains);
    }

    /// <summary>Takes a property's value, which counts as given unless it is the default or an empty list.</summary>
    public void Add(string name, object? value, object? usual)
    {
        if (Equals(value, usual) || value is System.Collections.ICollection { Count: 0 })
            return;

        VerbOption option = verb.Find(name)
            ?? throw new UsageException($"{verb.Name} has no option {Named(name)}. Leave it out.", "unknownOption");
        if (value is null || (value is IEnumerable<object?> items && items.Contains(null)))
            throw new UsageException($"{Named(name)} cannot be null, or hold a null. Leave it out.");

        _given.Add(name);
        OptionText Text(object one) => new(option) { Values = { option.TextOf(one) } };
        if (value is int)
            Text(value).Integer();
        else if (value is double)
            Text(value).Number();
        else if (value is Enum)
            Text(value).Choice();
        else if (value is IReadOnlyList<double> numbers)
            numbers.ToList().ForEach(number => Text(number).Number());
    }

    /// <summary>Refuses options that exclude each other, and the lack of one that is required.</summary>
    public void CheckTogether(Predicate<string> isGiven)
    {
        foreach (VerbOption option in verb.OptionArray)
        {
            if (option.Excludes.Length > 0 && isGiven(option.Name) && Array.Find(option.Excludes, isGiven) is { } other)
            {
                Sentence pair = $"{Named(option.Name)} and {Named(other)}";
                throw new UsageException($"{pair} cannot be used together. Leave one out.", "conflictingOptions");
            }
        }

        foreach (VerbOption option in verb.OptionArray)
        {
            if (option.IsRequired && !isGiven(option.Name))
                throw UsageException.Missing(verb, option.Name, spelling);
        }
    }
}
