using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The antennas, the scale of the samples, and where the samples come from.</summary>
internal sealed record ReceiverTable
{
    // Closer than this, two antennas see nearly the same component, and separating the modes would multiply the noise.
    private const double LeastAngleDeg = 20;

    public IReadOnlyList<double>? AzimuthsDeg { get; init; }

    public double? FullScaleDb { get; init; }

    /// <summary>Null where the table names no type.</summary>
    public Func<IDeviceHost, IBeatReceiver>? Open { get; init; }

    public int SampleRateHz { get; init; } = 48_000;

    public static ReceiverTable Read(TomlSection table)
    {
        ReceiverKind? kind = DeviceKeys.KindOf<ReceiverKind, IBeatReceiver>(
            table, DeviceRegistry.Receivers, "antenna_azimuths_deg", "full_scale_db", "sample_rate_hz");
        return new()
        {
            AzimuthsDeg = ReadAzimuths(table),
            FullScaleDb = table.OptionalNumber("full_scale_db", -100, 200),
            SampleRateHz = table.OptionalInteger("sample_rate_hz", 1000, 768_000) ?? new ReceiverTable().SampleRateHz,
            Open = kind?.Read(new DeviceKeys(table)),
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
