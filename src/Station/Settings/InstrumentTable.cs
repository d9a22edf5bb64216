using IonoHil.Emulator.Sky;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The table [emulator.instrument]: the emulated receiver's faults.</summary>
internal sealed record InstrumentTable(Instrument Instrument)
{
    public static InstrumentTable Read(TomlSection table)
    {
        table.AllowOnly(
            "gain_db", "imbalance_db", "imbalance_deg", "ripple_db", "ripple_period_mhz", "delay_us", "loop_delay_us",
            "antenna_imbalance_db", "antenna_imbalance_deg", "antenna_skew_ns", "swapped");
        return new(new Instrument
        {
            GainDb = table.OptionalNumber("gain_db", -60, 60) ?? 0,
            ImbalanceDb = table.OptionalNumber("imbalance_db", -20, 20) ?? 0,
            ImbalanceDeg = table.OptionalNumber("imbalance_deg", -180, 180) ?? 0,
            RippleDb = table.OptionalNumber("ripple_db", 0, 10) ?? 0,
            RipplePeriodMhz = table.OptionalNumber("ripple_period_mhz", 0.1, 100) ?? new Instrument().RipplePeriodMhz,
            DelayUs = table.OptionalNumber("delay_us", 0, 1000) ?? 0,
            LoopDelayUs = table.OptionalNumber("loop_delay_us", 0, Limits.LongestLoopUs),
            AntennaImbalanceDb = table.OptionalNumber("antenna_imbalance_db", -20, 20) ?? 0,
            AntennaImbalanceDeg = table.OptionalNumber("antenna_imbalance_deg", -180, 180) ?? 0,
            AntennaSkewNs = table.OptionalNumber("antenna_skew_ns", -100, 100) ?? 0,
            Swapped = table.OptionalBoolean("swapped") ?? false,
        });
    }

    /// <summary>What the emulated sound card is given in place of a faultless receiver.</summary>
    public Reception ApplyTo(Reception reception) => reception with { Instrument = Instrument };
}
