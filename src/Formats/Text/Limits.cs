namespace IonoHil.Formats.Text;

/// <summary>
/// The most that a file may hold. Each limit is far above what an instrument writes, and is checked before allocating.
/// </summary>
internal static class Limits
{
    public const int TomlBytes = 2 << 20;
    public const int JsonBytes = 16 << 20;
    public const int TextBytes = 64 << 20;
    public const int SoundingBytes = 256 << 20;

    /// <summary>Tables and arrays inside one another, in TOML and JSON.</summary>
    public const int Nesting = 32;

    /// <summary>Lines above a table's header.</summary>
    public const int TitleLines = 200;

    public const int TextLines = 4_000_000;
    public const int CsvColumns = 1_000;
    public const int CsvRows = 1_000_000;
    public const int SoundingsPerFile = 20_000;
    public const int IonogramCells = 32_000_000;
    public const int ProfileRows = 20_000;
    public const int Layers = 100;
    public const int Disturbances = 1_000;

    /// <summary>The ends and the rate of a sweep.</summary>
    public const double LowestMhz = 0.1, HighestMhz = 60, SlowestKhzS = 5, FastestKhzS = 10_000;

    /// <summary>The delay of a loop-back path.</summary>
    public const double LongestLoopUs = 1500;
}
