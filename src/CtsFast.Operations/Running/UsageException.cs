namespace CtsFast.Operations;

/// <summary>
/// A wrong request, in words that name the cause and the remedy. It concerns the first option that it mentions, and reaches the
/// caller as a <see cref="RequestException"/>.
/// </summary>
internal sealed class UsageException(Sentence text, string code = "invalidOption") : Exception(text.Spell(null))
{
    public Notice Notice => new(code, text);

    public static UsageException Missing(Verb verb, string name, OptionSpelling spelling) =>
        new($"{verb.ShortName} needs {Named(name)}. {verb.Find(name)!.GetHelp(spelling)}", "missingOption");
}
