using IonoHil.Compare;
using IonoHil.Station.Archives;

namespace IonoHil.Benchmarks;

/// <summary>Made-up entries for an index, one a minute.</summary>
internal static class SyntheticIndex
{
    public static DateTimeOffset Start { get; } = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);

    public static SoundingRow Row(int minute, string status, params DisturbanceSize[] sizes) =>
        new(SoundingId.Of(Start.AddMinutes(minute)), Start.AddMinutes(minute), status)
        {
            Station = "Made up",
            Emulated = true,
            PeriodS = 60,
            FoF2Mhz = Around(7, 0.01),
            HmF2Km = Around(258, 1),
            Disturbances = sizes,
            HasRecording = true,
        };

    public static DisturbanceSize Size(double heightKm, double densityCm3 = 5e4) =>
        new(Around(densityCm3, 1e3), Around(heightKm, 0.98), Around(10, 0.5));

    /// <summary>Of every two hours, the first 40 minutes have a disturbance that descends at 20 m/s.</summary>
    public static IEnumerable<SoundingRow> Rows(int count) => Enumerable.Range(0, count).Select(minute =>
        minute % 120 < 40 ? Row(minute, "disturbed", Size(230 - (1.2 * (minute % 120)))) : Row(minute, "quiet"));

    private static Estimate Around(double value, double reach) => new(value, value - reach, value + reach);
}
