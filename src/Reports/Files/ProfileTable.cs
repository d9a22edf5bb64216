using IonoHil.Formats.Text;
using IonoHil.Scaling.Profiles;

namespace IonoHil.Reports.Files;

/// <summary>Writes profile.csv: the density against true height, with its 95% band.</summary>
internal static class ProfileTable
{
    public const string FileName = "profile.csv";

    public const double StepKm = 2;

    public static void Write(string path, IEnumerable<ProfileRow> rows) => CsvWriter.Write(
        path,
        ["height_km", "density_cm3", "density_low_cm3", "density_high_cm3", "seen"],
        rows.Select(row => new CsvCell[]
        {
            CsvCell.Fixed(row.HeightKm, 1), CsvCell.Fixed(row.DensityCm3, 0), CsvCell.Fixed(row.LowCm3, 0),
                CsvCell.Fixed(row.HighCm3, 0),
            row.IsSeen ? "1" : "0",
        }));
}
