using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Traces;

/// <summary>trace.csv: one row for each first-hop echo. A table of predicted curves reads as one too.</summary>
internal static class TraceCsv
{
    public const string FileName = "trace.csv";

    /// <summary>Predicted absorption near the gyrofrequency runs to thousands of decibels.</summary>
    private const double MaxDb = 1e9;

    private static readonly string[] Columns =
    [
        "frequency_mhz", "mode", "amplitude_db", "virtual_height_km",
        "snr_db", "axial_ratio", "orientation_deg", "sense", "flags",
        "layer", "used", "kind", "branch", "doppler_hz", "zenith_deg", "azimuth_deg", EchoColumns.TimeName,
        .. DoubtColumns.Names,
    ];

    public static void Write(string path, IEnumerable<Echo> echoes, SoundingDoubts? doubts = null)
    {
        CsvCell[] shared = DoubtColumns.Cells(doubts ?? new());
        CsvWriter.Write(path, Columns, echoes.Select(echo => (CsvCell[])[.. Cells(echo), .. shared]));
    }

    public static string Name(EchoKind kind) => kind == EchoKind.LaterHop ? "later_hop" : kind.ToString().ToLowerInvariant();

    public static Sounding Read(string path) => TryParse(InputFile.ReadText(path), path)
        ?? throw new InputException(path, null, "no header row with frequency_mhz, and amplitude_db or virtual_height_km.");

    /// <summary>Null if the text has no trace's header.</summary>
    public static Sounding? TryParse(string text, string path)
    {
        CsvTable? table = CsvTable.TryParse(
            text,
            path,
            names => names.Any(EchoColumns.Frequency.Matches) && names.Any(IsMeasurement));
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
        CsvColumn? frequency = table.Find(EchoColumns.Frequency.Matches), mode = table.Find("mode");
        CsvColumn? amplitude = table.Find(EchoColumns.Amplitude.Matches), height = EchoColumns.FindHeight(table);
        CsvColumn? snr = table.Find("snr_db"), flags = table.Find("flags"), sense = table.Find("sense");
        CsvColumn? axialRatio = table.Find("axial_ratio"), orientation = table.Find("orientation_deg");
        CsvColumn? layer = table.Find("layer"), used = table.Find("used"), time = table.Find(EchoColumns.TimeName);
        CsvColumn? kind = table.Find("kind"), branch = table.Find("branch");
        CsvColumn? doppler = table.Find("doppler_hz"), zenith = table.Find("zenith_deg"), azimuth = table.Find("azimuth_deg");
        int neededCells = 1 + new[] { frequency, mode, amplitude, height }.Max(column => column?.Index ?? 0);
        DoubtColumns doubts = new(table);
        List<Echo> echoes = [];
        SortedSet<string> unknownFlags = new(StringComparer.Ordinal);
        foreach (CsvRow row in table.Rows)
        {
            if (row.Count < neededCells)
            {
                throw row.Error($"only {row.Count} cells of {table.Names.Count}. Keep an empty cell for a missing value.");
            }

            doubts.Read(row);
            Echo echo = new(
                EchoColumns.Frequency.Read(row, frequency, 0.001, 100) ?? throw row.Error("the frequency is missing."),
                EchoColumns.Mode(row, mode),
                EchoColumns.Amplitude.Read(row, amplitude, -MaxDb, MaxDb),
                EchoColumns.Height.Read(row, height, 0, EchoColumns.MaxHeightKm))
            {
                SnrDb = row.OptionalNumber(snr, -MaxDb, MaxDb),
                Polarization = ReadPolarization(row, axialRatio, orientation, sense),
                Cautions = ReadCautions(row.Text(flags), unknownFlags),
                Layer = Enum.GetValues<Layer>().Cast<Layer?>()
                    .FirstOrDefault(known => row.Text(layer).Equals(known.ToString(), StringComparison.OrdinalIgnoreCase)),
                Kind = ReadKind(row, used, kind),
                Branch = (int)(row.OptionalNumber(branch, 0, 1e6) ?? 0),
                DopplerHz = row.OptionalNumber(doppler, -999, 999),
                Arrival = EchoColumns.Arrival(row, zenith, azimuth),
                Time = EchoColumns.Time(row, time),
            };
            if (echo.AmplitudeDb is not null || echo.VirtualHeightKm is not null)
            {
                echoes.Add(echo);
            }
        }

        return new()
        {
            Echoes = echoes,
            Time = echoes.Min(echo => echo.Time),
            Doubts = doubts.Doubts,
            Warnings =
            [
                .. doubts.Doubts.Warnings,
                .. EchoColumns.AssumedUnits(frequency, height, amplitude),
                    .. Warnings(table, [mode, amplitude, height], unknownFlags),
            ],
        };
    }

    /// <summary>A misspelt column would otherwise pass for a missing one.</summary>
    private static IEnumerable<string> Warnings(CsvTable table, CsvColumn?[] optional, SortedSet<string> unknownFlags)
    {
        string[] missing = [.. Columns[1..4].Where((_, i) => optional[i] is null)];
        string[] unused =
        [
            .. table.Names.Except(Columns)
                .Where(name => name.Length > 0 && !EchoColumns.Frequency.Matches(name) && !IsMeasurement(name))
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

    private static bool IsMeasurement(string name) => EchoColumns.Amplitude.Matches(name) || EchoColumns.Height.Matches(name);

    /// <summary>The column that a user would edit decides: a 0 under used takes an echo out, and a 1 puts it back.</summary>
    private static EchoKind ReadKind(CsvRow row, CsvColumn? used, CsvColumn? kind) =>
        row.Text(used).ToLowerInvariant() is not ("0" or "false" or "no") ? EchoKind.Overhead
        : Named<EchoKind>(row.Text(kind)) is { } named and not EchoKind.Overhead ? named
        : EchoKind.Stray;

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
        echo.Layer?.ToString(),
        echo.Kind == EchoKind.Overhead ? "1" : "0",
        Name(echo.Kind),
        echo.Branch > 0 ? echo.Branch : (double?)null,
        CsvCell.Fixed(echo.DopplerHz, 3),
        CsvCell.Fixed(echo.Arrival?.ZenithDeg, 1),
        CsvCell.Fixed(echo.Arrival?.AzimuthDeg, 1),
        echo.Time,
    ];
}
