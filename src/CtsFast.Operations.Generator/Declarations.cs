using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CtsFast.Operations.Generator;

/// <summary>Reads the attributes and the documentation of a symbol.</summary>
internal static class Declarations
{
    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.Name == $"{name}Attribute");

    public static TypedConstant? Named(this AttributeData attribute, string name) =>
        attribute.NamedArguments.Where(pair => pair.Key == name).Select(pair => (TypedConstant?)pair.Value).FirstOrDefault();

    public static string[] Texts(this AttributeData attribute, string name) =>
        [.. attribute.Named(name)?.Values.Select(item => (string)item.Value!) ?? []];

    /// <summary>The properties of a type in the order of its source, and then those of its bases.</summary>
    public static IEnumerable<IPropertySymbol> Properties(this ITypeSymbol? type) =>
        type is null ? [] : type.GetMembers().OfType<IPropertySymbol>().Concat(type.BaseType.Properties());

    /// <summary>"max-order" for "MaxOrder".</summary>
    public static string OptionName(string property) => Regex.Replace(property, "(?<=.)[A-Z]", "-$0").ToLowerInvariant();

    /// <summary>The summary as a C# expression, in which a reference to a property names its option.</summary>
    public static string Summary(this ISymbol symbol)
    {
        string? xml = symbol.OriginalDefinition.GetDocumentationCommentXml();
        if (string.IsNullOrEmpty(xml) || XElement.Parse(xml).Element("summary") is not { } summary)
            throw new InvalidOperationException($"{symbol} has no summary, which would be its help.");

        string text = string.Concat(summary.Nodes().Select(node => node switch
        {
            XElement link when link.Attribute("cref") is { } target => $"`{OptionName(target.Value.Split('.').Last())}`",
            XElement element => element.Value,
            _ => ((XText)node).Value,
        }));
        return Literal(Regex.Replace(text, @"\s+", " ").Trim());
    }

    public static string Literal(string? text) => text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Source(this TypedConstant constant) => constant.Kind == TypedConstantKind.Array
        ? List(constant.Values.Select(Source))
        : constant.ToCSharpString();

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
}
