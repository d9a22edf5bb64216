using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>Turns first-hop echoes into the data of a fit: thinned, and less known effects.</summary>
internal sealed class Observer(GeomagneticField field, AntennaPattern pattern)
{
    /// <summary>More echoes than this add time but no information that the model's own error would let us use.</summary>
    private const int MostEchoes = 2000;

    private readonly List<ResidualMinimum> masked = [];

    /// <summary>Leaves the amplitudes inside these minima out of all later observations.</summary>
    public void Mask(IEnumerable<ResidualMinimum> minima) => masked.AddRange(minima);

    public Observations Observe(FirstHop hop)
    {
        Observations data = new Observations(hop.Echoes, field).Thinned(MostEchoes);
        return data.Less(Observable.Amplitude, i => KnownGainDb(data.FrequenciesMhz[i], data.Modes[i]));
    }

    /// <summary>NaN inside a masked minimum.</summary>
    private double KnownGainDb(double frequencyMhz, WaveMode mode) =>
        masked.Exists(minimum => minimum.Mode == mode && Math.Abs(minimum.FrequencyMhz - frequencyMhz) < minimum.WidthMhz)
            ? double.NaN
            : pattern.GainDb(frequencyMhz, mode);
}
