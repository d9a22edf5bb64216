using System.Globalization;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Emulator;
using IonoHil.Reports.Files;
using IonoHil.Reports.Moving;
using IonoHil.Reports.Plots;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using Microsoft.AspNetCore.Http;
using static System.FormattableString;

namespace IonoHil.Station.Live;

/// <summary>The page and its API. Files are found by a sounding's id and its list of them, never by a request's path.</summary>
/// <param name="archive">What is served.</param>
/// <param name="index">Its index.</param>
/// <param name="campaign">The campaign that writes it; null for a finished archive.</param>
internal sealed class LiveRoutes(Archive archive, ArchiveIndex index, Campaign? campaign) : IRoutes
{
    /// <summary>The longest timeline, and the most soundings that one of several days shows.</summary>
    private const int MostDays = 31, MostShown = 2000;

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
                ["", "api", "timeline"] => ForDays(context, (first, days) => context.Json(Timeline(first, days))),
                ["", "api", "soundings.csv"] => ForDays(context, (first, days) => context.Csv(
                    Invariant($"soundings-{first:yyyy-MM-dd}.csv"), Tables.Soundings, index.Between(first, first.AddDays(days)))),
                ["", "api", "events.csv"] => ForDays(context, (first, days) => context.Csv(
                    Invariant($"events-{first:yyyy-MM-dd}.csv"), Tables.Events, index.Events(first, first.AddDays(days)))),
                ["", "api", "travelling", var name] => ForDay(context, day => travelling.Picture(day, name) is { } picture
                    ? context.Download(picture, picture.Name)
                    : context.Refuse(StatusCodes.Status404NotFound, "There is no such picture of that day.")),
                ["", "api", "soundings", var id] when Find(id) is { } sounding => Describe(context, sounding),
                ["", "api", "soundings", var id, IonogramPlot.FileName] when Find(id) is { } sounding =>
                    Labelled(context, sounding),
                ["", "files", var id, .. var name] when Find(id) is { } sounding
                    && sounding.Files().TryGetValue(string.Join('/', name), out FileInfo? file) =>
                    context.Download(file, $"{sounding.Id}-{string.Join('-', name)}"),
                ["", var name] when PageFiles.Find(name is "" ? "index.html" : name, "Live") is { } content =>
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

    private static async Task Labelled(HttpContext context, StoredSounding sounding)
    {
        try
        {
            byte[] png = await LabelledIonogram.DrawAsync(sounding, context.RequestAborted);
            context.OfferAs($"{sounding.Id}-{IonogramPlot.FileName}");
            await context.Bytes(png, IonogramPlot.FileName);
        }
        catch (InputException failure)
        {
            await context.Refuse(StatusCodes.Status404NotFound, sounding.WithoutFolder(failure.Message)
                .Replace(sounding.Folder, sounding.Id.Text));
        }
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

    /// <summary>Answers for the number of days in the query that end with its day, given by the first of them.</summary>
    private Task ForDays(HttpContext context, Func<DateTimeOffset, int, Task> answer) =>
        int.TryParse(context.Request.Query["days"].FirstOrDefault("1"), CultureInfo.InvariantCulture, out int days)
            && days is >= 1 and <= MostDays
            ? ForDay(context, day => answer(day.AddDays(1 - days), days))
            : context.Refuse(StatusCodes.Status400BadRequest, Invariant($"days must be from 1 to {MostDays}."));

    private object Timeline(DateTimeOffset first, int days)
    {
        DateTimeOffset end = first.AddDays(days), day = end.AddDays(-1);
        var (before, after) = index.Around(first, end);
        TravellingDay tracked = travelling.Day(day);
        IReadOnlyList<SoundingRow> rows = index.Between(first, end);

        // Of each run of soundings, the one that is shown is a disturbed one if there is any.
        int stride = days == 1 ? 1 : 1 + (rows.Count / MostShown);
        return new
        {
            Day = Invariant($"{day:yyyy-MM-dd}"),
            Days = days,
            Stride = stride,
            Before = before,
            After = after,
            Soundings =
                rows.Chunk(stride).Select(run => run.FirstOrDefault(row => row.Status == SkyStatus.Disturbed.Name(), run[^1])),
            Events = index.Events(first, end),
            Travelling = travelling.Between(first, end).Select(EventsJson.Event).ToArray(),
            Tracked = travelling.Picture(day, TrackingPlots.HeightsFileName) is null ? null : new
            {
                TimeUtc = tracked.TrackedUtc,
                tracked.Statement,
            },
        };
    }
}
