using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Reports.Files;
using IonoHil.Station.Analysis;
using IonoHil.Station.Review;
using IonoHil.Station.Sounder;
using IonoHil.Station.Tracking;

namespace IonoHil.Station.Archives;

/// <summary>From a stored recording to its results, on the background of the quiet soundings before it.</summary>
internal sealed class SoundingAnalysis(Archive archive, ArchiveIndex index)
{
    /// <summary>Hundreds of times what a sounding takes. One that does not end must not hold up all after it.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(15);

    /// <summary>Shown each recording and what was heard in it, before the fit.</summary>
    public Action<Recording, Sounding>? Heard { get; init; }

    /// <summary>
    /// Gives a queued sweep its results, or a note of why it has none. Only trouble with the disk or the index is thrown.
    /// </summary>
    public void Complete(StoredSounding queued, CancellationToken cancellation)
    {
        ClearResults(queued.Folder);
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(Limit);
        try
        {
            SoundingSettings settings = SoundingSettings.Stored(queued.Folder);
            Write(queued, settings, settings.Kinship, queued.Folder, limited.Token);
        }
        catch (Exception failure) when (failure is not (IOException or UnauthorizedAccessException))
        {
            cancellation.ThrowIfCancellationRequested();
            ClearResults(queued.Folder);
            string error = failure switch
            {
                InputException => queued.WithoutFolder(failure.Message),
                _ when limited.IsCancellationRequested => "The analysis took too long.",
                _ => $"A fault in ionohil itself ({failure.Message}).",
            };
            ArchiveJson.Write(Path.Combine(queued.Folder, AnalysisNote.FileName), new AnalysisNote("") { Error = error });
        }
    }

    /// <param name="stored">Has the recording.</param>
    /// <param name="settings">To process it with.</param>
    /// <param name="kinship">Only earlier results with this <see cref="AnalysisNote.Settings"/> serve as its background.</param>
    /// <param name="folder">Gets the results.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Write(
        StoredSounding stored, SoundingSettings settings, string kinship, string folder, CancellationToken cancellation)
    {
        SweepNote note = ArchiveJson.Read<SweepNote>(Path.Combine(stored.Folder, SweepNote.FileName));
        QuietHistory quiet = QuietHistory.Before(stored.Id, kinship, isDisturbed: false, archive, index);
        Corrections? corrections = ArchivedRecord.CorrectionsOf(stored);
        Sounding sounding = stored.HasRecording || stored.Folder == folder ? Process(stored, settings, cancellation)
            : ArchivedRecord.FromTrace(stored).Sounding;
        sounding = sounding with { Corrections = corrections, Warnings = [.. note.Warnings, .. sounding.Warnings] };
        if (corrections is not null)
        {
            CorrectionsFile.Store(Path.Combine(folder, CorrectionsFile.AppliedFileName), stored.Id.Text, corrections);
        }

        var (field, fieldSource) = StationProcessing.FieldOf(settings.Station, sounding.Time);
        ComparisonRun Compare() => ComparisonRun
            .Compare(sounding, field, fieldSource, new() { EarlierQuiet = [.. quiet.Results.Values] }, cancellation)
            .WithPower(settings.Station.PowerW);

        // The first sight of a disturbance casts doubt on a background from just before it.
        ComparisonRun run = Compare();
        if (run.Result.Status == SkyStatus.Disturbed
            && QuietHistory.Before(stored.Id, kinship, isDisturbed: true, archive, index) is var safer
            && safer.Background != quiet.Background)
        {
            quiet = safer;
            run = Compare();
        }

        ReportSources sources = run.Sources with
        {
            File = $"{stored.Id.Folder}/{StoredSounding.MetaFileName}",
            BackgroundSource = quiet.Background is { } earlier ? $"the quiet sounding {earlier}" : null,
            Fingerprint = settings.FingerprintWith(corrections),
        };

        TraceCsv.Write(Path.Combine(folder, StoredSounding.TraceFileName), run.Result.Scaled.Echoes, run.Result.Scaled.Doubts);
        Raster? raster = Raster.Of(sounding.Ionograms);
        if (raster is not null)
        {
            AtomicFile.WriteBytes(Path.Combine(folder, Raster.FileName), raster.Png);
        }

        AnalysisNote made = new(kinship) { Background = quiet.Background, Pattern = [.. quiet.Results.Keys] };
        ArchiveJson.Write(Path.Combine(folder, AnalysisNote.FileName), made with { Raster = raster?.Axes });
        (run with { Sources = sources }).WriteData(folder);
    }

    private Sounding Process(StoredSounding stored, SoundingSettings settings, CancellationToken cancellation)
    {
        Recording recording = stored.ReadRecording(settings.Station, cancellation);
        Sounding sounding = settings.Process(recording, cancellation);
        Heard?.Invoke(recording, sounding);
        return sounding;
    }

    /// <summary>What an attempt that was cut short left behind.</summary>
    private static void ClearResults(string folder)
    {
        foreach (string path in Directory.GetFiles(folder))
        {
            if (Path.GetExtension(path) == ".tmp" || StoredSounding.ResultFileNames.Contains(Path.GetFileName(path)))
            {
                File.Delete(path);
            }
        }
    }
}
