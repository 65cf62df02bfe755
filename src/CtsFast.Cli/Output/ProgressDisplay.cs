using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>
/// Progress on stderr. That of a batch is a bar that is redrawn on a screen. Otherwise it is plain lines, from the first second
/// on and ever less often.
/// </summary>
internal sealed class ProgressDisplay(Terminal terminal) : IDisposable
{
    private const int BarWidth = 14;
    private const double LongestPauseSeconds = 60;

    private RunProgress? _first;
    private double _nextLineSeconds = 1;

    public void Show(RunProgress progress)
    {
        double seconds = progress.Elapsed.TotalSeconds;
        if (progress.Objective is not { } objective)
        {
            ShowBatch(progress, seconds);
        }
        else if (seconds >= _nextLineSeconds)
        {
            terminal.Message($"progress: trial {progress.Done}, objective {Figures.Plain(objective)}");
            _nextLineSeconds = seconds + Math.Min(0.5 * seconds, terminal.IsInteractive ? 2 : LongestPauseSeconds);
        }
    }

    public void Dispose()
    {
        if (_first is not null)
            terminal.Status("");
    }

    // The rate leaves out the time before the first rows, which goes on starting up and on passing over resumed series.
    private static string Describe(RunProgress now, RunProgress first)
    {
        double rate = now.Done > first.Done
            ? (now.Done - first.Done) / (now.Elapsed - first.Elapsed).TotalSeconds
            : (now.Done - now.Resumed) / now.Elapsed.TotalSeconds;
        return now.Expected is { } expected and > 0
            ? $"{100 * now.Done / expected}%, {now.Done} series, {now.Failed} failed, {Figures.Rate(rate)}, " +
                $"{Figures.Duration((expected - now.Done) / rate)} left"
            : $"{now.Done} series, {now.Failed} failed, {Figures.Rate(rate)}";
    }

    private void ShowBatch(RunProgress progress, double seconds)
    {
        if (_first is null || progress.Done < _first.Done)
            _first = progress;
        if (terminal.IsInteractive)
        {
            int filled = progress.Expected is { } expected and > 0 ? (int)(BarWidth * progress.Done / expected) : 0;
            terminal.Status($"[{new string('#', filled)}{new string('-', BarWidth - filled)}] {Describe(progress, _first)}");
        }
        else if (seconds >= _nextLineSeconds)
        {
            terminal.Message($"progress: {Describe(progress, _first)}");
            _nextLineSeconds = seconds + Math.Min(seconds, LongestPauseSeconds);
        }
    }
}
