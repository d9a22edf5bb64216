using IonoHil.Emulator.Sky;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The emulated sky and its noise. Without a model file the sky is the paper's.</summary>
internal sealed record EmulatorTable(
    string? ModelPath = null,
    double NoiseDbHz = Reception.UsualNoiseDbHz,
    bool Interference = true,
    bool Paced = false,
    int Seed = 1)
{
    public InstrumentTable? Instrument { get; init; }

    public PassageTable? Passage { get; init; }

    public static EmulatorTable Read(TomlSection table)
    {
        table.AllowOnly("model", "noise_db_hz", "interference", "paced", "seed", "instrument", "passage");
        EmulatorTable usual = new();
        return new(
            table.Has("model") ? StationFile.Resolve(table, "model") : null,
            table.OptionalNumber("noise_db_hz", -100, 100) ?? usual.NoiseDbHz,
            table.OptionalBoolean("interference") ?? usual.Interference,
            table.OptionalBoolean("paced") ?? usual.Paced,
            table.OptionalInteger("seed", 0, int.MaxValue) ?? usual.Seed)
        {
            Instrument = table.OptionalTable("instrument") is { } instrument ? InstrumentTable.Read(instrument) : null,
            Passage = table.OptionalTable("passage") is { } passage ? PassageTable.Read(passage) : null,
        };
    }
}
