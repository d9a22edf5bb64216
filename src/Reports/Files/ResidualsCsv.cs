using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Reports.Files;

/// <summary>Writes residuals.csv: a row for each echo that the fit used. A residual is measured minus predicted.</summary>
internal static class ResidualsCsv
{
    public const string FileName = "residuals.csv";

    private static readonly (string Name, Func<FitPoint, CsvCell> Cell)[] Columns =
    [
        ("frequency_mhz", point => (double?)point.FrequencyMhz),
        ("mode", point => point.Mode.Letter()),
        ("amplitude_db", point => Fixed(point.AmplitudeDb)),
        ("fitted_amplitude_db", point => Fixed(point.FittedAmplitudeDb)),
        ("amplitude_residual_db", point => Fixed(point.AmplitudeDb - point.FittedAmplitudeDb)),
        ("background_amplitude_db", point => Fixed(point.BackgroundAmplitudeDb)),
        ("background_amplitude_residual_db", point => Fixed(point.AmplitudeDb - point.BackgroundAmplitudeDb)),
        ("virtual_height_km", point => Fixed(point.VirtualHeightKm)),
        ("fitted_height_km", point => Fixed(point.FittedHeightKm)),
        ("height_residual_km", point => Fixed(point.VirtualHeightKm - point.FittedHeightKm)),
        ("background_height_km", point => Fixed(point.BackgroundHeightKm)),
        ("background_height_residual_km", point => Fixed(point.VirtualHeightKm - point.BackgroundHeightKm)),
        ("pattern_db", point => Fixed(point.PatternDb)),
        ("outlier", point => point.IsOutlier ? "1" : "0"),
    ];

    public static void Write(string path, IEnumerable<FitPoint> points) => CsvWriter.Write(
        path,
        [.. Columns.Select(column => column.Name)],
        points.OrderBy(point => point.Mode).ThenBy(point => point.FrequencyMhz)
            .Select(point => Columns.Select(column => column.Cell(point)).ToArray()));

    private static CsvCell Fixed(double? value) => CsvCell.Fixed(value, 3);
}
