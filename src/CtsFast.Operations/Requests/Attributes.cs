namespace CtsFast.Operations;

/// <summary>
/// Makes a request a verb, whose help is the summary of the class. The generator writes the rest of the class, and copies each
/// setting to the property of that name on <see cref="Verb"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class VerbAttribute(string name) : Attribute
{
    public string Name => name;

    /// <inheritdoc cref="Verb.Product"/>
    public VerbProduct Product { get; set; }

    /// <inheritdoc cref="Verb.HasCharts"/>
    public bool HasCharts { get; set; }

    /// <inheritdoc cref="Verb.HasReport"/>
    public bool HasReport { get; set; }

    /// <inheritdoc cref="Verb.SaveHelp"/>
    public string? SaveHelp { get; set; }

    /// <inheritdoc cref="Verb.SaveName"/>
    public string? SaveName { get; set; }
}

/// <summary>
/// Makes a property an option. The property gives its name (MaxOrder is "max-order") and its type, the initializer its default,
/// the summary its help, and <c>required</c> whether it must be given. A type that <see cref="OptionText"/> cannot read needs a
/// static method named Parse and the property's name. The settings are copied to <see cref="VerbOption"/>.
/// </summary>
/// <param name="valueName">What the help calls the value; for an enum, its words with bars between. None for a switch.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string? valueName = null) : Attribute
{
    public string? ValueName => valueName;

    /// <summary>The heading that the help lists it under, if not that of its group.</summary>
    public string? Section { get; set; }

    /// <summary>The properties, of options or of whole groups, that may not be given with it.</summary>
    public string[]? Excludes { get; set; }

    /// <summary>Whether it may be given even with an option that excludes its group.</summary>
    public bool NeverExcluded { get; set; }

    /// <inheritdoc cref="VerbOption.IsOperand"/>
    public bool IsOperand { get; set; }

    /// <inheritdoc cref="VerbOption.Lowest"/>
    public int Lowest { get; set; }

    /// <inheritdoc cref="VerbOption.Highest"/>
    public int Highest { get; set; }

    /// <inheritdoc cref="VerbOption.IsPositive"/>
    public bool IsPositive { get; set; }

    /// <inheritdoc cref="VerbOption.MayBeEmpty"/>
    public bool MayBeEmpty { get; set; }

    /// <inheritdoc cref="VerbOption.Meanings"/>
    public object[]? Meanings { get; set; }

    /// <inheritdoc cref="VerbOption.FileUse"/>
    public FileUse FileUse { get; set; }
}

/// <summary>Gives a verb the options of the property's type, at this place in its help.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionGroupAttribute : Attribute
{
    /// <summary>The properties that the verb has no use for.</summary>
    public string[]? Without { get; set; }

    /// <summary>The only properties that the verb has use for.</summary>
    public string[]? Only { get; set; }

    /// <summary>The heading for all of them, in place of their own.</summary>
    public string? Section { get; set; }
}

/// <summary>The heading that the help lists a group's options under.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SectionAttribute(string title) : Attribute
{
    public string Title => title;
}
