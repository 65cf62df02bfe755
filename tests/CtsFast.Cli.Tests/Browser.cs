using PuppeteerSharp;

namespace CtsFast.Cli.Tests;

/// <summary>Opens pages in the headless Chromium on the PATH, and checks what every page must get right.</summary>
internal static class Browser
{
    /// <summary>
    /// Lists faults of layout: sideways scrolling, repeated ids, and plot text that is cut off, tiny or overlapping.
    /// </summary>
    private const string FindFaults =
        """
        () => {
          const faults = [];
          if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
          const ids = [...document.querySelectorAll('[id]')].map(element => element.id);
          if (new Set(ids).size < ids.length) faults.push('ids repeat');
          for (const svg of document.querySelectorAll('svg')) {
            const frame = svg.getBoundingClientRect(), name = svg.getAttribute('aria-label');
            const texts = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()])
              .filter(([, box]) => box.width > 0);
            if (frame.width < 300 || frame.height < 150 || texts.length < 6) faults.push(`${name}: too small, or unlabelled`);
            texts.forEach(([text, a], i) => {
              if (a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2)
                faults.push(`${name}: '${text}' is cut off`);
              if (a.height < 9) faults.push(`${name}: '${text}' is tiny`);
              for (const [other, b] of texts.slice(i + 1)) {
                if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
                    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
                  faults.push(`${name}: '${text}' overlaps '${other}'`);
              }
            });
          }
          return faults;
        }
        """;

    /// <summary>Asserts that a file loads nothing else and is laid out well at a width, then runs a test's own checks.</summary>
    public static async Task Inspect(string path, int width, Func<IPage, Task> check)
    {
        string chromium = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.True(chromium is not null, "Install chromium to run the browser tests.");
        await using IBrowser browser = await Puppeteer.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--no-sandbox"] });
        await using IPage page = await browser.NewPageAsync();
        await page.SetViewportAsync(new() { Width = width, Height = 900 });
        List<string> events = [];
        page.Request += (_, sent) => events.Add(sent.Request.Url);
        page.Console += (_, logged) => events.Add(logged.Message.Text);
        await page.GoToAsync(new Uri(path).AbsoluteUri);

        Assert.Equal([new Uri(path).AbsoluteUri], events.Where(entry => !entry.StartsWith("data:", StringComparison.Ordinal)));
        string[] faults = await page.EvaluateFunctionAsync<string[]>(FindFaults);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
        await check(page);
    }
}
