using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CtsFast.Operations.Generator;

/// <summary>A property that declares an option, on a request or on one of its groups of options.</summary>
internal sealed class OptionProperty(IPropertySymbol property, AttributeData attribute, IPropertySymbol? group)
{
    private readonly AttributeData? _grouping = group?.Attribute("OptionGroup");

    public IPropertySymbol Symbol => property;

    public IPropertySymbol? Group => group;

    public string Name => Declarations.Literal(Declarations.OptionName(property.Name));

    /// <summary>How the request reaches it, such as "Fitting.Order".</summary>
    public string Path => group is null ? property.Name : $"{group.Name}.{property.Name}";

    /// <summary>False for an option of a group that this verb leaves out.</summary>
    public bool IsTaken => _grouping is null
        || (_grouping.Texts("Only") is { Length: > 0 } only
            ? only.Contains(property.Name)
            : !_grouping.Texts("Without").Contains(property.Name));

    private string? ValueName => (string?)attribute.ConstructorArguments[0].Value;

    private string? Parser => property.ContainingType.GetMembers($"Parse{property.Name}").Any()
        ? $"{property.ContainingType}.Parse{property.Name}"
        : null;

    private ITypeSymbol? Item =>
        property.Type is INamedTypeSymbol { Name: "IReadOnlyList", TypeArguments: { Length: 1 } items } ? items[0] : null;

    private ITypeSymbol Scalar => property.Type is INamedTypeSymbol { Name: "Nullable" } nullable
        ? nullable.TypeArguments[0]
        : property.Type;

    /// <summary>The member of OptionType, the method of OptionText that reads it, and whether it may be given again.</summary>
    private (string Type, string Read, bool IsRepeatable) Kind => (Scalar.Name, Item?.Name) switch
    {
        _ when Parser is not null => ("Text", "", Item is not null || Scalar.Name == "IReadOnlyDictionary"),
        _ when Scalar.TypeKind == TypeKind.Enum => ("Choice", "Choice", false),
        ("Boolean", _) => ("Switch", "Switch", false),
        ("Int32", _) => ("WholeNumber", "Integer", false),
        ("Int64", _) => ("WholeNumber", "LongInteger", false),
        ("Double", _) => ("Number", "Number", false),
        ("String", _) => ("Text", "Text", false),
        ("Input", _) => ("Input", "Input", false),
        (_, "Double") => ("Numbers", "Numbers", false),
        (_, "String") => ("Text", "Texts", true),
        (_, "Input") => ("Input", "Inputs", true),
        _ => throw new InvalidOperationException($"{property} needs a method Parse{property.Name}(OptionText) to read its type."),
    };

    private bool HasDefault => Item is null && !Kind.IsRepeatable && property.DeclaringSyntaxReferences
        .Any(source => source.GetSyntax() is PropertyDeclarationSyntax { Initializer: not null });

    private bool IsNeverExcluded => attribute.Named("NeverExcluded") is not null;

    /// <summary>Its place in the help: the operands of a base class come first, and the options of groups last.</summary>
    public int Rank(ITypeSymbol request) =>
        group is not null ? 2 : attribute.Named("IsOperand") is not null && property.ContainingType.Name != request.Name ? 0 : 1;

    /// <summary>The expression that makes its VerbOption. <paramref name="all"/> are the options of the verb.</summary>
    public string Declare(IReadOnlyList<OptionProperty> all)
    {
        List<string> settings =
        [
            $"Property = {Declarations.Literal(Path)}",
            .. attribute.NamedArguments
                .Where(pair => pair.Key is not ("Excludes" or "Section" or "NeverExcluded"))
                .Select(pair => $"{pair.Key} = {pair.Value.Source()}"),
        ];
        TypedConstant? section = _grouping?.Named("Section") ?? attribute.Named("Section")
            ?? group?.Type.Attribute("Section")?.ConstructorArguments[0];
        if (section is { } title)
            settings.Add($"Section = {title.Source()}");
        if (attribute.Texts("Excludes") is { Length: > 0 } names)
            settings.Add($"Excludes = {Declarations.List(names.SelectMany(name => Excluded(all, name)))}");
        if (Kind.Type == "Choice" && attribute.Named("Meanings") is null)
            settings.Add($"Meanings = {Declarations.List(ValueName!.Split('|').Select(Member))}");
        if (HasDefault)
            settings.Add($"DefaultValue = Defaults.{Path}");
        if (property.IsRequired)
            settings.Add("IsRequired = true");
        if (Kind.IsRepeatable)
            settings.Add("IsRepeatable = true");

        string arguments = $"{Name}, OptionType.{Kind.Type}, {Declarations.Literal(ValueName)}, {property.Summary()}";
        return $"new({arguments}) {{ {string.Join(", ", settings)} }}";
    }

    /// <summary>The assignment that takes its value from a RequestBuilder named "given".</summary>
    public string Read()
    {
        string cast = Kind.Type == "Choice" ? $"({Scalar})" : "";
        string value = Parser is null ? $"{cast}given[{Name}].{Kind.Read}()" : $"{Parser}(given[{Name}])";
        return property.IsRequired
            ? $"{property.Name} = {value}"
            : $"{property.Name} = given.Has({Name}) ? {value} : Defaults.{Path}";
    }

    private IEnumerable<string> Excluded(IReadOnlyList<OptionProperty> all, string name) => all
        .Where(other => other.Symbol.Name == name || (other.Group?.Name == name && !other.IsNeverExcluded))
        .Select(other => other.Name);

    private string Member(string choice) =>
        Scalar.GetMembers().FirstOrDefault(member => Declarations.OptionName(member.Name) == choice) is { } found
            ? $"{Scalar}.{found.Name}"
            : throw new InvalidOperationException($"{Scalar} has no member for '{choice}'. Give {property} its Meanings.");
}
