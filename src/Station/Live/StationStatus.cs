using IonoHil.Core;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Settings;

namespace IonoHil.Station.Live;

/// <summary>How far a sweep has come.</summary>
internal sealed record SweepProgress(double StartMhz, double StopMhz, double? ReachedMhz);

/// <summary>The answer of /api/status. For a finished archive, what only a campaign knows is null.</summary>
internal sealed record StationStatus(Activity State, IReadOnlyList<string> Problems)
{
    public bool Healthy => Problems.Count == 0;

    public string? Station { get; init; }

    public bool Emulated { get; init; }

    public SoundingId? Latest { get; init; }

    public DateTimeOffset? TimeUtc { get; init; }

    public DateTimeOffset? NextSlotUtc { get; init; }

    public SweepProgress? Sweep { get; init; }

    public DateTimeOffset? CalibratedUtc { get; init; }

    public long? Stored { get; init; }

    public long? Skipped { get; init; }

    public int? Queued { get; init; }

    public double? FreeMb { get; init; }

    public IReadOnlyList<LogEntry> Log { get; init; } = [];

    public string ProgramVersion { get; } = Product.Version;

    public static StationStatus Of(Campaign? campaign, Archive archive, ArchiveIndex index)
    {
        CampaignSnapshot? now = campaign?.State.Now;
        List<string> problems = [.. now?.Problems.Values ?? []];
        SoundingRow? latest = null;
        try
        {
            latest = now?.Latest is null ? index.Latest() : null;
        }
        catch (IOException failure)
        {
            problems.AddRange(now?.Problems.ContainsKey(Part.Index) == true ? [] : [failure.Message]);
        }

        if (campaign is null || now is null)
        {
            problems.AddRange(TransmitterNote.Find(archive) is { } note ? [note.Problem()] : []);
            return new(Activity.Archive, problems)
            {
                Station = latest?.Station,
                Emulated = latest?.Emulated ?? false,
                Latest = latest?.Id,
            };
        }

        StationFile station = now.Settings.Station;
        Core.Sweep sweep = now.Sweep?.Info.Sweep ?? station.Sweep!;
        return new(now.Activity, problems)
        {
            Station = station.Name,
            Emulated = station.Emulator is not null,
            Latest = now.Latest ?? latest?.Id,
            TimeUtc = campaign.Clock.Time.GetUtcNow(),
            NextSlotUtc = now.Activity is Activity.Waiting ? now.NextSlot : null,
            Sweep = new(sweep.StartMhz, sweep.StopMhz, now.Sweep is { } part ? sweep.FrequencyMhzAt(part.DurationS) : null),
            CalibratedUtc = now.Settings.Calibration?.CreatedUtc,
            Stored = now.Stored,
            Skipped = now.Skipped,
            Queued = now.Queued,
            FreeMb = Directory.Exists(archive.Root) ? Math.Round(campaign.FreeBytes() / ArchiveTable.BytesPerMb) : null,
            Log = campaign.Log.Recent,
        };
    }
}
