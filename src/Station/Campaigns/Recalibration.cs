using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Calibrations;
using IonoHil.Station.Archives;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Station.Campaigns;

/// <summary>Renews the calibration's loop-back part: at the start, and then as often as the schedule says.</summary>
internal sealed class Recalibration(Campaign campaign)
{
    public const string FolderName = "calibrations";

    /// <summary>One that fails is tried again after so many periods, so that a broken relay costs few soundings.</summary>
    private const int RetryPeriods = 10;

    private long triedAt;
    private TimeSpan wait;

    public bool IsDue => campaign.Schedule.CalibrateEvery is not null && campaign.Clock.Time.GetElapsedTime(triedAt) >= wait;

    /// <summary>Throws if the station's calibration cannot be used, or cannot be renewed as its schedule asks.</summary>
    public static void Check(SoundingSettings settings)
    {
        if (settings.Calibration is not { } calibration)
        {
            return;
        }

        StationCalibration.CheckFits(calibration, settings.Station);
        if (settings.Station.Schedule?.CalibrateEvery is not null && calibration is { LoopBack: null, IsEmpty: false })
        {
            throw new InputException(
                calibration.Path ?? settings.Station.Path,
                null,
                "this calibration has no loop-back part for calibrate_every_s to renew. Run `ionohil calibrate` with the loop.");
        }
    }

    /// <summary>The archive's last renewal if that continues the station's own calibration, or else the station's.</summary>
    public static SoundingSettings Resume(SoundingSettings settings, Archive archive)
    {
        StationFile station = settings.Station;
        try
        {
            CalibrationTable renewals = new() { Path = Path.Combine(archive.Root, FolderName) };
            return station.Schedule?.CalibrateEvery is not null
                && StationCalibration.Find(station with { Calibration = renewals }, null) is { } last
                && last.AzimuthsDeg.SequenceEqual(StationProcessing.AzimuthsOf(station))
                && settings with { Calibration = last } is var resumed
                && (settings.Calibration is { } own
                    ? resumed.Kinship == settings.Kinship && last.CreatedUtc > own.CreatedUtc
                    : last is { Sky: null, Level: null })
                ? resumed
                : settings;
        }
        catch (InputException)
        {
            return settings; // A new one is about to be made anyway.
        }
    }

    public void Run(Rig rig, Action<Recording> progress, CancellationToken cancellation)
    {
        TimeSpan every = campaign.Schedule.CalibrateEvery!.Value, retry = RetryPeriods * campaign.Schedule.Period;
        (triedAt, wait) = (campaign.Clock.Time.GetTimestamp(), retry < every ? retry : every);
        SoundingSettings settings = campaign.State.Now.Settings;
        try
        {
            Recording loop = rig.LoopBackSweep(new DiscardingSink(), progress, cancellation);
            Calibration measured = StationCalibration.WithLoopBack(settings.Calibration, loop, settings.Station);
            string path = CalibrationFile.NewPath(Path.Combine(campaign.Writer.Archive.Root, FolderName), measured);
            Calibration stored = CalibrationFile.Write(path, measured);

            // It is only looked at once a period, so it falls due half of one early.
            wait = every - (campaign.Schedule.Period / 2);
            campaign.State.Update(old => old with { Settings = settings with { Calibration = stored } });
            campaign.State.SetProblem(Part.Calibration, null);
            campaign.Log.Write(
                stored.Notes.Count == 0 ? Severity.Info : Severity.Warning,
                "calibrated",
                string.Join(' ', stored.Notes.Prepend("Calibrated through the loop.")),
                ("file", $"{FolderName}/{Path.GetFileName(path)}"));
        }
        catch (IOException failure) when (failure is not DeviceException)
        {
            string problem = $"The last loop-back calibration failed, so the instrument may have drifted. {failure.Message}";
            campaign.State.SetProblem(Part.Calibration, problem);
            campaign.Log.Write(Severity.Error, "calibration_failed", problem);
        }
    }
}
