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

    Failed,
}

/// <summary>Makes new results for stored recordings, beside the old ones.</summary>
/// <param name="writer">The archive. Its index hears of the new results when it is next reconciled.</param>
/// <param name="station">In place of each sounding's own station file.</param>
/// <param name="calibration">In place of each sounding's own calibration.</param>
internal sealed class Reprocessing(ArchiveWriter writer, SoundingSettings? station, Calibration? calibration)
{
    /// <summary>Gives the sweeps that a campaign left in the queue their first results.</summary>
    public void FinishQueue(CancellationToken cancellation)
    {
        SoundingAnalysis analysis = new(writer.Archive, writer.Index);
        foreach (StoredSounding queued in writer.Queue())
        {
            analysis.Complete(queued, cancellation);
            writer.Commit(queued);
        }
    }

    /// <summary>
    /// One day, oldest first, so that each sounding finds its background reprocessed already. No background is taken from the day
    /// before, so days give the same results in any order and in any number of processes.
    /// </summary>
    public IEnumerable<(Reprocessed Outcome, string? Error)> RunDay(
        DateTimeOffset day, Func<SoundingId, bool> isWanted, CancellationToken cancellation)
    {
        StoredSounding[] soundings = [.. writer.Archive.Soundings(day)];
        using BorrowedIndex borrowed = new(soundings.Select(sounding => sounding.Summarise()));
        foreach (StoredSounding sounding in soundings.Where(one => isWanted(one.Id)))
        {
            cancellation.ThrowIfCancellationRequested();
            (Reprocessed, string?) outcome;
            try
            {
                outcome = (Run(sounding, borrowed.Index, keepSettings: false, cancellation), null);
            }
            catch (InputException failure)
            {
                outcome = (Reprocessed.Failed, failure.Message);
            }

            yield return outcome;
        }
    }

    /// <summary>Gives new results to the soundings that were last corrected before a time. Returns what went wrong.</summary>
    public List<string> ApplyCorrections(DateTime beforeUtc, CancellationToken cancellation)
    {
        List<string> errors = [];
        foreach (SoundingId id in CorrectionMarks.Before(writer.Archive, beforeUtc))
        {
            try
            {
                _ = writer.Archive.Find(id) is { } sounding
                    ? Run(sounding, writer.Index, keepSettings: true, cancellation)
                    : default;
            }
            catch (InputException failure)
            {
                errors.Add(failure.Message);
            }

            CorrectionMarks.Clear(writer.Archive, id, beforeUtc);
            writer.Reconcile();
        }

        return errors;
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

    /// <param name="sounding">The one to do.</param>
    /// <param name="index">Finds its background, and is told of its new results.</param>
    /// <param name="keepSettings">Use those of its newest results, and not those that it was sounded with.</param>
    /// <param name="cancellation">Stops the work.</param>
    private Reprocessed Run(StoredSounding sounding, ArchiveIndex index, bool keepSettings, CancellationToken cancellation)
    {
        Corrections? corrections = ArchivedRecord.CorrectionsOf(sounding);
        string newest = sounding.ResultsFolder(sounding.Revision);
        if (!sounding.HasRecording && corrections is null && ArchivedRecord.UneditedFolder(sounding) == newest)
        {
            return Reprocessed.NoRecording;
        }

        // Without the recording only the corrections can change, so the trace keeps the settings that it was made with.
        keepSettings |= !sounding.HasRecording;
        SoundingSettings own = SoundingSettings.Stored(keepSettings ? newest : sounding.Folder);
        Calibration? given = keepSettings ? null
            : calibration ?? (station is null ? null : StationCalibration.Find(station.Station, sounding.Id.Slot));
        SoundingSettings settings = (keepSettings ? own : station ?? own) with { Calibration = given ?? own.Calibration };
        if (StoredFingerprint(sounding) == settings.FingerprintWith(corrections))
        {
            return Reprocessed.UpToDate;
        }

        // Results under the old calibration hold its errors, and must not pass them on as the antenna's pattern.
        string kinship = (keepSettings ? sounding.Summarise().Settings : null)
            ?? (given is null ? settings.Kinship : settings.Fingerprint);
        writer.Revise(sounding, folder =>
        {
            settings.Store(folder);
            new SoundingAnalysis(writer.Archive, index).Write(sounding, settings, kinship, folder, cancellation);
        });
        index.Put(sounding.Summarise());
        return Reprocessed.Done;
    }
}
