using System.Net;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The antennas, the scale of the samples, and where the samples come from.</summary>
internal sealed record ReceiverTable
{
    public const string SoundCard = "sound-card", Stream = "stream", File = "file";

    // Closer than this, two antennas see nearly the same component, and separating the modes would multiply the noise.
    private const double LeastAngleDeg = 20;

    private static readonly (string Key, string Type)[] OwnKeys = [("device", SoundCard), ("address", Stream), ("path", File)];

    public IReadOnlyList<double>? AzimuthsDeg { get; init; }

    public double? FullScaleDb { get; init; }

    public string? Type { get; init; }

    public int SampleRateHz { get; init; } = 48_000;

    /// <summary>A sound card's ALSA name.</summary>
    public string Device { get; init; } = "default";

    public DnsEndPoint? Address { get; init; }

    public string? Path { get; init; }

    public static ReceiverTable Read(TomlSection table)
    {
        table.AllowOnly("antenna_azimuths_deg", "full_scale_db", "type", "sample_rate_hz", "device", "address", "path");
        string? type = table.OptionalChoice("type", SoundCard, Stream, File);
        foreach (var (key, owner) in OwnKeys.Where(own => table.Has(own.Key) && own.Type != type))
        {
            throw table.Error(key, $"{key} goes with type = \"{owner}\".");
        }

        ReceiverTable usual = new();
        return new()
        {
            AzimuthsDeg = ReadAzimuths(table),
            FullScaleDb = table.OptionalNumber("full_scale_db", -100, 200),
            Type = type,
            SampleRateHz = table.OptionalInteger("sample_rate_hz", 1000, 768_000) ?? usual.SampleRateHz,
            Device = table.OptionalText("device") ?? usual.Device,
            Address = type == Stream ? DeviceNames.Address(table) : null,
            Path = type == File ? StationFile.Resolve(table, "path") : null,
        };
    }

    private static double[]? ReadAzimuths(TomlSection table)
    {
        const string Key = "antenna_azimuths_deg";
        return table.OptionalNumbers(Key, -360, 360) switch
        {
            { Length: 0 or > 2 } => throw table.Error(Key, $"{Key} must list one antenna or two."),
            [var first, var second] when Math.Abs(Math.IEEERemainder(first - second, 180)) < LeastAngleDeg =>
                throw table.Error(Key, "the two antennas must cross at 20 degrees or more, or the modes cannot be separated."),
            var azimuths => azimuths,
        };
    }
}
