using System.Text.RegularExpressions;
using CtsFast.Operations;
using CtsFast.Tests;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CtsFast.Cli.Tests;

/// <summary>The libraries leave the spelling of options to the front that calls them.</summary>
public partial class OptionSpellingTests
{
    private static readonly SyntaxTree[] Sources =
    [
        .. ((string[])["CtsFast", "CtsFast.IO", "CtsFast.Operations"])
            .Select(project => Path.Combine(SharedData.RepositoryRoot, "src", project))
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        CSharpSyntaxTree.ParseText("global using static CtsFast.Operations.Spelling;"),
    ];

    [Fact]
    public void No_text_names_a_flag_or_the_tool()
    {
        SyntaxToken[] texts =
        [
            .. Sources.SelectMany(tree => tree.GetRoot(Halt).DescendantTokens())
                .Where(token => token.Value is string && !token.IsKind(SyntaxKind.IdentifierToken)),
        ];
        Assert.Contains(texts, token => token.ValueText.Contains("is not a number", StringComparison.Ordinal));
        Assert.Empty(texts.Where(token => Flag().IsMatch(token.ValueText) && !IsStyle(token))
           .Select(token => Place(token.Parent)));
    }

    /// <summary>C# accepts a sentence in a plain string, where a user would then read the name of its class.</summary>
    [Fact]
    public void No_sentence_or_mention_is_put_in_a_plain_string()
    {
        CSharpCompilation both = Compiler.Compile(Sources, OutputKind.DynamicallyLinkedLibrary);
        (ExpressionSyntax Part, string Whole)[] uses = [.. Sources.SelectMany(tree => UsesIn(tree, both.GetSemanticModel(tree)))];
        Assert.True(uses.Length > 50, $"Only {uses.Length} uses were found.");
        Assert.Empty(uses.Where(use => use.Whole != "Sentence").Select(use => Place(use.Part)));
    }

    [Fact]
    public void Every_option_that_is_mentioned_is_a_flag_or_an_argument()
    {
        string text = string.Concat(Sources.Select(tree => tree.ToString()));
        string[] names = [.. Mention().Matches(text).Select(match => match.Groups[1].Value).Distinct()];
        string help = string.Concat(Verb.All.Select(verb => Cli.Run([.. verb.Name.Split(' '), "--help"]).Output));
        Assert.True(names.Length > 20, $"Only {names.Length} names were found.");
        IEnumerable<string> operands =
            Verb.All.SelectMany(verb => verb.Options).Where(option => option.IsOperand).Select(option => option.Name);
        Assert.All(names.Except(operands), name => Assert.Matches($@" --{name}\s", help));
    }

    private static IEnumerable<(ExpressionSyntax, string)> UsesIn(SyntaxTree tree, SemanticModel model)
    {
        foreach (SyntaxNode node in tree.GetRoot().DescendantNodes())
        {
            ExpressionSyntax[] parts = node switch
            {
                InterpolatedStringExpressionSyntax text =>
                    [.. text.Contents.OfType<InterpolationSyntax>().Select(hole => hole.Expression)],
                BinaryExpressionSyntax sum when sum.IsKind(SyntaxKind.AddExpression) && sum.ToString().Contains('"') =>
                    [sum.Left, sum.Right],
                _ => [],
            };
            foreach (ExpressionSyntax part in parts)
            {
                if (model.GetTypeInfo(part).Type?.Name is not ("Sentence" or "OptionMention"))
                    continue;

                SyntaxNode whole = node.Ancestors().TakeWhile(each => each is BinaryExpressionSyntax).LastOrDefault(node);
                bool isInterpolated = model.GetConversion(whole).IsInterpolatedStringHandler;
                yield return (part, isInterpolated ? model.GetTypeInfo(whole).ConvertedType.Name : "String");
            }
        }
    }

    /// <summary>A custom property of CSS also starts with two dashes.</summary>
    private static bool IsStyle(SyntaxToken token) => token.SyntaxTree.FilePath.EndsWith("ChartSvg.cs", StringComparison.Ordinal);

    private static string Place(SyntaxNode node) => $"{node.GetLocation().GetLineSpan()}: {node}";

    [GeneratedRegex(@"(?<![\w-])--[a-z]|(^|[ '])-o\b|\bctsfast [a-z]")]
    private static partial Regex Flag();

    [GeneratedRegex(@"(?:OptionMention(?: \w+ => new)?\(|\bNamed\(|\.About\(\s*|\bOption = )""(?:[a-z -]+:)?([a-z-]+)""")]
    private static partial Regex Mention();
}
