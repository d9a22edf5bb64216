using IonoHil.Core;

namespace IonoHil.Formats;

internal static class SweepTable
{
    public const double LowestMhz = 0.1, HighestMhz = 60;
    public const double SlowestKhzS = 5, FastestKhzS = 10_000;

    private const double NarrowestMhz = 0.1;

    public static Sweep Read(TomlSection table)
    {
        table.AllowOnly("start_mhz", "stop_mhz", "rate_khz_s");
        Sweep sweep = new(
            table.Number("start_mhz", LowestMhz, HighestMhz),
            table.Number("stop_mhz", LowestMhz, HighestMhz),
            table.Number("rate_khz_s", SlowestKhzS, FastestKhzS));
        return sweep.StopMhz - sweep.StartMhz >= NarrowestMhz - 1e-9
            ? sweep
            : throw table.Error("stop_mhz", "stop_mhz must be at least 0.1 MHz above start_mhz.");
    }
}
