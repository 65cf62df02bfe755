using System.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>One run of a request: its cancellation, its notices and its progress.</summary>
internal sealed class Job(Verb verb, OptionSpelling spelling, RunOptions options, CancellationToken cancellation)
{
    private const int MostNotices = 1000;

    private readonly Lock _lock = new();
    private readonly List<Notice> _notices = [];
    private readonly long _started = Stopwatch.GetTimestamp();

    public Verb Verb => verb;

    public RunOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    public OptionSpelling Spelling => spelling;

    public TimeUnitCheck Units { get; } = new();

    /// <summary>The series read last, whose lines a fault in the engine's input is traced back to.</summary>
    public SourcedSeries? Data { get; set; }

    /// <summary>The model that the request gave, once read: standard input cannot be read again.</summary>
    public ProcessModel? GivenModel { get; set; }

    public IReadOnlyList<Notice> Notices => _notices;

    public void Note(string code, Sentence text) => Tell(new Notice(code, text));

    public void Warn(string code, Sentence text) => Tell(new Notice(code, text) { IsWarning = true });

    public void Warn(FitWarning warning, Sentence text) =>
        Tell(new Notice(warning.Kind, text, warning.Notice.Option) { IsWarning = true });

    public void Tell(IEnumerable<Notice> notices)
    {
        foreach (Notice notice in notices)
            Tell(notice);
    }

    /// <summary>Passes a notice on, in the front's words.</summary>
    public void Tell(Notice notice)
    {
        Notice spelled = notice.SpeltBy(spelling);
        lock (_lock)
        {
            if (_notices.Count < MostNotices)
                _notices.Add(spelled);
            options.OnNotice?.Invoke(spelled);
        }
    }

    public void Trace(string line)
    {
        lock (_lock)
        {
            options.OnTrace?.Invoke(line);
        }
    }

    public void Report(RunProgress progress)
    {
        lock (_lock)
        {
            options.OnProgress?.Invoke(progress);
        }
    }

    public void ReportTrial(int trial, double objective) =>
        Report(new RunProgress { Done = trial, Objective = objective, Elapsed = Stopwatch.GetElapsedTime(_started) });

    /// <summary>The words of the warnings alone, or of the others, as the front spells them.</summary>
    public IEnumerable<string> Spell(IEnumerable<Notice> notices, bool warnings) =>
        notices.Where(notice => notice.IsWarning == warnings).Select(notice => notice.ToString(spelling));

    public UsageException Missing(string option) => UsageException.Missing(verb, option, spelling);

    public T Guard<T>(Func<T> work) => Failures.Guard(spelling, this, work);
}
