using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using CtsFast.Tests;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CtsFast.Cli.Tests;

/// <summary>A program that was compiled against a release runs on today's assemblies, without being compiled again.</summary>
public class ReleasedProgramTests
{
    private static readonly string[] Libraries = ["CtsFast", "CtsFast.IO"];

    public static TheoryData<string> Releases => [.. Released.Versions];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task The_program_prints_what_it_printed_on_the_release(string release)
    {
        string released = await Build(release);
        SyntaxTree source = CSharpSyntaxTree.ParseText(Released.Text(release, "Program.cs"), cancellationToken: Halt);
        CSharpCompilation program = Compiler.Compile([source], OutputKind.ConsoleApplication).AddReferences(
            Libraries.Select(name => MetadataReference.CreateFromFile(Path.Combine(released, $"{name}.dll"))));
        using var binary = new MemoryStream();
        Assert.Empty(program.Emit(binary, cancellationToken: Halt).Diagnostics
            .Where(fault => fault.Severity == DiagnosticSeverity.Error));

        string[][] before = await Run(binary.ToArray(), released), now = await Run(binary.ToArray(), AppContext.BaseDirectory);

        Assert.True(before.Length > 70, $"The program printed only {before.Length} lines.");
        Assert.Equal(before.Select(line => line[0]), now.Select(line => line[0]));
        Assert.All(before.Zip(now), pair => Assert.True(
            Agree(pair.First[1], pair.Second[1]), $"{pair.First[0]} was {pair.First[1]}, and is {pair.Second[1]}."));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_released_member_keeps_its_assembly_and_its_signature(string release)
    {
        string released = await Build(release);
        var context = new AssemblyLoadContext(release, isCollectible: true);
        Assembly[] before = [.. Libraries.Select(name => context.LoadFromAssemblyPath(Path.Combine(released, $"{name}.dll")))];
        foreach (Assembly library in before)
        {
            Assembly today = Assembly.Load(library.GetName().Name);
            Assert.NotSame(library, today);
            Assert.NotEmpty(Surface(library));
            Assert.Empty(Surface(library).Except(Surface(today)));
        }

        context.Unload();
    }

    /// <summary>A search may stop at a slightly different place, which is why the numbers agree to three digits only.</summary>
    private static bool Agree(string before, string now) =>
        before == now
        || (double.TryParse(before, CultureInfo.InvariantCulture, out double expected)
            && double.TryParse(now, CultureInfo.InvariantCulture, out double actual)
            && Math.Abs(actual - expected) <= 1e-3 * Math.Abs(expected));

    /// <summary>What a compiled program can depend on: kinds of types, their bases, signatures, and constants.</summary>
    private static IEnumerable<string> Surface(Assembly library) => library.ExportedTypes.SelectMany(type =>
        ((IEnumerable<string>)
        [
            type.IsValueType ? "struct" : "class",
            .. Bases(type).Concat(type.GetInterfaces()).Where(parent => parent.IsVisible).Select(parent => $"is {parent}"),
            .. type.GetMembers().Select(member => member switch
            {
                FieldInfo { IsLiteral: true } constant => $"{constant} = {constant.GetRawConstantValue()}",
                MethodInfo method => $"{(method.IsStatic ? "static " : "")}{method} "
                    + string.Join<Type>(' ', method.ReturnParameter.GetRequiredCustomModifiers()),
                _ => member.ToString(),
            }),
        ]).Select(fact => $"{type}: {fact}"));

    private static IEnumerable<Type> Bases(Type type) => type.BaseType is { } parent ? [parent, .. Bases(parent)] : [];

    /// <summary>The folder of a release's assemblies. The first call in a checkout builds them.</summary>
    private static async Task<string> Build(string release)
    {
        string root = SharedData.RepositoryRoot;
        Assert.SkipUnless(Path.Exists(Path.Combine(root, ".git")), "The release is built from the git history, which is absent.");
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This test needs bash.");
        var start = new ProcessStartInfo(Path.Combine(root, "build", "earlier"), [Released.Text(release, "commit").Trim()])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var build = Process.Start(start);
        Task<string> log = build.StandardError.ReadToEndAsync(Halt);
        string folder = await build.StandardOutput.ReadToEndAsync(Halt);
        await build.WaitForExitAsync(Halt);
        return new Outcome(build.ExitCode, folder, await log).Succeeded().Output.Trim();
    }

    private static async Task<string[][]> Run(byte[] binary, string assemblies)
    {
        using var shell = new Shell();
        Directory.CreateDirectory(shell.Folder.PathOf("program"));
        await File.WriteAllBytesAsync(shell.Folder.PathOf("program/Example.dll"), binary, Halt);
        Outcome outcome = await shell.Run($"""
            ln -s '{assemblies}'/*.dll program &&
            cp '{AppContext.BaseDirectory}CtsFast.Cli.Tests.runtimeconfig.json' program/Example.runtimeconfig.json &&
            '{Shell.Dotnet}' program/Example.dll
            """);
        return [.. outcome.Succeeded().Output.TrimEnd().Split('\n').Select(line => line.Split('\t'))];
    }
}
