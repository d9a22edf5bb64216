using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Formats.Backgrounds;

/// <summary>
/// A table of electron density or plasma frequency against true height, such as the International Reference Ionosphere writes.
/// </summary>
internal static partial class ProfileCsv
{
    /// <summary>IRI's mark for a height that it does not cover.</summary>
    private const double Fill = -1;

    private const double MaxTableHeightKm = 40_000;

    private static readonly string[] DensityStems =
        ["density", "electron_density", "ne", "n_e", "n", "edens", "edp", "electron_density_ne"];

    // IRI's text output puts "H" on one line and "km" on the next, beside the other columns' names.
    private static readonly CsvQuantity Height =
        new(["height", "true_height", "altitude", "alt", "h", "z", "km"], ("_km", 1), ("", 1), ("_m", 1e-3));

    private static readonly CsvQuantity Density = new(DensityStems, ("_cm3", 1), ("_cm_3", 1), ("_m3", 1e-6), ("_m_3", 1e-6));
    private static readonly CsvQuantity BareDensity = new(DensityStems, ("", 1));

    private static readonly CsvQuantity PlasmaFrequency =
        new(["plasma_frequency", "plasma_freq", "fp", "f_p", "fn"], ("_mhz", 1), ("", 1), ("_khz", 1e-3), ("_hz", 1e-6));

    /// <summary>Null if the text has no profile's header.</summary>
    public static TabulatedProfile? TryParse(string text, string path)
    {
        CsvTable? Find(params CsvQuantity[] quantities) => CsvTable.TryParse(
            CutIriColumns(NameNumberedColumns(text)),
            path,
            names => names.Any(Height.Matches) && quantities.Any(quantity => names.Any(quantity.Matches)));
        if (Find(Density, PlasmaFrequency) is not { } table)
        {
            return Find(BareDensity) is { } unitless
                ? throw unitless.HeaderError("the density's unit is not stated. Name its column density_cm3 or density_m3.")
                : null;
        }

        List<(double HeightKm, double PlasmaMhz, int Line)> rows = [.. ReadRows(table).Take(Limits.ProfileRows + 1).Order()];
        if (rows.Count > Limits.ProfileRows)
        {
            throw new InputException(path, null, $"more than the limit of {Limits.ProfileRows} rows in a profile.");
        }

        foreach (var (below, above) in rows.Zip(rows.Skip(1)))
        {
            if (below.HeightKm == above.HeightKm && below.PlasmaMhz != above.PlasmaMhz)
            {
                throw new InputException(
                    path,
                    $"line {above.Line}",
                    Invariant($"{above.HeightKm} km is also on line {below.Line}. Give one profile a file."));
            }
        }

        return ProfileCleaner.FromSamples(rows.Select(row => (row.HeightKm, row.PlasmaMhz)))
            ?? throw new InputException(
                path, null, Invariant($"a profile needs a density at three or more heights up to {ModelFile.MaxHeightKm} km."));
    }

    private static IEnumerable<(double HeightKm, double PlasmaMhz, int Line)> ReadRows(CsvTable table)
    {
        CsvColumn? height = table.Find(Height.Matches), density = table.Find(Density.Matches);
        CsvColumn? column = density ?? table.Find(PlasmaFrequency.Matches);
        double peakMhz = 0;
        foreach (CsvRow row in table.Rows.Where(row => !row.IsEmpty(column) && NumberText.Read(row.Text(column))?.Value != Fill))
        {
            double heightKm = Height.Read(row, height, 0, MaxTableHeightKm) ?? throw row.Error("the height is missing.");
            double plasmaMhz = Density.Read(row, density, 0, ModelFile.MaxDensityCm3) is { } densityCm3
                ? Plasma.FrequencyMhz(densityCm3)
                : PlasmaFrequency.Read(row, column, 0, 89).GetValueOrDefault();
            peakMhz = Math.Max(peakMhz, plasmaMhz);
            if (heightKm <= ModelFile.MaxHeightKm)
            {
                yield return (heightKm, plasmaMhz, row.Line);
            }
        }

        if (peakMhz is > 0 and < 0.1)
        {
            string unit = density is null ? "MHz" : "cm⁻³";
            throw table.HeaderError(
                Invariant($"the profile peaks at a plasma frequency of only {peakMhz:G2} MHz. Is {column?.Name} in {unit}?"));
        }
    }

    /// <summary>
    /// The columns of IRI's text have fixed widths and touch when they fill up, so all but height and density are cut off.
    /// </summary>
    private static string CutIriColumns(string text) =>
        IriHeader().Match(text, 0, Math.Min(text.Length, 32_768)) is { Success: true } header
            ? text[..header.Index] + "km,Ne/cm-3" + IriRow().Replace(text[(header.Index + header.Length)..], "$1,$2")
            : text;

    /// <summary>IRI's web service lists the columns' names first, and then heads the table with their numbers.</summary>
    private static string NameNumberedColumns(string text)
    {
        if (IriLegend().Match(text, 0, Math.Min(text.Length, 32_768)) is not { Success: true } legend)
        {
            return text;
        }

        // The lines keep their numbers, for messages. A saved page ends in tags.
        IEnumerable<string> names =
            legend.Groups[1].Captures.Select(name => string.Join('_', name.Value.Split([' ', ',', ';', '|'])));
        int end = legend.Index + legend.Length, tags = text.IndexOf('<', end);
        return new string('\n', text.AsSpan(0, end).Count('\n')) + string.Join(' ', names)
            + text[end..(tags < 0 ? text.Length : tags)];
    }

    [GeneratedRegex(
        @"Selected parameters are:.*\n+(?: *\d+ +([A-Za-z].*)\n+)+ *1(?: +\d+)+ *$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IriLegend();

    [GeneratedRegex(
        @"^ *km +Ne/cm-3 +Ne/NmF2 .*", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IriHeader();

    [GeneratedRegex(@"^(?: *(\d+\.\d) *(-?\d+) .*|[- ]*)$", RegexOptions.Multiline)]
    private static partial Regex IriRow();
}
