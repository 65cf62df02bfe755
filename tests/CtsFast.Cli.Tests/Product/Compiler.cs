using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CtsFast.Cli.Tests;

/// <summary>The C# compiler, with the settings of a new project.</summary>
internal static class Compiler
{
    private static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText("""
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """);

    private static readonly MetadataReference[] Framework =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>A compilation against the framework and some of the libraries that lie beside the tests.</summary>
    public static CSharpCompilation Compile(IEnumerable<SyntaxTree> sources, OutputKind kind, params string[] libraries) =>
        CSharpCompilation.Create(
            "Example",
            [ImplicitUsings, .. sources],
            [.. Framework, .. libraries.Select(Library)],
            new CSharpCompilationOptions(kind, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Enable));

    private static MetadataReference Library(string name) =>
        MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, $"{name}.dll"));
}
