using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>
/// A batch's progress on stderr: a bar that is redrawn on a screen, and otherwise plain lines, ever less often.
/// </summary>
internal sealed class ProgressDisplay(Terminal terminal) : IDisposable
{
    private const int BarWidth = 14;
    private const double LongestPauseSeconds = 60;

    private BatchProgress? _first;
    private double _nextLineSeconds = 1;

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{Figures.Fixed(seconds, 1)} s",
        < 100 => $"{Figures.Fixed(seconds, 0)} s",
        < 6000 => $"{Figures.Fixed(seconds / 60, 0)} min",
        _ => $"{Figures.Fixed(seconds / 3600, 1)} h",
    };

    public static string Rate(double perSecond) => $"{Figures.Significant(perSecond, 2)}/s";

    public void Show(BatchProgress progress)
    {
        double seconds = progress.Elapsed.TotalSeconds;
        if (_first is null || progress.Rows < _first.Rows)
            _first = progress;

        if (terminal.IsInteractive)
        {
            int filled = progress.Expected is { } expected and > 0 ? (int)(BarWidth * progress.Rows / expected) : 0;
            terminal.Status($"[{new string('#', filled)}{new string('-', BarWidth - filled)}] {Describe(progress, _first)}");
        }
        else if (seconds >= _nextLineSeconds)
        {
            terminal.Message($"progress: {Describe(progress, _first)}");
            _nextLineSeconds = seconds + Math.Min(seconds, LongestPauseSeconds);
        }
    }

    public void Dispose() => terminal.Status("");

    // The rate leaves out the time before the first rows, which goes on starting up and on passing over resumed series.
    private static string Describe(BatchProgress now, BatchProgress first)
    {
        double rate = now.Rows > first.Rows
            ? (now.Rows - first.Rows) / (now.Elapsed - first.Elapsed).TotalSeconds
            : (now.Rows - now.Resumed) / now.Elapsed.TotalSeconds;
        return now.Expected is { } expected and > 0
            ? $"{100 * now.Rows / expected}%, {now.Rows} series, {now.Failed} failed, {Rate(rate)}, " +
                $"{Duration((expected - now.Rows) / rate)} left"
            : $"{now.Rows} series, {now.Failed} failed, {Rate(rate)}";
    }
}
