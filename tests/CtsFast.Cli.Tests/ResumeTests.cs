using System.Reflection;
using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _table;

    public ResumeTests() => _table = _folder.Write("in.csv", Survey.Table(120));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".csv", false)]
    [InlineData(".jsonl", true)]
    [InlineData(".parquet", false)]
    public void An_interrupted_run_goes_on_to_the_same_bytes_whatever_became_of_its_last_rows(string format, bool ungrouped)
    {
        File.AppendAllText(_table, ungrouped ? "s0,99,0.1,0.06\n" : "");
        (string whole, string output) = (_folder.PathOf("whole" + format), _folder.PathOf("out" + format));
        int trials = Cli.Run("batch", _table, "--drw", "--trace", "--threads", "1", "-o", whole).Succeeded()
            .Error.Split("trace:").Length;
        var random = new Random(5);
        for (int round = 0; round < 8; round++)
        {
            Interrupt(_table, output, random.Next(trials / 4, trials * 9 / 10));
            Assert.False(File.Exists(output));
            using (FileStream torn = File.OpenWrite($"{output}.partial/{(round % 2 == 0 ? "rows" : "marks")}"))
            {
                torn.Position = random.NextInt64(torn.Length / 2, torn.Length);
                torn.SetLength(round % 4 < 2 ? torn.Position : torn.Length);
                torn.Write("\0\0torn"u8);
            }

            Assert.InRange(Cli.Run("batch", _table, "--drw", "--resume", "--json", "-o", output).Json.Number("resumed"), 0, 119);
            Survey.AssertSameBytes(whole, output);
            File.Delete(output);
        }
    }

    [Fact]
    public void Resuming_does_only_the_rest_and_nothing_once_it_is_complete()
    {
        string output = _folder.PathOf("out.csv");
        string[] call = ["batch", _table, "--drw", "--trace", "--resume", "--json", "-o", output];
        int all = Cli.Run(call).Succeeded().Error.Split("trace:").Length;
        File.Delete(output);
        Interrupt(_table, output, all * 9 / 10);
        Outcome rest = Cli.Run(call);
        Assert.InRange(rest.Json.Number("resumed"), 60, 119);
        Assert.InRange(rest.Error.Split("trace:").Length, 2, all / 2);
        Outcome again = Cli.Run(call);
        Assert.Equal(120, again.Json.Number("resumed"));
        Assert.DoesNotContain("trace:", again.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Other_options_or_changed_input_are_refused_and_the_work_is_kept()
    {
        string output = _folder.PathOf("out.csv");
        Outcome Resume(params string[] flags) => Cli.Run(["batch", _table, "--resume", "-o", output, .. flags]);
        Interrupt(_table, output, trials: 50);
        Resume("--dho").Refused("--order '1', not '2'");
        Resume("--drw", "--error", "none").Refused("--error");
        Resume("--drw", "--shard", "0/2").Refused("number of shards");

        (string text, DateTime written) = (File.ReadAllText(_table), File.GetLastWriteTimeUtc(_table));
        File.WriteAllText(_table, text[..^2] + "7\n");
        File.SetLastWriteTimeUtc(_table, written);
        Resume("--drw").Refused("other input");
        File.WriteAllText(_table, text);
        Resume("--order", "1", "--ma", "0", "--threads", "3").Succeeded().Error.Has("Resuming after");
        Resume("--dho").Refused("other options");
    }

    [Fact]
    public void Two_runs_cannot_write_one_output()
    {
        using var running = new Journal(_folder.PathOf("out.csv"));
        Cli.Run("batch", _table, "-o", _folder.PathOf("out.csv")).Refused("Another run is writing");
    }

    [Fact]
    public void Every_option_that_shapes_the_rows_is_recorded()
    {
        AssertRecorded<FitOptions>(BatchSettings.Of);
        AssertRecorded<SeriesReadOptions>(BatchSettings.Of);
    }

    [Theory]
    [MemberData(nameof(Survey.Formats), MemberType = typeof(Survey))]
    public async Task A_process_that_is_killed_at_random_moments_ends_with_the_same_bytes(string format)
    {
        using var shell = new Shell();
        string table = shell.Folder.Write("in.csv", Survey.Table(800));
        Cli.Run("batch", table, "--order", "2", "-o", shell.Folder.PathOf("whole" + format)).Succeeded();

        // Each signal comes a random few hundredths of a second after the journal has grown. On a busy machine the run
        // may end before the kill is sent, and then it is begun again.
        Outcome outcome = await shell.Run($$"""
            set -m; RANDOM=7
            size() { stat -c %s out{{format}}.partial/marks 2>/dev/null || echo 0; }
            interrupt() {
                before=$(size)
                build/run batch in.csv --order 2 --threads 1 --resume -o out{{format}} &
                while kill -0 $! && (($(size) <= before + 40)); do sleep 0.005; done
                sleep 0.0$((RANDOM % 5))
                kill -$1 $!
                wait $!
                [[ ! -e out{{format}} ]] || cmp out{{format}} whole{{format}} || exit
            }
            for try in {1..8}; do
                rm -rf out{{format}}*
                interrupt KILL
                [[ -e out{{format}} ]] || break
            done
            interrupt INT
            build/run batch in.csv --order 2 --resume -o out{{format}} && cmp out{{format}} whole{{format}}
            """);
        outcome.Succeeded().Error.Has("Resuming after");
    }

    [Fact]
    public async Task A_full_disk_stops_the_run_and_it_resumes_once_there_is_room()
    {
        using var shell = new Shell();
        Outcome trial = await shell.Run("unshare -rm mount -t tmpfs none build");
        Assert.SkipWhen(trial.Code != 0, "No private file system can be mounted.");
        string table = shell.Folder.Write("in.csv", Survey.Table(600));
        Cli.Run("batch", table, "--drw", "-o", shell.Folder.PathOf("whole.csv")).Succeeded();
        shell.Folder.Write("full.sh", """
            mkdir disk && mount -t tmpfs -o size=160k none disk || exit
            build/run batch in.csv --drw -o disk/out.csv
            echo "exit $? leaves" disk/*
            mount -o remount,size=4m none disk
            build/run batch in.csv --drw -o disk/out.csv --resume && cmp disk/out.csv whole.csv
            """);
        Outcome outcome = (await shell.Run("unshare -rm bash full.sh")).Succeeded();
        Assert.Equal("exit 1 leaves disk/out.csv.partial\n", outcome.Output);
        outcome.Error.Has("No space left", "--resume does the rest", "Resuming after");
    }

    /// <summary>Starts a batch of damped random walks, and cancels it after some trials of its searches.</summary>
    internal static void Interrupt(string table, string output, int trials, BatchOptions options = null)
    {
        using var cancel = new CancellationTokenSource();
        void Count(FitProgress trial)
        {
            if (--trials == 0)
                cancel.Cancel();
        }

        var fit = new FitOptions { Order = 1, MovingAverageOrder = 0, Threads = 1, Trace = Count };
        Assert.ThrowsAny<OperationCanceledException>(() => BatchFile.Fit([table], output, fit, null, options, cancel.Token));
    }

    private static void AssertRecorded<T>(Func<T, List<BatchSetting>> settingsOf)
        where T : new()
    {
        object[] samples =
        [
            7, 0.37, true, "x", ',', new[] { "x" }, new CarmaModel([0.5], [], 1), new[] { ParameterRule.Fix("sd", 1) },
            new[] { new MeanCycle(1) }, ValueTransform.Log,
        ];
        foreach (PropertyInfo option in typeof(T).GetProperties().Where(option => option.Name is not ("Threads" or "Trace")))
        {
            var changed = new T();
            Type type = Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;
            option.SetValue(changed, type.IsEnum ? Enum.ToObject(type, 1) : samples.First(type.IsInstanceOfType));
            Assert.False(settingsOf(changed).SequenceEqual(settingsOf(new T())), option.Name);
        }
    }
}
