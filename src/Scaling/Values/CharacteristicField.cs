namespace IonoHil.Scaling.Values;

/// <summary>One standard characteristic, as files, tables and exports name it.</summary>
/// <param name="Stem">Its name in our files, without the unit.</param>
/// <param name="Label">Its usual symbol.</param>
/// <param name="Unit">"MHz", "km" or none.</param>
/// <param name="UrsiCode">URSI's two digits for it.</param>
/// <param name="SaoPlace">Its place among an SAO 4 record's characteristics, from 1.</param>
/// <param name="Of">Reads it.</param>
/// <param name="With">Sets it.</param>
internal sealed record CharacteristicField(
    string Stem, string Label, string Unit, string UrsiCode, int SaoPlace,
    Func<Characteristics, Characteristic> Of, Func<Characteristics, Characteristic, Characteristics> With)
{
    public const string SpreadName = "spread_f";

    public static IReadOnlyList<CharacteristicField> All { get; } =
    [
        new("fof2", "foF2", "MHz", "00", 1, all => all.FoF2Mhz, (all, one) => all with { FoF2Mhz = one }),
        new("fxi", "fxI", "MHz", "51", 10, all => all.FxIMhz, (all, one) => all with { FxIMhz = one }),
        new("fof1", "foF1", "MHz", "10", 2, all => all.FoF1Mhz, (all, one) => all with { FoF1Mhz = one }),
        new("foe", "foE", "MHz", "20", 9, all => all.FoEMhz, (all, one) => all with { FoEMhz = one }),
        new("foes", "foEs", "MHz", "30", 6, all => all.FoEsMhz, (all, one) => all with { FoEsMhz = one }),
        new("fmin", "fmin", "MHz", "42", 5, all => all.FminMhz, (all, one) => all with { FminMhz = one }),
        new("hf", "h'F", "km", "16", 11, all => all.HFKm, (all, one) => all with { HFKm = one }),
        new("hf2", "h'F2", "km", "04", 12, all => all.HF2Km, (all, one) => all with { HF2Km = one }),
        new("he", "h'E", "km", "24", 13, all => all.HEKm, (all, one) => all with { HEKm = one }),
        new("hes", "h'Es", "km", "34", 14, all => all.HEsKm, (all, one) => all with { HEsKm = one }),
        new("muf3000", "MUF(3000)", "MHz", "07", 4, all => all.Muf3000Mhz, (all, one) => all with { Muf3000Mhz = one }),
        new("m3000f2", "M(3000)F2", "", "03", 3, all => all.M3000F2, (all, one) => all with { M3000F2 = one }),
    ];

    public static CharacteristicField FoF2 => All[0];

    public string Name => Named("");

    /// <summary>The places that a person wants to see.</summary>
    public int Decimals => Unit == "km" ? 0 : 2;

    /// <summary>URSI's accuracy for a value that a person reads off an ionogram.</summary>
    public double ReadingError => Unit switch { "km" => 5, "MHz" => 0.1, _ => 0.05 };

    /// <summary>What a person may set it to.</summary>
    public (double Least, double Most) Range => Unit switch { "km" => (50, 2000), "MHz" => (0.3, 100), _ => (1, 6) };

    /// <summary>Such as fof2_low_mhz.</summary>
    public string Named(string part) =>
        string.Join('_', new[] { Stem, part, Unit.ToLowerInvariant() }.Where(word => word.Length > 0));

    /// <summary>Two places more than are shown: far past any interval.</summary>
    public double? Stored(double? number) =>
        number is { } known && double.IsFinite(known) ? Math.Round(known, Decimals + 2) : null;
}
