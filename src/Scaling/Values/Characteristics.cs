namespace IonoHil.Scaling.Values;

/// <summary>The standard values of an ionogram.</summary>
internal sealed record Characteristics
{
    public Characteristic FoF2Mhz { get; init; } = Characteristic.Absent();

    /// <summary>The highest frequency that the F region returns, scatter included.</summary>
    public Characteristic FxIMhz { get; init; } = Characteristic.Absent();

    public Characteristic FoF1Mhz { get; init; } = Characteristic.Absent();

    public Characteristic FoEMhz { get; init; } = Characteristic.Absent();

    public Characteristic FoEsMhz { get; init; } = Characteristic.Absent();

    /// <summary>The lowest frequency with an echo.</summary>
    public Characteristic FminMhz { get; init; } = Characteristic.Absent();

    /// <summary>The least virtual height of the whole F trace.</summary>
    public Characteristic HFKm { get; init; } = Characteristic.Absent();

    public Characteristic HF2Km { get; init; } = Characteristic.Absent();

    public Characteristic HEKm { get; init; } = Characteristic.Absent();

    public Characteristic HEsKm { get; init; } = Characteristic.Absent();

    /// <summary>The highest frequency that the F2 layer carries over 3000 km.</summary>
    public Characteristic Muf3000Mhz { get; init; } = Characteristic.Absent();

    /// <summary>That frequency over foF2.</summary>
    public Characteristic M3000F2 { get; init; } = Characteristic.Absent();

    /// <summary>Null where there is no F trace, or where the input is a picked trace, which cannot show it.</summary>
    public bool? HasSpreadF { get; init; }

    /// <summary>The sweep ends the F traces, so a further layer may lie over the last that they show.</summary>
    public bool IsCutOff { get; init; }

    /// <summary>Null unless a person has corrected the sounding; then the names of the values that were set, if any.</summary>
    public IReadOnlyList<string>? Edited { get; init; }
}
