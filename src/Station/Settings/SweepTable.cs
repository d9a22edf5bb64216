using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

internal static class SweepTable
{
    public const string OnlyBandsKey = "only_bands";

    private const double NarrowestMhz = 0.1;

    public static Sweep Read(TomlSection table)
    {
        table.AllowOnly("start_mhz", "stop_mhz", "rate_khz_s", OnlyBandsKey);
        Sweep sweep = new(
            table.Number("start_mhz", Limits.LowestMhz, Limits.HighestMhz),
            table.Number("stop_mhz", Limits.LowestMhz, Limits.HighestMhz),
            table.Number("rate_khz_s", Limits.SlowestKhzS, Limits.FastestKhzS));
        return sweep.StopMhz - sweep.StartMhz >= NarrowestMhz - 1e-9
            ? sweep
            : throw table.Error("stop_mhz", "stop_mhz must be at least 0.1 MHz above start_mhz.");
    }
}
