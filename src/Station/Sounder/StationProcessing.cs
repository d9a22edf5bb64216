using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;
using IonoHil.Formats;
using IonoHil.Formats.Recordings;
using IonoHil.Scaling.Paths;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Wideband;
using static System.FormattableString;

namespace IonoHil.Station.Sounder;

/// <summary>Processes recordings as a station file says.</summary>
internal static class StationProcessing
{
    /// <summary>A rig that asks for a calibration may have 30 µs in its filters and cables, which is this much height.</summary>
    private const double UncalibratedKm = 4.5;

    /// <summary>With the calibration that the station file names, if any.</summary>
    public static Sounding Process(Recording recording, StationFile station, CancellationToken cancellation = default) =>
        Process(recording, station, StationCalibration.Find(station, recording.Info.Start?.Utc), cancellation);

    /// <summary>Works on a recording that is still being made, too. A null calibration applies none.</summary>
    public static Sounding Process(
        Recording recording, StationFile station, Calibration? calibration, CancellationToken cancellation = default)
    {
        Sounding sounding = SweepProcessor.Process(recording, SettingsOf(recording, station, calibration), cancellation);
        sounding = sounding with
        {
            Site = station.SoundedSite,
            StationName = station.Name,
            Doubts = sounding.Doubts with
            {
                HeightKm = sounding.Doubts.HeightKm
                    + (calibration is null && station.Calibration?.Path is not null && !sounding.HasMeasuredDelay ? UncalibratedKm
                        : 0),
            },
            Warnings =
            [
                .. sounding.Warnings,
                .. FieldOf(station, recording.Info.Start?.Utc).Warnings,
                .. CalibrationWarnings(SweepOf(recording, station), station, calibration),
            ],
        };
        return Midpoint.Reduce(sounding, station.PathKm, FieldOf(station, sounding.Time).Field);
    }

    public static ProcessingSettings SettingsOf(Recording recording, StationFile station, Calibration? calibration)
    {
        Sweep sweep = SweepOf(recording, station);
        IReadOnlyList<double> azimuths = AzimuthsOf(station);
        if (azimuths.Count < recording.Info.Format.Channels)
        {
            throw new InputException(
                station.Path, null,
                    "antenna_azimuths_deg lists one antenna, but the recording has two channels. If they are I and Q, give --centre-mhz.");
        }

        if (calibration is not null)
        {
            StationCalibration.CheckFits(calibration, station);
        }

        return new(sweep, FieldOf(station, recording.Info.Start?.Utc).Field, new(azimuths, station.Receiver.FullScaleDb ?? 0))
        {
            Grid = station.Grid,
            Calibration = calibration,
            PathKm = station.PathKm ?? 0,
        };
    }

    /// <summary>The recording's own sweep overrides the station's.</summary>
    public static Sweep SweepOf(Recording recording, StationFile station) =>
        recording.Info.Sweep ?? station.Sweep ?? throw station.Missing("the table [sweep]");

    public static IReadOnlyList<double> AzimuthsOf(StationFile station) =>
        station.Receiver.AzimuthsDeg ?? throw station.Missing("antenna_azimuths_deg in [receiver]");

    /// <summary>The station file's field, or else the magnetic model's at its site.</summary>
    public static ResolvedField FieldOf(StationFile station, DateTimeOffset? time) => station is { Field: null, Site: null }
        ? throw station.Missing("the table [field], or a latitude and longitude in [site],")
        : FieldSource.Resolve(station.Path, new() { Time = time }, station.Field, station.SoundedSite);

    private static IEnumerable<string> CalibrationWarnings(Sweep sweep, StationFile station, Calibration? calibration)
    {
        if (station.Receiver.FullScaleDb is null && calibration?.Level is null)
        {
            yield return "The station file gives no full_scale_db, so amplitudes are in dB of full scale.";
        }

        if (calibration is null && station.Calibration?.Path is not null)
        {
            yield return "No calibration was applied. `ionohil calibrate` makes one.";
        }

        const double SlackMhz = 2 * LoopBackResponse.ReachMhz;
        if (calibration?.LoopBack?.FrequenciesMhz is [var lowMhz, .., var highMhz]
            && (sweep.StartMhz < lowMhz - SlackMhz || sweep.StopMhz > highMhz + SlackMhz))
        {
            yield return Invariant(
                $"The calibration covers only {lowMhz:0.00} to {highMhz:0.00} MHz; beyond, its ends are held.");
        }
    }
}
