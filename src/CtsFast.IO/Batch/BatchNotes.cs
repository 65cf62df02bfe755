namespace CtsFast.IO;

/// <summary>Passes on each of the reader's first notes once, however often tables are read. Thread-safe.</summary>
internal sealed class BatchNotes(Action<string>? note)
{
    private const int MostNotes = 20;

    private readonly HashSet<string> _noted = [];

    public void PassOn(IReadOnlyList<string> sentences)
    {
        lock (_noted)
        {
            foreach (string sentence in sentences)
            {
                if (_noted.Count < MostNotes && _noted.Add(sentence))
                    note?.Invoke(sentence);
            }
        }
    }
}
