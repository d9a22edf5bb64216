using System.Text.Json;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Traces;

/// <summary>What a trace's instrument could not vouch for. Every row has it, so that it outlasts any edit.</summary>
internal sealed class DoubtColumns(CsvTable table)
{
    private readonly CsvColumn?[] columns = Array.ConvertAll(Names, name => table.Find(name));

    public static string[] Names { get; } = ["frequency_doubt_mhz", "height_doubt_km", "reduced_path_km", "flaws"];

    /// <summary>The worst of the rows read so far.</summary>
    public SoundingDoubts Doubts { get; private set; } = new();

    private static IEnumerable<(SoundingFlaws Flaw, string Name)> Flaws { get; } =
        [.. Enum.GetValues<SoundingFlaws>().Skip(1)
            .Select(flaw => (flaw, JsonNamingPolicy.SnakeCaseLower.ConvertName(flaw.ToString())))];

    public static CsvCell[] Cells(SoundingDoubts doubts) =>
    [
        CsvCell.Fixed(doubts.FrequencyMhz > 0 ? doubts.FrequencyMhz : null, 5),
        CsvCell.Fixed(doubts.HeightKm > 0 ? doubts.HeightKm : null, 2),
        CsvCell.Fixed(doubts.PathKm, 1),
        string.Join(' ', Flaws.Where(one => doubts.Flaws.HasFlag(one.Flaw)).Select(one => one.Name)),
    ];

    public void Read(CsvRow row) => Doubts = Array.TrueForAll(columns, row.IsEmpty) ? Doubts : new()
    {
        FrequencyMhz = Math.Max(Doubts.FrequencyMhz, row.OptionalNumber(columns[0], 0, 1000) ?? 0),
        HeightKm = Math.Max(Doubts.HeightKm, row.OptionalNumber(columns[1], 0, 1000) ?? 0),
        PathKm = row.OptionalNumber(columns[2], 0, 1000) ?? Doubts.PathKm,
        Flaws = Flaws.Where(one => row.Text(columns[3]).Contains(one.Name, StringComparison.OrdinalIgnoreCase))
            .Aggregate(Doubts.Flaws, (all, one) => all | one.Flaw),
    };
}
