using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Reports.Files;
using IonoHil.Station.Calibrations;

namespace IonoHil.Station.Archives;

internal enum Reprocessed
{
    Done,

    /// <summary>Its newest results were made with these very settings and this program.</summary>
    UpToDate,

    /// <summary>Its recording has been deleted.</summary>
    NoRecording,
}

/// <summary>Makes new results for stored recordings, beside the old ones.</summary>
/// <param name="writer">The archive, with an index that is up to date.</param>
/// <param name="station">In place of each sounding's own station file.</param>
/// <param name="calibration">In place of each sounding's own calibration.</param>
internal sealed class Reprocessing(ArchiveWriter writer, SoundingSettings? station, Calibration? calibration)
{
    private readonly SoundingAnalysis analysis = new(writer.Archive, writer.Index);

    /// <summary>Gives the sweeps that a campaign left in the queue their first results.</summary>
    public void FinishQueue(CancellationToken cancellation)
    {
        foreach (StoredSounding queued in writer.Queue())
        {
            analysis.Complete(queued, cancellation);
            writer.Commit(queued);
        }
    }

    /// <summary>Take soundings oldest first, so that each finds its background reprocessed already.</summary>
    public Reprocessed Run(StoredSounding sounding, CancellationToken cancellation)
    {
        if (!sounding.HasRecording)
        {
            return Reprocessed.NoRecording;
        }

        SoundingSettings own = SoundingSettings.Stored(sounding.Folder);
        Calibration? given = calibration ?? (station is null ? null : StationCalibration.Find(station.Station, sounding.Id.Slot));
        SoundingSettings settings = (station ?? own) with { Calibration = given ?? own.Calibration };
        if (StoredFingerprint(sounding) == settings.Fingerprint)
        {
            return Reprocessed.UpToDate;
        }

        // Results under the old calibration hold its errors, and must not pass them on as the antenna's pattern.
        string kinship = given is null ? settings.Kinship : settings.Fingerprint;
        writer.Revise(sounding, folder =>
        {
            settings.Store(folder);
            analysis.Write(sounding, settings, kinship, folder, cancellation);
        });
        return Reprocessed.Done;
    }

    private static string? StoredFingerprint(StoredSounding sounding)
    {
        try
        {
            return ReportSummary.Read(Path.Combine(sounding.ResultsFolder(sounding.Revision), ReportJson.FileName)).Fingerprint;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
