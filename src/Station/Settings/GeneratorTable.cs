using System.Net;
using IonoHil.Driver.Ad9910;
using IonoHil.Driver.Scpi;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The sweep generator. An emulated one needs no port or address.</summary>
internal sealed record GeneratorTable(string Type, string? Port)
{
    public const string DdsSweeper = "dds-sweeper", Afg2125 = "afg-2125", Keysight33500 = "33500b", Ad9910 = "ad9910";

    private static readonly (string Key, string[] Types)[] OwnKeys =
    [
        ("port", [DdsSweeper, Afg2125]), ("address", [Keysight33500]), ("amplitude_vpp", [Afg2125, Keysight33500]),
        ("reference_mhz", [Ad9910]),
    ];

    public DnsEndPoint? Address { get; init; }

    /// <summary>A bench generator's amplitude into 50 Ω at a level of 1.</summary>
    public double AmplitudeVpp { get; init; } = 1;

    /// <summary>The clock on an AD9910's board. It has no default, because a wrong one would scale every frequency.</summary>
    public double? ReferenceMhz { get; init; }

    public static GeneratorTable Read(TomlSection table)
    {
        table.AllowOnly(["type", .. OwnKeys.Select(own => own.Key)]);
        string type = table.Choice("type", DdsSweeper, Afg2125, Keysight33500, Ad9910);
        foreach (var (key, types) in OwnKeys.Where(own => table.Has(own.Key) && !own.Types.Contains(type)))
        {
            throw table.Error(key, $"{key} goes with type = \"{string.Join("\" or \"", types)}\".");
        }

        GeneratorTable usual = new(type, DeviceNames.OptionalPort(table));
        return usual with
        {
            Address = table.Has("address") ? DeviceNames.Address(table, Driver.Scpi.Keysight33500.Port) : null,
            AmplitudeVpp = table.OptionalNumber("amplitude_vpp", 0.001, 10) ?? usual.AmplitudeVpp,
            ReferenceMhz = type == Ad9910
                ? table.Number("reference_mhz", Ad9910Generator.LowestReferenceMhz, Ad9910Generator.HighestReferenceMhz)
                : null,
        };
    }
}
