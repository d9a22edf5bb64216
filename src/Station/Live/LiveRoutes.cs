using System.Globalization;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Emulator;
using IonoHil.Reports.Moving;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using Microsoft.AspNetCore.Http;
using static System.FormattableString;

namespace IonoHil.Station.Live;

/// <summary>The page and its API. Files are found by a sounding's id and its list of them, never by a request's path.</summary>
/// <param name="archive">What is served.</param>
/// <param name="index">Its index.</param>
/// <param name="campaign">The campaign that writes it; null for a finished archive.</param>
internal sealed class LiveRoutes(Archive archive, ArchiveIndex index, Campaign? campaign)
{
    private const string PagePrefix = "IonoHil.Station.Live.Page.";

    private readonly SweepPreview preview = new();
    private readonly TravellingStore travelling = new(archive);

    public LiveRoutes(Campaign running)
        : this(running.Writer.Archive, running.Writer.Index, running)
    {
    }

    public async Task AnswerAsync(HttpContext context)
    {
        try
        {
            await ((context.Request.Path.Value ?? "").Split('/') switch
            {
                ["", "health"] => Health(context),
                ["", "metrics"] => Metrics(context),
                ["", "api", "status"] => context.Json(StationStatus.Of(campaign, archive, index)),
                ["", "api", "sweep"] => Sweep(context),
                ["", "api", "timeline"] => ForDay(context, day => context.Json(Timeline(day))),
                ["", "api", "soundings.csv"] => ForDay(context, day => context.Csv(
                    Invariant($"soundings-{day:yyyy-MM-dd}.csv"), Tables.Soundings, index.Between(day, day.AddDays(1)))),
                ["", "api", "events.csv"] => ForDay(context, day => context.Csv(
                    Invariant($"events-{day:yyyy-MM-dd}.csv"), Tables.Events, index.Events(day, day.AddDays(1)))),
                ["", "api", "travelling", var name] => ForDay(context, day => travelling.Picture(day, name) is { } picture
                    ? context.Download(picture, picture.Name)
                    : context.Refuse(StatusCodes.Status404NotFound, "There is no such picture of that day.")),
                ["", "api", "soundings", var id] when Find(id) is { } sounding => Describe(context, sounding),
                ["", "files", var id, .. var name] when Find(id) is { } sounding
                    && sounding.Files().TryGetValue(string.Join('/', name), out FileInfo? file) =>
                    context.Download(file, $"{sounding.Id}-{string.Join('-', name)}"),
                ["", var name] when PageFile(name is "" ? "index.html" : name) is { } content =>
                    context.Bytes(content, name is "" ? ".html" : name),
                _ => context.Refuse(StatusCodes.Status404NotFound, "There is no such page, sounding or file."),
            });
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException && !context.Response.HasStarted)
        {
            string cause = failure is IndexLostException ? failure.Message : "It cannot be read now.";
            await context.Refuse(StatusCodes.Status503ServiceUnavailable, cause);
        }
    }

    private static byte[]? PageFile(string name)
    {
        using Stream? resource = typeof(LiveRoutes).Assembly.GetManifestResourceStream(PagePrefix + name);
        byte[]? content = resource is null ? null : new byte[resource.Length];
        resource?.ReadExactly(content);
        return content;
    }

    private static Task Describe(HttpContext context, StoredSounding sounding)
    {
        SoundingRow row = sounding.Summarise();
        return context.Json(new
        {
            Sounding = row,
            sounding.Id.Folder,
            Results = StoredSounding.Prefix(row.Revision),
            Files = sounding.Files().Select(file => new { Name = file.Key, Bytes = file.Value.Length }),
        });
    }

    private StoredSounding? Find(string text) => SoundingId.Parse(text) is { } id ? archive.Find(id) : null;

    private Task Health(HttpContext context)
    {
        StationStatus status = StationStatus.Of(campaign, archive, index);
        return context.Json(
            new { status.Healthy, status.State, status.Problems },
            status.Healthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }

    private Task Metrics(HttpContext context)
    {
        StationStatus status = StationStatus.Of(campaign, archive, index);
        SoundingRow? latest = status.Latest is { } id ? archive.Find(id)?.Summarise() : null;
        return StationMetrics.WriteAsync(context, status, campaign?.State.Now, latest);
    }

    private async Task Sweep(HttpContext context) => await context.Json(campaign?.State.Now is { Sweep: { } part } now
        ? await preview.Of(part, now.Settings).WaitAsync(context.RequestAborted)
        : null);

    /// <summary>Answers for the day in the query, or without one for that of the latest sounding.</summary>
    private Task ForDay(HttpContext context, Func<DateTimeOffset, Task> answer)
    {
        if (!context.Request.Query.TryGetValue("day", out var asked))
        {
            DateTimeOffset latest = (campaign?.State.Now.Latest ?? index.Latest()?.Id)?.Slot ?? TimeProvider.System.GetUtcNow();
            return answer(new(latest.UtcDateTime.Date, TimeSpan.Zero));
        }

        return DateTimeOffset.TryParseExact(
            asked.ToString(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset day)
            && day.Year is >= 1000 and < 3000
            ? answer(day)
            : context.Refuse(StatusCodes.Status400BadRequest, "day must be a date such as 2027-03-01.");
    }

    private object Timeline(DateTimeOffset day)
    {
        var (before, after) = index.Around(day, day.AddDays(1));
        TravellingDay tracked = travelling.Day(day);
        return new
        {
            Day = Invariant($"{day:yyyy-MM-dd}"),
            Before = before,
            After = after,
            Soundings = index.Between(day, day.AddDays(1)),
            Events = index.Events(day, day.AddDays(1)),
            Travelling = travelling.Between(day, day.AddDays(1)).Select(EventsJson.Event).ToArray(),
            Tracked = travelling.Picture(day, TrackingPlots.HeightsFileName) is null ? null : new
            {
                TimeUtc = tracked.TrackedUtc,
                tracked.Statement,
            },
        };
    }
}
