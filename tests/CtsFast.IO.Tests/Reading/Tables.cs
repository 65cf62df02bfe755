using System.IO.Compression;
using System.Text;

namespace CtsFast.IO.Tests;

/// <summary>Reads tables from text and bytes.</summary>
internal static class Tables
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));

    public static SourcedSeries Read(string text, SeriesReadOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static SourcedSeries Read(byte[] bytes, SeriesReadOptions options = null) =>
        SeriesReader.Read(new MemoryStream(bytes), "data", options, Token);

    public static string[] Dates(this SourcedSeries data) => [.. data.Series.Times.Select(data.Axis.Format)];

    public static void Refuses(string phrase, Func<object> read) =>
        Assert.Contains(phrase, Assert.Throws<InvalidFileException>(read).Notice.ToString(AsFlag), StringComparison.Ordinal);

    public static string AsFlag(string option, string value) => $"--{option} {value}".TrimEnd();

    public static void Mention(this IEnumerable<string> messages, string phrase) =>
        Assert.Contains(messages, message => message.Contains(phrase, StringComparison.Ordinal));

    public static void Note(this IEnumerable<Notice> notices, string phrase) =>
        notices.Where(notice => !notice.IsWarning).Select(notice => notice.ToString(AsFlag)).Mention(phrase);

    public static void Warn(this IEnumerable<Notice> notices, string phrase) =>
        notices.Where(notice => notice.IsWarning).Select(notice => notice.ToString(AsFlag)).Mention(phrase);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
