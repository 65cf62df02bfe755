using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>The samples, and small files for the tests of the analysis verbs.</summary>
internal static class AnalysisFiles
{
    public const string FourPoints = "time,value,error\n0,0.5,0.1\n1,0.3,0.1\n3,-0.2,0.1\n7,0.1,0.1\n";
    public const string Markup = "<img src=x onerror=alert(1)>&amp;_{a}";

    public static string Cycle => Sample("cycle.csv");

    public static string CycleModel => Sample("cycle-model.json");

    public static string Sample(string name) => Path.Combine(SharedData.RepositoryRoot, "samples", name);

    /// <summary>A damped random walk of variance 1 and time scale 2, with any further keys.</summary>
    public static string Walk(this ScratchFolder folder, string more = "") =>
        folder.Write("walk.json", $$"""{"format": 1, "kind": "carma", "alpha": [0.5], "sigma2": 1{{more}}}""");

    /// <summary>The cycle sample, with markup for the names of the file and its columns.</summary>
    public static string[] MarkedUp(this ScratchFolder folder) =>
    [
        folder.Write("<b onclick=x>.csv", $"<i>t,\"{Markup}\"\n{string.Join('\n', File.ReadLines(Cycle).Skip(1))}"),
        "--time", "1", "--value", "2",
    ];
}
