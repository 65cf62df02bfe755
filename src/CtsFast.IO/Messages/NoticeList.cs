using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>What a reading has chosen, changed and doubted so far.</summary>
internal sealed class NoticeList
{
    private readonly List<Notice> _notices = [];

    public void Note(NoteKind kind, Sentence text) => _notices.Add(new Notice(kind, text));

    public void Warn(NoteKind kind, Sentence text) => _notices.Add(new Notice(kind, text) { IsWarning = true });

    /// <summary>Notes what each series of a table may bring up again.</summary>
    public void NoteOnce(NoteKind kind, Sentence text)
    {
        string message = text.Spell(null);
        if (!_notices.Exists(notice => notice.Message == message))
            Note(kind, text);
    }

    public void Add(NoticeList others) => _notices.AddRange(others._notices);

    /// <summary>The notes of the lists, and then their warnings.</summary>
    public static ImmutableArray<Notice> Join(params ReadOnlySpan<NoticeList?> lists)
    {
        List<Notice>? all = null;
        foreach (bool warnings in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (NoticeList? list in lists)
            {
                if (list is { _notices.Count: > 0 })
                    (all ??= []).AddRange(list._notices.FindAll(notice => notice.IsWarning == warnings));
            }
        }

        return all is null ? [] : [.. all];
    }
}
