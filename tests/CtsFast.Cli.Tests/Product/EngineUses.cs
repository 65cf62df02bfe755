using CtsFast.Tests;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CtsFast.Cli.Tests;

/// <summary>A name in a file of the engine, and its type with the file that declares it: null for another library's.</summary>
internal sealed record EngineUse(string File, string Type, string Declaration);

/// <summary>What the engine's sources refer to. The binary cannot tell: folders share a namespace.</summary>
internal static class EngineUses
{
    private static string Root { get; } = Path.Combine(SharedData.RepositoryRoot, "src", "CtsFast");

    public static IReadOnlyList<EngineUse> All { get; } = Find();

    private static EngineUse[] Find()
    {
        SyntaxTree[] trees =
        [
            .. Directory.GetFiles(Root, "*.cs", SearchOption.AllDirectories).Select(path =>
                CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Path.GetRelativePath(Root, path).Replace('\\', '/'))),
        ];
        CSharpCompilation engine = Compiler.Compile(
            trees, OutputKind.DynamicallyLinkedLibrary, "MathNet.Numerics", "Microsoft.Extensions.ObjectPool");
        return [.. trees.SelectMany(tree => UsesIn(tree, engine.GetSemanticModel(tree))).Distinct()];
    }

    private static IEnumerable<EngineUse> UsesIn(SyntaxTree tree, SemanticModel model)
    {
        foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            ISymbol symbol = model.GetSymbolInfo(name).Symbol;
            if ((symbol as INamedTypeSymbol ?? symbol?.ContainingType) is { IsTupleType: false, IsAnonymousType: false } type)
            {
                string declaration = type.Locations.FirstOrDefault()?.SourceTree?.FilePath;
                yield return new EngineUse(tree.FilePath, $"{type.ContainingNamespace}.{type.Name}", declaration);
            }
        }
    }
}
