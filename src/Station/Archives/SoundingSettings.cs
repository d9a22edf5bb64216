using System.Text.Json;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Formats;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Text;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Archives;

/// <summary>The station file and the calibration that results are made with. Copies are stored beside the results.</summary>
internal sealed record SoundingSettings(StationFile Station, string StationText)
{
    public const string StationFileName = "station.toml", CalibrationFileName = "calibration.json";

    public Calibration? Calibration { get; init; }

    /// <summary>A hash of all that results depend on, besides the recording and the soundings before it.</summary>
    public string Fingerprint =>
        Digest.Of($"{StationText} {(Calibration is null ? null : CalibrationFile.Id(Calibration))} {Product.Version}");

    /// <summary>
    /// A hash that soundings share if one may serve as another's background. Renewing the loop-back part keeps it, since that
    /// only holds the instrument as it was.
    /// </summary>
    public string Kinship => Digest.Of(Invariant(
        $"{StationText} {Calibration?.LoopBack?.ReferenceDb} {Calibration?.Sky?.MeasuredUtc} {Calibration?.Level?.MeasuredUtc}"));

    public string FingerprintWith(Corrections? corrections) =>
        corrections is null ? Fingerprint : Digest.Of(Fingerprint + JsonSerializer.Serialize(corrections, ArchiveJson.Compact));

    /// <summary>The station file and its newest calibration. Later edits do not reach a campaign that is running.</summary>
    public static SoundingSettings Load(string stationPath)
    {
        SoundingSettings settings = Read(stationPath);
        return settings with { Calibration = StationCalibration.Find(settings.Station, null) };
    }

    /// <summary>The copies in a sounding's folder. No file that the station file names is opened.</summary>
    public static SoundingSettings Stored(string folder)
    {
        string path = Path.Combine(folder, CalibrationFileName);
        Calibration? calibration = File.Exists(path) ? CalibrationFile.Read(path) : null;
        return Read(Path.Combine(folder, StationFileName)) with { Calibration = calibration };
    }

    /// <summary>The copy leaves out the alerts: the page serves it to anyone, and a webhook's address is a secret.</summary>
    public static SoundingSettings Read(string stationPath)
    {
        string text = InputFile.ReadText(stationPath, Limits.TomlBytes);
        StationFile station = StationFile.Parse(text, stationPath);
        return new(station, station.Alerts is null ? text : TomlFile.Without(text, stationPath, AlertsTable.Name));
    }

    public void Store(string folder)
    {
        AtomicFile.WriteText(Path.Combine(folder, StationFileName), StationText);
        if (Calibration is not null)
        {
            CalibrationFile.Write(Path.Combine(folder, CalibrationFileName), Calibration);
        }
    }

    public Sounding Process(Recording recording, CancellationToken cancellation) =>
        StationProcessing.Process(recording, Station, Calibration, cancellation);
}
