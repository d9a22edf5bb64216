using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Station.Review;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Station.Archives;

/// <summary>
/// A stored sounding as the commands that take files see it: with its time, its station, its field and its corrections.
/// </summary>
internal static class ArchivedRecord
{
    /// <summary>The sounding that a path names by its folder; null if that is none of an archive's.</summary>
    public static StoredSounding? At(string path) =>
        SoundingId.Parse(Path.GetFileName(Path.TrimEndingDirectorySeparator(path))) is { } id
        && File.Exists(Path.Combine(path, SweepNote.FileName)) ? new(id, path) : null;

    public static string CorrectionsPath(StoredSounding stored) => Path.Combine(stored.Folder, CorrectionsFile.FileName);

    public static Corrections? CorrectionsOf(StoredSounding stored) =>
        CorrectionsFile.Read(CorrectionsPath(stored)).Soundings.GetValueOrDefault(stored.Id.Text);

    /// <summary>
    /// The newest results that no correction went into, so that one can be taken back; failing that, the first.
    /// </summary>
    public static string UneditedFolder(StoredSounding stored) => Enumerable.Range(0, stored.Revision + 1).Reverse()
        .Select(stored.ResultsFolder)
        .FirstOrDefault(folder => File.Exists(Path.Combine(folder, StoredSounding.TraceFileName))
            && !File.Exists(Path.Combine(folder, CorrectionsFile.AppliedFileName)), stored.Folder);

    /// <summary>From its stored trace.</summary>
    public static SoundingRecord FromTrace(StoredSounding stored)
    {
        string folder = UneditedFolder(stored), path = Path.Combine(folder, StoredSounding.TraceFileName);
        SoundingRow row = stored.Summarise();
        if (row.Error is { } error)
        {
            throw new InputException(stored.Folder, null, $"this sounding has no result. {error}");
        }

        StationFile station = SoundingSettings.Stored(folder).Station;
        Sweep? sweep = TransmitPlan.SweepOf(station);
        Sounding trace = SoundingFile.Read(path)[0].Sounding;
        return Record(stored, station, trace with
        {
            // A trace file's times are to the second, and those of format 1 have none.
            Echoes = [.. trace.Echoes.Select(echo =>
                echo with { Time = row.TimeUtc.AddSeconds(sweep?.TimeSAt(echo.FrequencyMhz) ?? 0) })],
            Time = row.TimeUtc,
            Site = station.SoundedSite,
            StationName = station.Name,
            ChirpRateKhzS = sweep?.RateKhzS,
        });
    }

    /// <summary>From its recording, which gives the ionogram too, or from its trace where that has been deleted.</summary>
    public static SoundingRecord Whole(StoredSounding stored, CancellationToken cancellation)
    {
        if (!stored.HasRecording)
        {
            return FromTrace(stored);
        }

        SoundingSettings settings = SoundingSettings.Stored(stored.ResultsFolder(stored.Revision));
        return Record(stored, settings.Station, settings.Process(stored.ReadRecording(settings.Station, cancellation), cancellation));
    }

    private static SoundingRecord Record(StoredSounding stored, StationFile station, Sounding sounding) =>
        new(sounding with { Corrections = CorrectionsOf(stored) }, "archive")
        {
            Field = StationProcessing.FieldOf(station, sounding.Time),
        };
}
