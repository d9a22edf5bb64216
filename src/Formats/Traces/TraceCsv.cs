using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Traces;

/// <summary>trace.csv: one row for each first-hop echo. A table of predicted curves reads as one too.</summary>
internal static class TraceCsv
{
    /// <summary>Far above any echo even at a cusp, and below any height given in metres.</summary>
    private const double MaxVirtualHeightKm = 50_000;

    /// <summary>Predicted absorption near the gyrofrequency runs to thousands of decibels.</summary>
    private const double MaxDb = 1e9;

    private static readonly string[] Columns =
    [
        "frequency_mhz", "mode", "amplitude_db", "virtual_height_km",
        "snr_db", "axial_ratio", "orientation_deg", "sense", "flags",
    ];

    private static readonly CsvQuantity Frequency =
        new(["frequency", "freq", "f"], ("_mhz", 1), ("", 1), ("_khz", 1e-3), ("_hz", 1e-6));
    private static readonly CsvQuantity Amplitude = new(["amplitude", "amp"], ("_db", 1));
    private static readonly CsvQuantity Height = new(["virtual_height"], ("_km", 1), ("", 1), ("_m", 1e-3));

    public static void Write(string path, IEnumerable<Echo> echoes) => CsvWriter.Write(path, Columns, echoes.Select(Cells));

    public static Sounding Read(string path) => TryParse(InputFile.ReadText(path), path)
        ?? throw new InputException(path, null, "no header row with frequency_mhz, and amplitude_db or virtual_height_km.");

    /// <summary>Null if the text has no trace's header.</summary>
    public static Sounding? TryParse(string text, string path)
    {
        CsvTable? table = CsvTable.TryParse(
            text,
            path,
            names => names.Any(Frequency.Matches) && names.Any(name => Amplitude.Matches(name) || Height.Matches(name)));
        if (table is not null)
        {
            return Read(table);
        }

        return CsvTable.TryParse(text, path, names => names.Contains("frequency_mhz") && names.Count > 1) is { } other
            ? throw other.HeaderError("a trace needs the column amplitude_db or virtual_height_km, or both.")
            : null;
    }

    private static Sounding Read(CsvTable table)
    {
        CsvColumn? frequency = table.Find(Frequency.Matches), mode = table.Find("mode");
        CsvColumn? amplitude = table.Find(Amplitude.Matches), height = table.Find(Height.Matches);
        CsvColumn? snr = table.Find("snr_db"), flags = table.Find("flags"), sense = table.Find("sense");
        CsvColumn? axialRatio = table.Find("axial_ratio"), orientation = table.Find("orientation_deg");
        int neededCells = 1 + new[] { frequency, mode, amplitude, height }.Max(column => column?.Index ?? 0);
        List<Echo> echoes = [];
        SortedSet<string> unknownFlags = new(StringComparer.Ordinal);
        foreach (CsvRow row in table.Rows)
        {
            if (row.Cells.Length < neededCells)
            {
                throw row.Error($"only {row.Cells.Length} cells of {table.Names.Count}. Keep an empty cell for a missing value.");
            }

            Echo echo = new(
                Frequency.Read(row, frequency, 0.001, 100) ?? throw row.Error("the frequency is missing."),
                ReadMode(row, mode),
                Amplitude.Read(row, amplitude, -MaxDb, MaxDb),
                Height.Read(row, height, 0, MaxVirtualHeightKm))
            {
                SnrDb = row.OptionalNumber(snr, -MaxDb, MaxDb),
                Polarization = ReadPolarization(row, axialRatio, orientation, sense),
                Cautions = ReadCautions(row.Text(flags), unknownFlags),
            };
            if (echo.AmplitudeDb is not null || echo.VirtualHeightKm is not null)
            {
                echoes.Add(echo);
            }
        }

        return new() { Echoes = echoes, Warnings = [.. Warnings(table, [mode, amplitude, height], unknownFlags)] };
    }

    /// <summary>A misspelt column would otherwise pass for a missing one.</summary>
    private static IEnumerable<string> Warnings(CsvTable table, CsvColumn?[] optional, SortedSet<string> unknownFlags)
    {
        string[] missing = [.. Columns[1..4].Where((_, i) => optional[i] is null)];
        string[] unused =
        [
            .. table.Names.Except(Columns)
                .Where(name => name.Length > 0 && !Frequency.Matches(name) && !Amplitude.Matches(name) && !Height.Matches(name))
                .Take(12).Select(name => Hints.Quote(name)),
        ];
        if (missing.Length > 0 && unused.Length > 0)
        {
            yield return $"The trace has no column {string.Join(" or ", missing)}. Not used: {string.Join(", ", unused)}.";
        }

        if (unknownFlags.Count > 0)
        {
            yield return $"Ignored unknown flags: {string.Join(", ", unknownFlags.Take(12).Select(flag => Hints.Quote(flag)))}.";
        }
    }

    private static WaveMode? ReadMode(CsvRow row, CsvColumn? column) => row.Text(column).ToLowerInvariant() switch
    {
        // The second letter of each is Cyrillic, which looks the same.
        "o" or "о" or "o-mode" or "ordinary" => WaveMode.Ordinary,
        "x" or "х" or "x-mode" or "extraordinary" => WaveMode.Extraordinary,
        _ when row.IsEmpty(column) => null,
        _ => throw row.Error($"mode is {Hints.Quote(row.Text(column))}, but must be o, x or empty."),
    };

    private static Polarization? ReadPolarization(CsvRow row, CsvColumn? axialRatio, CsvColumn? orientation, CsvColumn? sense)
    {
        if (row.IsEmpty(axialRatio) || row.IsEmpty(orientation) || row.IsEmpty(sense))
        {
            return null;
        }

        double orientationDeg = row.Number(orientation!, -360, 360);
        return new(
            row.Number(axialRatio!, 0, 1),
            orientationDeg is >= 0 and < 180 ? orientationDeg : (orientationDeg + 360) % 180,
            Named<RotationSense>(row.Text(sense))
                ?? throw row.Error($"sense is {Hints.Quote(row.Text(sense))}, but must be linear, anticlockwise or clockwise."));
    }

    private static EchoCautions ReadCautions(string text, SortedSet<string> unknown)
    {
        EchoCautions cautions = EchoCautions.None;
        foreach (string word in text.Split([' ', ',', ';', '|', '+'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (Named<EchoCautions>(word) is { } known)
            {
                cautions |= known;
            }
            else
            {
                unknown.Add(word);
            }
        }

        return cautions;
    }

    private static T? Named<T>(string word)
        where T : struct, Enum =>
            word.All(char.IsAsciiLetter) && Enum.TryParse(word, ignoreCase: true, out T value) ? value : null;

    private static CsvCell[] Cells(Echo echo) =>
    [
        Math.Round(echo.FrequencyMhz, 6),
        echo.Mode?.Letter(),
        CsvCell.Fixed(echo.AmplitudeDb, 4),
        CsvCell.Fixed(echo.VirtualHeightKm, 4),
        CsvCell.Fixed(echo.SnrDb, 1),
        CsvCell.Fixed(echo.Polarization?.AxialRatio, 4),
        CsvCell.Fixed(echo.Polarization is { } ellipse ? Math.Round(ellipse.OrientationDeg, 2) % 180 : null, 2),
        echo.Polarization?.Sense.ToString().ToLowerInvariant(),
        echo.Cautions == EchoCautions.None ? "" : echo.Cautions.ToString().Replace(",", "").ToLowerInvariant(),
    ];
}
