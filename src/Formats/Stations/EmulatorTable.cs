using IonoHil.Emulator;

namespace IonoHil.Formats;

/// <summary>The emulated sky and its noise. Without a model file the sky is the paper's.</summary>
internal sealed record EmulatorTable(string? ModelPath, double NoiseDbHz, bool Interference, bool Paced, int Seed)
{
    public static EmulatorTable Read(TomlSection table)
    {
        table.AllowOnly("model", "noise_db_hz", "interference", "paced", "seed");
        return new(
            table.Has("model") ? StationFile.Resolve(table, "model") : null,
            table.OptionalNumber("noise_db_hz", -100, 100) ?? Reception.UsualNoiseDbHz,
            table.OptionalBoolean("interference") ?? true,
            table.OptionalBoolean("paced") ?? false,
            table.OptionalInteger("seed", 0, int.MaxValue) ?? 1);
    }
}
