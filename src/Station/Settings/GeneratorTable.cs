using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The sweep generator.</summary>
/// <param name="Kind">Its type.</param>
/// <param name="Open">Opens it.</param>
/// <param name="Values">Its own keys, as it read them.</param>
internal sealed record GeneratorTable(
    GeneratorKind Kind, Func<IDeviceHost, ISweepGenerator> Open, IReadOnlyDictionary<string, object> Values)
{
    public const string OffsetKey = "offset_hz";

    /// <summary>That of a station file without the table.</summary>
    public static GeneratorTable Usual => Of(DeviceRegistry.Generators[0], new("", "generator", null, 0));

    /// <summary>How far the oscillator runs above the transmitter.</summary>
    public double OffsetHz { get; private init; }

    public static GeneratorTable Read(TomlSection table)
    {
        GeneratorKind kind = DeviceKeys.KindOf<GeneratorKind, ISweepGenerator>(table, DeviceRegistry.Generators, OffsetKey)
            ?? throw table.Error(null, "type is missing in [generator].");
        return table.Has(OffsetKey) && !kind.HasTwoOutputs
            ? throw table.Error(OffsetKey, $"{OffsetKey} needs a generator with two outputs, such as the DDS-Sweeper.")
            : Of(kind, table) with { OffsetHz = table.OptionalNumber(OffsetKey, 0, 5000) ?? 0 };
    }

    private static GeneratorTable Of(GeneratorKind kind, TomlSection table)
    {
        DeviceKeys keys = new(table);
        return new(kind, kind.Read(keys), keys.Values);
    }
}
