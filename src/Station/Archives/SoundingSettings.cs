using System.Security.Cryptography;
using System.Text;
using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Formats;

namespace IonoHil.Station;

/// <summary>The station file and the calibration that results are made with. Copies are stored beside the results.</summary>
internal sealed record SoundingSettings(StationFile Station, string StationText)
{
    public const string StationFileName = "station.toml", CalibrationFileName = "calibration.toml";

    public string? CalibrationText { get; init; }

    /// <summary>The station file as it is now: later edits do not reach a campaign that is running.</summary>
    public static SoundingSettings Load(string stationPath)
    {
        string text = InputFile.ReadText(stationPath, Limits.TomlBytes);
        return new(StationFile.Parse(text, stationPath), text);
    }

    /// <summary>The copies in a sounding's folder. No file that the station file names is opened.</summary>
    public static SoundingSettings Stored(string folder) => Load(Path.Combine(folder, StationFileName));

    public static string ReadCalibration(string path) => InputFile.ReadText(path, Limits.TomlBytes);

    public static string Hash(params string?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    public void Store(string folder) => AtomicFile.WriteText(Path.Combine(folder, StationFileName), StationText);

    public Sounding Process(Recording recording, CancellationToken cancellation) =>
        StationProcessing.Process(recording, Station, cancellation);
}
