using IonoHil.Compare;
using IonoHil.Formats.Text;
using IonoHil.Station.Archives;
using IonoHil.Station.Tracking;

namespace IonoHil.Station.Live;

/// <summary>The columns of the CSV downloads, named as in summary.csv.</summary>
internal static class Tables
{
    public static (string Name, Func<SoundingRow, CsvCell> Cell)[] Soundings { get; } =
    [
        ("file", row => row.Id.Folder),
        ("time_utc", row => row.TimeUtc),
        ("status", row => row.Status),
        .. Columns<SoundingRow>("fof2", "mhz", row => row.FoF2Mhz),
        .. Columns<SoundingRow>("hmf2", "km", row => row.HmF2Km),
        ("disturbances", row => row.Error is null ? row.Disturbances.Count : (double?)null),
        .. Size<SoundingRow>(row => row.Disturbances is [var strongest, ..] ? strongest : null),
        ("warnings", row => (double?)row.Warnings),
        ("station", row => row.Station),
        ("error", row => row.Error),
    ];

    public static (string Name, Func<SkyEvent, CsvCell> Cell)[] Events { get; } =
    [
        ("id", one => one.Id),
        ("start_utc", one => one.StartUtc),
        ("end_utc", one => one.EndUtc),
        ("detections", one => (double?)one.Detections),
        .. Columns<SkyEvent>("vertical_speed", "m_s", one => one.VerticalSpeedMS),
        ("peak_sounding", one => one.PeakSounding.Text),
        .. Size<SkyEvent>(one => one.Peak),
    ];

    private static (string, Func<T, CsvCell>)[] Size<T>(Func<T, DisturbanceSize?> size) =>
    [
        .. Columns<T>("density", "cm3", row => size(row)?.DensityCm3),
        .. Columns<T>("height", "km", row => size(row)?.HeightKm),
        .. Columns<T>("half_width", "km", row => size(row)?.HalfWidthKm),
    ];

    private static (string, Func<T, CsvCell>)[] Columns<T>(string name, string unit, Func<T, Estimate?> estimate) =>
    [
        ($"{name}_{unit}", row => estimate(row)?.Value),
        ($"{name}_low_{unit}", row => estimate(row)?.Low),
        ($"{name}_high_{unit}", row => estimate(row)?.High),
    ];
}
