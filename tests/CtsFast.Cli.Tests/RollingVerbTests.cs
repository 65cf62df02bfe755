using System.Text.Json;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

public sealed class RollingVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_origin_is_the_held_out_backtest()
    {
        JsonElement held = Cli.Run("backtest", Cycle, "--order=2", "--last=6", "--holdout", "--json").Json;
        JsonElement rolled = Cli.Run("backtest", Cycle, "--order=2", "--rolling=1", "--horizon=6", "--json").Json;
        Assert.Equal(held.Number("rmse"), rolled.Number("rmse"), 1e-9);
        Assert.Equal(held.Numbers("time"), rolled.Numbers("forecasts", "time"));
        Assert.Equal(6, rolled.At("horizons").GetArrayLength());
    }

    [Fact]
    public void It_gives_a_summary_a_table_and_plots()
    {
        string[] call = ["backtest", Cycle, "--model", CycleModel, "--rolling", "12", "--horizon", "4"];
        Cli.Run(call).Succeeded().Output.Has("12 origins, 4 points apart", "below that of the last value carried forward");
        Cli.Run([.. call, "-o", _folder.PathOf("scores.csv")]).Succeeded();
        Cli.Run([.. call, "-o", _folder.PathOf("plot.svg")]).Succeeded();
        Assert.Equal(5, File.ReadAllLines(_folder.PathOf("scores.csv")).Length);
        File.ReadAllText(_folder.PathOf("plot.svg")).Has("Error by horizon", "Coverage by horizon", "last value carried forward");
        Cli.Run("backtest", Cycle, "--model", CycleModel, "--last", "9", "-o", _folder.PathOf("last.svg")).Succeeded();
    }

    [Theory]
    [InlineData("--last L, or --rolling N", "--drw")]
    [InlineData("cannot be used together", "--last=3", "--rolling=3")]
    [InlineData("no room for 100000 origins", "--rolling=100000")]
    public void A_call_that_cannot_work_is_refused(string cause, params string[] flags) =>
        Cli.Run(["backtest", Cycle, .. flags]).Refused(cause);
}
