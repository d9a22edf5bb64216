using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Reports.Moving;
using static System.FormattableString;

namespace IonoHil.Station.Archives;

/// <summary>One day's file of the folder below: the events that began on it, and the last window that ended on it.</summary>
internal sealed record TravellingDay(IReadOnlyList<TravellingEvent> Events, DateTimeOffset? TrackedUtc, string? Statement)
    : StoredFile;

/// <summary>An archive's travelling disturbances, with the pictures of each day's last window.</summary>
internal sealed class TravellingStore(Archive archive)
{
    public const string FolderName = "travelling";

    /// <summary>A damaged file counts as none: `track` finds its events again in the soundings.</summary>
    public TravellingDay Day(DateTimeOffset day)
    {
        try
        {
            return Find(day, ".json") is { } file ? ArchiveJson.Read<TravellingDay>(file.FullName) : new([], null, null);
        }
        catch (InputException)
        {
            return new([], null, null);
        }
    }

    /// <summary>Null unless it is there and is one of the two pictures.</summary>
    public FileInfo? Picture(DateTimeOffset day, string name) =>
        name is TrackingPlots.HeightsFileName or TrackingPlots.DensityFileName ? Find(day, $"-{name}") : null;

    /// <summary>In order of time. An event that began more than a day before is not found.</summary>
    public TravellingEvent[] Between(DateTimeOffset since, DateTimeOffset to) =>
    [
        .. from back in Enumerable.Range(0, Math.Max((to.UtcDateTime.Date - since.UtcDateTime.Date).Days, 0) + 2)
           from one in Day(to.AddDays(-back)).Events
           where one.EndUtc >= since && one.StartUtc < to
           orderby one.StartUtc
           select one,
    ];

    /// <summary>Joins a window's events to the earlier ones. Returns those that are new.</summary>
    public TravellingEvent[] Add(TrackedSequence window, DateTimeOffset end)
    {
        Directory.CreateDirectory(Path.Combine(archive.Root, FolderName));
        var (before, today) = (Day(end.AddDays(-1)), Day(end));
        TravellingEvent[] old = [.. before.Events, .. today.Events];
        var byDay = TravellingEvent.Merged([.. old, .. window.Events])
            .ToLookup(one => one.StartUtc?.UtcDateTime.Date == end.UtcDateTime.Date);
        if (window.Soundings.Count > 0)
        {
            AtomicFile.WriteBytes(PathOf(end, $"-{TrackingPlots.HeightsFileName}"), TrackingPlots.Heights(window));
            AtomicFile.WriteBytes(PathOf(end, $"-{TrackingPlots.DensityFileName}"), TrackingPlots.Density(window));
        }

        if (byDay[false].Any() || before.Events.Count > 0)
        {
            ArchiveJson.Write(PathOf(end.AddDays(-1), ".json"), before with { Events = [.. byDay[false]] });
        }

        ArchiveJson.Write(PathOf(end, ".json"), new TravellingDay([.. byDay[true]], end, TrackingText.Statement(window)));
        return [.. window.Events.Where(one => !old.Any(one.IsSame))];
    }

    private string PathOf(DateTimeOffset day, string ending) =>
        Path.Combine(archive.Root, FolderName, Invariant($"{day.UtcDateTime:yyyy-MM-dd}{ending}"));

    private FileInfo? Find(DateTimeOffset day, string ending) =>
        new FileInfo(PathOf(day, ending)) is { Exists: true, Length: > 0, LinkTarget: null, Directory.LinkTarget: null } file
            ? file
            : null;
}
