using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports;
using IonoHil.Reports.Moving;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Live;
using IonoHil.Station.Tracking;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

internal static class CampaignCommand
{
    private const int MostEventsShown = 10;

    public static Command Create()
    {
        Argument<string> station = new("STATION") { Description = "The station file, with a [schedule] table." };
        Option<int?> count = new("--count") { Description = "Stop after so many soundings.", HelpName = "N" };
        OutputOption output = new("out/campaign");
        ListenOption listen = new();
        Command command = new("campaign", "Sounds on a schedule into an archive, and serves a live page.")
        {
            station, output, count, listen,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            InvocationConfiguration console = parsed.InvocationConfiguration;
            CampaignOptions options = new() { Count = parsed.GetValue(count), Show = entry => Show(console.Error, entry) };
            if (options.Count < 1)
            {
                throw new InputException("--count must be at least 1.");
            }

            SoundingSettings settings = SoundingSettings.Load(parsed.GetRequiredValue(station));
            Campaign.Check(settings);
            listen.Address(parsed);
            string folder = parsed.GetRequiredValue(output);

            // An archive on a full disk cannot pass the test of writing, and its campaign must still start and say so.
            bool exists = Archive.IsOne(folder);
            string[] summary;
            using (Campaign campaign = new(settings, exists ? folder : output.CreateFolder(parsed), options))
            {
                await using LiveServer server = await listen.ServeAsync(parsed, new(campaign));
                DateTimeOffset began = campaign.Clock.Time.GetUtcNow();
                await campaign.RunAsync(cancellation);
                summary = [.. Summary(campaign, began, folder)];
            }

            Array.ForEach(summary, line => console.Output.WriteLine(Terminal.Plain(line)));
        });
        return command.WithExamples(
            "ionohil campaign firmware-config/emulated.toml --out out/campaign",
            "ionohil campaign station.toml --out archive --count 10 --listen 8080");
    }

    private static void Show(TextWriter error, LogEntry entry)
    {
        // The failure that ends a campaign is the command's own last line.
        if (entry.Event != "failed")
        {
            string level = entry.Level switch { Severity.Error => "error: ", Severity.Warning => "warning: ", _ => "" };
            error.WriteLine(Invariant($"{entry.TimeUtc:yyyy-MM-dd HH:mm:ss}Z {level}{Terminal.Plain(entry.Message)}"));
        }
    }

    private static IEnumerable<string> Summary(Campaign campaign, DateTimeOffset began, string folder)
    {
        CampaignSnapshot state = campaign.State.Now;
        yield return Invariant($"Soundings stored in {folder}: {state.Stored}. Slots skipped: {state.Skipped}.");
        IReadOnlyList<SkyEvent> events = state.Latest is null || state.Problems.ContainsKey(Part.Index) ? []
            : campaign.Writer.Index.Events(began, state.Latest.Slot.AddSeconds(1));
        foreach (SkyEvent one in events.TakeLast(MostEventsShown))
        {
            string size = one.Peak is { } peak
                ? Invariant($"peak {peak.DensityCm3.Value:+0;-0} cm^-3 at {peak.HeightKm.Value:0} km")
                : "no size";
            yield return Invariant($"Event from {one.StartUtc:yyyy-MM-dd HH:mm} to {one.EndUtc:HH:mm} UTC: {size}, ")
                + $"vertical speed {EstimateText.Of(one.VerticalSpeedMS, 1).WithUnit("m/s")}";
        }

        TravellingEvent[] travelling = state.Latest is null
            ? []
            : new TravellingStore(campaign.Writer.Archive).Between(began, state.Latest.Slot.AddSeconds(1));
        foreach (string line in travelling.TakeLast(MostEventsShown).SelectMany(TrackingText.Lines))
        {
            yield return line;
        }

        yield return $"To look at it: ionohil archive serve {folder}";
    }
}
