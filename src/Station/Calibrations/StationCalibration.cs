using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Calibrators;
using IonoHil.Driver.Processing;
using IonoHil.Emulator.Sky;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Calibrations;

/// <summary>
/// Finds a station's calibration, and measures its parts. A part that the data cannot give is a
/// <see cref="CalibrationException"/>, after which the rig can still be used.
/// </summary>
internal static class StationCalibration
{
    private const double LargeDriftDb = 3;

    /// <summary>
    /// The one that the station file names; null if there is none. Of a folder, it is the last one made by the given time,
    /// or else the first made after it; without a time, the newest.
    /// </summary>
    public static Calibration? Find(StationFile station, DateTimeOffset? time)
    {
        if (FolderOf(station) is not { } folder)
        {
            return station.Calibration?.Path is { } path ? CalibrationFile.Read(path) : null;
        }

        // The names hold the dates, so a folder of thousands costs one read.
        string[] paths = Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder, $"{CalibrationFile.Prefix}*{CalibrationFile.Extension}")
                .Order(StringComparer.Ordinal)]
            : [];
        string limit =
            Invariant($"{CalibrationFile.Prefix}{(time ?? DateTimeOffset.MaxValue).UtcDateTime:yyyyMMdd'T'HHmmss'Z'}~");
        string? chosen = paths.LastOrDefault(path => string.CompareOrdinal(Path.GetFileName(path), limit) < 0)
            ?? paths.FirstOrDefault();
        return chosen is null ? null : CalibrationFile.Read(chosen);
    }

    /// <summary>The folder of calibrations, if the station file names a folder and not one file.</summary>
    public static string? FolderOf(StationFile station) => station.Calibration?.Path is { } path
        && !File.Exists(path) && !path.EndsWith(CalibrationFile.Extension, StringComparison.OrdinalIgnoreCase) ? path : null;

    /// <summary>Sweeps through the loop, and keeps the sky and level parts of the previous calibration.</summary>
    public static Calibration LoopBack(
        Rig rig, StationFile station, Calibration? previous, IRecordingSink? sink = null,
        CancellationToken cancellation = default) =>
        WithLoopBack(previous, rig.LoopBackSweep(sink ?? new DiscardingSink(), null, cancellation), station);

    public static Calibration WithLoopBack(Calibration? previous, Recording recording, StationFile station)
    {
        Calibration calibration = Renewed(previous, recording, station);
        double loopDelayUs = station.Calibration?.LoopDelayUs
            ?? (station is { Emulator: not null, Sdr: null } ? Instrument.SoundCardLoopDelayUs : 0);
        LoopBackResponse loop = LoopBackCalibrator.Measure(
            recording, StationProcessing.SweepOf(recording, station), loopDelayUs, station.Transmitter.Level,
            previous?.LoopBack?.ReferenceDb) with
        {
            MeasuredUtc = calibration.CreatedUtc,
        };
        List<string> notes = [.. recording.Info.Warnings];
        if (loop.LeastSnrDb < LoopBackCalibrator.GoodSnrDb)
        {
            notes.Add(Invariant($"The loop-back signal is in places only {loop.LeastSnrDb:0} dB over the noise."));
        }

        if (Dsp.Median(loop.Channels[0].GainDb) is var driftDb && Math.Abs(driftDb) > LargeDriftDb)
        {
            notes.Add(Invariant($"The loop's level has moved by {driftDb:0.0} dB. If the loop was changed, use --fresh."));
        }

        if (previous is { LoopBack: null, IsEmpty: false })
        {
            // They hold the receiver's faults too, which would now be taken out twice.
            notes.Add("The earlier sky and level parts were measured without a loop-back, so they are dropped.");
            calibration = calibration with { Sky = null, Level = null };
        }

        return calibration with { LoopBack = loop, Notes = notes };
    }

    public static Calibration WithSky(
        Calibration? previous, Recording recording, StationFile station, CancellationToken cancellation)
    {
        Calibration calibration = Renewed(previous, recording, station) with { Sky = null };
        AntennaBalance sky = SkyCalibrator.Measure(
            recording, StationProcessing.SettingsOf(recording, station, calibration), cancellation);
        return calibration with { Sky = sky with { MeasuredUtc = TimeOf(recording) } };
    }

    public static Calibration WithLevel(
        Calibration? previous, Recording recording, StationFile station, CancellationToken cancellation)
    {
        Calibration calibration = Renewed(previous, recording, station) with { Level = null };
        ProcessingSettings settings = StationProcessing.SettingsOf(recording, station, calibration);
        AbsoluteLevel level = LevelCalibrator.Measure(
            recording,
            settings,
            station.PowerW ?? throw new CalibrationException("It needs power_w in [transmitter]."),
            (station.Calibration ?? new()).GroundLossDb,
            (frequencyMhz, criticalMhz) => FocusingDb(settings.Field, frequencyMhz, criticalMhz),
            cancellation);
        return calibration with { Level = level with { MeasuredUtc = TimeOf(recording) } };
    }

    /// <summary>Refuses a calibration of other antennas: one that undoes swapped cables would swap them again.</summary>
    public static void CheckFits(Calibration calibration, StationFile station)
    {
        if (!calibration.AzimuthsDeg.SequenceEqual(StationProcessing.AzimuthsOf(station)))
        {
            throw new InputException(
                calibration.Path ?? station.Path,
                null,
                $"the calibration is for antennas at {TomlText.Numbers(calibration.AzimuthsDeg)}, but the station file has "
                    + $"{TomlText.Numbers(StationProcessing.AzimuthsOf(station))}. Run `ionohil calibrate` again.");
        }
    }

    /// <summary>
    /// Taken from a usual F layer. Where its critical frequency is not known, it is sounded at three quarters of it.
    /// </summary>
    public static double FocusingDb(GeomagneticField field, double frequencyMhz, double? criticalMhz = null)
    {
        IonosphereModel usual = new(field) { Layers = [new(Plasma.DensityCm3(criticalMhz ?? (frequencyMhz / 0.75)), 280, 50)] };
        return new LayeredSimulator(usual).Echo(frequencyMhz, WaveMode.Ordinary) is { } echo
            ? 20 * Math.Log10(2 * echo.VirtualHeightKm / echo.SpreadingDistanceKm)
            : 0;
    }

    private static DateTimeOffset TimeOf(Recording recording) => recording.Info.Start?.Utc ?? TimeProvider.System.GetUtcNow();

    private static Calibration Renewed(Calibration? previous, Recording recording, StationFile station)
    {
        Calibration calibration = previous ?? new(default, StationProcessing.AzimuthsOf(station));
        CheckFits(calibration, station);
        DateTimeOffset time = TimeOf(recording);
        return recording.Info.Format.Channels == calibration.AzimuthsDeg.Count
            ? calibration with { CreatedUtc = time > calibration.CreatedUtc ? time : calibration.CreatedUtc, Path = null }
            : throw new InputException(
                station.Path, null, "antenna_azimuths_deg must list an antenna for each channel recorded.");
    }
}
