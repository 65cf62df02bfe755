namespace CtsFast.Cli.Tests;

/// <summary>What only a real process shows: pipes, redirections and signals.</summary>
public class ProcessTests
{
    [Fact]
    public async Task A_closed_pipe_ends_the_run_quietly()
    {
        using var shell = new Shell();
        shell.Folder.Write("data.csv", Tables.Walk(count: 20_000));
        shell.Folder.Write("model.json", Tables.UnitModel);
        Outcome outcome = await shell.Run("build/run loglik data.csv --time 1 --value 2 --model model.json --json | head -c 10");
        Assert.Equal(new Outcome(0, "{\"n\":20000", ""), outcome);
    }

    [Fact]
    public async Task Output_to_a_shared_file_overwrites_nothing()
    {
        using var shell = new Shell();
        Outcome outcome = await shell.Run("{ echo before; build/run --version; echo after; } > log; cat log");
        Assert.Matches("^before\nctsfast .*\nafter\n$", outcome.Output);
    }

    [Fact]
    public async Task A_signal_stops_a_search_and_leaves_no_file()
    {
        using var shell = new Shell();
        shell.Folder.Write("data.csv", Tables.Walk(count: 50_000));

        // The first line of the trace shows that the search is under way.
        Outcome outcome = await shell.Run("""
            build/run scan data.csv --max-order 20 --trace -o out.csv 2> log &
            while kill -0 $! && ! grep -qs ^trace log; do sleep 0.02; done
            kill -TERM $!
            wait $!
            """);
        Assert.True(outcome.Code is 130 or 143, $"Exit {outcome.Code}");
        Assert.Equal(["data.csv", "log"], shell.Folder.FileNames);
    }
}
