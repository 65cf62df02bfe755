using System.Text.RegularExpressions;
using System.Xml.Linq;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Holds the code to the table in docs/architecture.md, and the table to the design.</summary>
public partial class ArchitectureTests
{
    /// <summary>The files directly in the engine's folder.</summary>
    private const string Top = "";

    /// <summary>Each folder of the engine with those that it may use, in the order of the table.</summary>
    private static readonly (string Folder, string[] MayUse)[] Table =
    [
        .. FolderRow().Matches(File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, "docs", "architecture.md")))
            .Select(row => (row.Groups[1].Value, row.Groups[2].Value.Split(", ").Except(["nothing"]).ToArray())),
    ];

    [Theory]
    [InlineData("CtsFast")]
    [InlineData("CtsFast.IO", "CtsFast")]
    [InlineData("CtsFast.Operations", "CtsFast.IO", "CtsFast.Operations.Generator")]
    [InlineData("CtsFast.Cli", "CtsFast.Operations")]
    public void Projects_point_one_way(string project, params string[] expected) =>
        Assert.Equal(expected, References(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension));

    [Fact]
    public void The_table_names_every_folder_and_its_arrows_point_up()
    {
        Assert.Empty(EngineUses.All.Select(use => FolderOf(use.File)).Except([Top, .. Table.Select(row => row.Folder)]));
        Assert.Equal("Numerics", Table[0].Folder);
        for (int i = 0; i < Table.Length; i++)
            Assert.Empty(Table[i].MayUse.Except(Table[..i].Select(row => row.Folder)));
    }

    [Fact]
    public void Folders_use_only_what_the_table_allows()
    {
        var arrows = EngineUses.All.Where(use => use.Declaration is not null)
            .ToLookup(use => (From: FolderOf(use.File), To: FolderOf(use.Declaration)));
        (string, string)[] allowed = [(Top, "Numerics"), .. Table.SelectMany(row => row.MayUse.Select(to => (row.Folder, to)))];
        AssertNone(arrows
            .Where(arrow => arrow.Key.From != arrow.Key.To && !allowed.Contains(arrow.Key))
            .Where(arrow => arrow.Key.To != Top || arrow.Key.From == "Numerics")
            .SelectMany(arrow => arrow));
        Assert.NotEmpty(arrows[("Carma", "Series")]);
    }

    [Fact]
    public void The_engine_knows_no_files_formats_console_or_plots()
    {
        Assert.Equal(["MathNet.Numerics", "Microsoft.Extensions.ObjectPool"], References("CtsFast", "PackageReference"));
        Assert.Contains(EngineUses.All, use => use.Type == "System.Math");
        AssertNone(EngineUses.All.Where(use => Outside().IsMatch(use.Type) && !FindsTheShim(use)));
    }

    private static bool FindsTheShim(EngineUse use) =>
        use is { File: "Numerics/Lapack/ShimLoader.cs", Type: "System.IO.File" or "System.IO.Path" };

    private static void AssertNone(IEnumerable<EngineUse> uses) =>
        Assert.True(!uses.Any(), string.Join('\n', uses.Select(use => $"{use.File} may not use {use.Type}.")));

    private static string FolderOf(string file) => file.Split('/') is [var folder, _, ..] ? folder : Top;

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Path.Combine(SharedData.RepositoryRoot, "src", project, $"{project}.csproj"))
            .Descendants(kind).Select(reference => (string)reference.Attribute("Include"));

    [GeneratedRegex(@"^\| `src/CtsFast/(\w+)` \|.*\| (.+) \|$", RegexOptions.Multiline)]
    private static partial Regex FolderRow();

    [GeneratedRegex(@"^System\.(Console|IO\.|Text\.Json\.|Xml\.|Formats\.|Data\.|Drawing\.|Net\.)")]
    private static partial Regex Outside();
}
