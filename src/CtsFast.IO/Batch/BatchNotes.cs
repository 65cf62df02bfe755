namespace CtsFast.IO;

/// <summary>Passes on each of the reader's first notices once, however often tables are read. Thread-safe.</summary>
internal sealed class BatchNotes(Action<Notice>? notify)
{
    private const int MostNotes = 20;

    private readonly HashSet<string> _noted = [];

    public void PassOn(params IEnumerable<Notice> notices)
    {
        lock (_noted)
        {
            foreach (Notice notice in notices)
            {
                if (_noted.Count < MostNotes && _noted.Add(notice.Message))
                    notify?.Invoke(notice);
            }
        }
    }
}
