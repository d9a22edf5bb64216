using IonoHil.Emulator;

namespace IonoHil.Formats;

/// <summary>The table [emulator.instrument]: the emulated receiver's faults.</summary>
internal sealed record InstrumentTable
{
    public static InstrumentTable Read(TomlSection table)
    {
        table.AllowOnly();
        return new();
    }

    /// <summary>What the emulated sound card is given in place of a faultless receiver.</summary>
    public Reception ApplyTo(Reception reception) => reception;
}
