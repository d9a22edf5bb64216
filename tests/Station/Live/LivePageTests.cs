using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using IonoHil.Benchmarks;
using IonoHil.Formats.Text;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Live;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IonoHil.Tests.Station;

public sealed class LivePageTests : IDisposable
{
    private readonly TestCampaign test = new();

    [SkippableFact]
    public async Task In_chromium_the_page_follows_a_campaign_and_then_browses_it_at_phone_width()
    {
        await using Chromium browser = await Chromium.LaunchAsync();
        IPage page = await browser.NewPageAsync();
        ConcurrentBag<string> complaints = [], hosts = [];
        page.PageError += (_, error) => complaints.Add(error);
        page.Console += (_, message) => complaints.Add(message.Text);
        page.Request += (_, request) => hosts.Add(new Uri(request.Url).Host);

        using SemaphoreSlim goOn = new(0);
        test.Clock.At(5, () => goOn.Wait((int)Chromium.PatienceMs));
        using Campaign campaign = test.Open(
            CampaignStations.Short + $$"""
                site.name = {{TomlText.Quote(LiveServerTests.AwkwardName)}}
                schedule.period_s = 60
                emulator.passage = { start_s = 10, duration_s = 160, height_km = 200, vertical_speed_m_s = 0 }
                """,
            new() { Count = 3 });
        LiveServer server = await LiveServer.StartAsync(new LiveRoutes(campaign), new(IPAddress.Loopback, 0));
        Task running = campaign.RunAsync(CancellationToken.None);
        try
        {
            await page.GotoAsync(server.Url.ToString());
            await WatchHalfASweepAsync(page);
            goOn.Release();
            await running;
            await ReadTheResultAsync(page);
            await BrowseOnAPhoneAsync(page);
            Assert.Empty(complaints);
            Assert.Equal(["127.0.0.1"], hosts.Where(host => host != "").Distinct());
        }
        finally
        {
            goOn.Release();
            await running;
            await server.DisposeAsync();
        }

        await Expect(page.Locator("#state")).ToHaveTextAsync("Offline");
        await Expect(page.Locator("#health")).Not.ToContainTextAsync("good");
    }

    public void Dispose() => test.Dispose();

    private static async Task WatchHalfASweepAsync(IPage page)
    {
        await Expect(page.Locator("#sweep-note")).ToContainTextAsync("sweeping at 5.");
        await Expect(page.Locator("h1")).ToHaveTextAsync(LiveServerTests.AwkwardName);
        await Expect(page.Locator("img:not(#moving-heights, #moving-density)")).ToHaveCountAsync(1);

        // The o trace is drawn up to 5.5 MHz, which is 52% of the sweep, and nothing is drawn beyond.
        await page.WaitForFunctionAsync("""
            () => {
              const image = new Image();
              image.src = document.querySelector('#sweep image')?.getAttribute('href') ?? '';
              if (!image.width) return false;
              const context = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true });
              context.drawImage(image, 0, 0);
              const hasO = (from, to) => context.getImageData(from * image.width, 0, (to - from) * image.width, image.height).data
                .some((red, i, data) => i % 4 === 0 && red > 200 && data[i + 3] > 200);
              return hasO(0.4, 0.5) && !hasO(0.56, 1);
            }
            """.ReplaceLineEndings(" "));
    }

    private async Task ReadTheResultAsync(IPage page)
    {
        await Expect(page.Locator("#time")).ToHaveTextAsync("2027-03-01 00:00:00 UTC");
        await Expect(page.Locator("#status")).ToHaveTextAsync("Disturbed");
        string[] shown = (await page.Locator("#disturbances tr:has-text('Height') small").InnerTextAsync()).Split(" to ");
        var (_, lowKm, highKm) = test.Rows[2].Disturbances[0].HeightKm;
        double lastDigitKm = Math.Pow(10, -decimal.Parse(shown[0], CultureInfo.InvariantCulture).Scale);
        Assert.InRange(lowKm.Value - double.Parse(shown[0], CultureInfo.InvariantCulture), 0, lastDigitKm);
        Assert.InRange(double.Parse(shown[1], CultureInfo.InvariantCulture) - highKm.Value, 0, lastDigitKm);
        Assert.InRange(lastDigitKm, 0, (highKm.Value - lowKm.Value) / 10);
        await Expect(page.Locator("#events a")).ToContainTextAsync("Enhancement, 2027-02-28 23:59 to 00:00");
        foreach (string drawn in new[] { "#ionogram image", "#amplitude .dots.o", "#amplitude .dashed.x", "#residual .dots.x" })
        {
            await Expect(page.Locator(drawn)).ToBeVisibleAsync();
        }
    }

    private async Task BrowseOnAPhoneAsync(IPage page)
    {
        await page.SetViewportSizeAsync(360, 700);
        await page.Locator("#day-before").ClickAsync();
        await Expect(page.Locator("#day")).ToHaveValueAsync("2027-02-28");
        await page.Locator("#heights").ClickAsync(new() { Position = new() { X = 60, Y = 50 } });
        await Expect(page.Locator("#status")).ToHaveTextAsync("Quiet");
        Assert.EndsWith("#20270228T235800Z", page.Url);
        Assert.Equal(0, await page.EvaluateAsync<int>("document.documentElement.scrollWidth - innerWidth"));

        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("trace.csv").ClickAsync());
        Assert.Equal(File.ReadAllText(test.PathOf(test.Rows[0], "trace.csv")), File.ReadAllText(await download.PathAsync()));
        await page.Locator("#timeline").PressAsync("ArrowRight");
        await Expect(page.Locator("#time")).ToContainTextAsync("23:59:00");
        await page.Locator("#follow").ClickAsync();
        await Expect(page.Locator("#time")).ToContainTextAsync("00:00:00");

        await page.Locator("#days").SelectOptionAsync("3");
        await Expect(page.Locator("#heights")).ToContainTextAsync("02-28");
        await Expect(page.Locator("#heights .block.quiet")).ToBeVisibleAsync();
        download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Labelled ionogram").ClickAsync());
        using SkiaSharp.SKBitmap picture = SkiaSharp.SKBitmap.Decode(await download.PathAsync());
        Assert.Equal(1440, picture.Width);
    }
}
