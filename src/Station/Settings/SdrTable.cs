using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Sdr;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The table [sdr]. A station that only processes wideband files needs no more than the chirp's timing.</summary>
/// <param name="Device">SoapySDR's device arguments.</param>
/// <param name="ModulePath">The one SoapySDR module to load; null loads all that are installed.</param>
/// <param name="Radio">How the radio is set up.</param>
internal sealed record SdrTable(string? Device, string? ModulePath, RadioSettings Radio)
{
    public static SdrTable Read(TomlSection table)
    {
        table.AllowOnly(
            "device", "module", "sample_rate_hz", "centre_mhz", "rx_antennas", "rx_gain_db", "tx_antenna", "tx_gain_db",
            "converter_mhz", "clock_source", "time_source", "period_s", "offset_s", "offset_mhz", "search");
        string? Name(string key) => table.OptionalText(key) is { } text ? Checked(table, key, text) : null;
        RadioSettings radio = new()
        {
            SampleRateHz = table.OptionalNumber("sample_rate_hz", 1e5, 2.5e8),
            CentreHz = table.OptionalNumber("centre_mhz", 0, Limits.HighestMhz) * 1e6,
            ConverterHz = (table.OptionalNumber("converter_mhz", 0, 6000) ?? 0) * 1e6,
            ReceiveAntennas = [.. (table.OptionalTexts("rx_antennas") ?? []).Select(text => Checked(table, "rx_antennas", text))],
            ReceiveGainDb = table.OptionalNumber("rx_gain_db", -100, 100),
            TransmitAntenna = Name("tx_antenna"),
            TransmitGainDb = table.OptionalNumber("tx_gain_db", -100, 100),
            ClockSource = Name("clock_source"),
            TimeSource = Name("time_source"),
            Searches = table.OptionalBoolean("search") ?? false,
            Schedule = ReadSchedule(table),
        };
        return new(Name("device"), table.Has("module") ? StationFile.Resolve(table, "module") : null, radio);
    }

    private static string Checked(TomlSection table, string key, string text) =>
        text.Trim().Length > 0 && !text.Any(char.IsControl)
            ? text.Trim()
            : throw table.Error(key, $"{key} must be one line of text, and not empty.");

    private static ChirpSchedule? ReadSchedule(TomlSection table) =>
        table.Has("period_s") || table.Has("offset_s") || table.Has("offset_mhz")
            ? new(
                table.Number("period_s", 1, 86_400),
                table.OptionalNumber("offset_s", -86_400, 86_400) ?? 0,
                table.OptionalNumber("offset_mhz", 0, Limits.HighestMhz))
            : null;
}
