using Microsoft.Playwright;

namespace IonoHil.Tests;

/// <summary>The system's Chromium, driven by Playwright.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public const float PatienceMs = 60_000;

    /// <summary>Skips the test if there is none.</summary>
    public static async Task<Chromium> LaunchAsync()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(_ => names, Path.Combine).FirstOrDefault(File.Exists);
        Skip.If(path is null, "Chromium is not on PATH.");
        IPlaywright playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        return new(playwright, await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
                "--disable-sync"],
        }));
    }

    /// <summary>In a time zone and a language that would show any mistake with either.</summary>
    public async Task<IPage> NewPageAsync()
    {
        IPage page = await browser.NewPageAsync(new() { TimezoneId = "Asia/Kolkata", Locale = "ru-RU" });
        page.SetDefaultTimeout(PatienceMs);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
