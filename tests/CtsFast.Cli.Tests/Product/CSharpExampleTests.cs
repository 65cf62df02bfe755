using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CtsFast.Cli.Tests;

/// <summary>Each C# block of the manual is a whole program, which compiles without a warning and runs beside samples/.</summary>
public class CSharpExampleTests
{
    public static TheoryData<string> Places => [.. CodeBlock.Of("csharp").Select(block => block.ToString())];

    [Theory]
    [MemberData(nameof(Places))]
    public async Task Every_example_compiles_and_runs(string place)
    {
        using var shell = new Shell();
        string program = Directory.CreateDirectory(shell.Folder.PathOf("program")).FullName;
        string text = CodeBlock.All.Single(block => block.ToString() == place).Text;
        SyntaxTree source = CSharpSyntaxTree.ParseText(text, cancellationToken: Halt);
        Diagnostic[] faults =
        [
            .. Compiler.Compile([source], OutputKind.ConsoleApplication, "CtsFast", "CtsFast.IO", "CtsFast.Operations")
                .Emit(Path.Combine(program, "Example.dll"), cancellationToken: Halt)
                .Diagnostics.Where(fault => fault.Severity >= DiagnosticSeverity.Warning),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults.AsEnumerable()));

        Outcome outcome = await shell.Run($"""
            ln -s '{AppContext.BaseDirectory}'*.dll program &&
            cp '{AppContext.BaseDirectory}CtsFast.Cli.Tests.runtimeconfig.json' program/Example.runtimeconfig.json &&
            '{Shell.Dotnet}' program/Example.dll
            """);
        Assert.DoesNotContain("NaN", outcome.Succeeded().Output, StringComparison.Ordinal);
    }
}
