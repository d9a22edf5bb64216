using IonoHil.Core;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling;

/// <summary>A sounding's traces and standard characteristics, as `ionohil scale` finds them.</summary>
public sealed class ScaledIonogram
{
    private ScaledIonogram(Sounding sounding, ScaledSounding scaled)
    {
        Echoes = [.. scaled.Overhead];
        Values = CharacteristicField.All.Select(field => (field.Name, Read: field.Of(scaled.Values)))
            .Append((Name: "hmf2_km", Read: scaled.Profile?.HmF2Km ?? Characteristic.Absent()))
            .ToDictionary(one => one.Name, one => new ScaledValue(one.Read));
        Warnings = [.. sounding.Warnings.Union(scaled.Warnings)];
    }

    /// <summary>The first-hop echoes from overhead, with their modes.</summary>
    public IReadOnlyList<Echo> Echoes { get; }

    /// <summary>Each characteristic under its column's name in summary.csv, such as "fof2_mhz", "foe_mhz" or "hmf2_km".</summary>
    public IReadOnlyDictionary<string, ScaledValue> Values { get; }

    /// <summary>The critical frequency of the F2 layer.</summary>
    public ScaledValue FoF2Mhz => Values[CharacteristicField.FoF2.Name];

    /// <summary>What a reader should know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Scales a sounding. Any number of threads may call this at once.</summary>
    /// <param name="sounding">Ionograms or echoes.</param>
    /// <param name="field">The geomagnetic field over the sounder.</param>
    public static ScaledIonogram Of(Sounding sounding, GeomagneticField field) => new(sounding, Scaler.Scale(sounding, field));
}

/// <summary>A scaled value with its 95% interval. What the sounding cannot tell is null.</summary>
public sealed class ScaledValue
{
    internal ScaledValue(Characteristic read) => (Value, Low, High) = read;

    /// <summary>Null where only a bound is known, or nothing.</summary>
    public double? Value { get; }

    /// <summary>The lower bound.</summary>
    public double? Low { get; }

    /// <summary>The upper bound.</summary>
    public double? High { get; }
}
