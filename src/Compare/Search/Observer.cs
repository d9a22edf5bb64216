using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>Turns first-hop echoes into the data of a fit: labelled by a sky's curves, thinned, and less known effects.</summary>
internal sealed class Observer(GeomagneticField field, AntennaPattern pattern, bool isBackgroundHeld)
{
    /// <summary>More echoes than this add time but no information that the model's own error would let us use.</summary>
    private const int MostEchoes = 2000;

    private readonly List<ResidualMinimum> masked = [];

    /// <summary>Leaves the amplitudes inside these minima out of all later observations.</summary>
    public void Mask(IEnumerable<ResidualMinimum> minima) => masked.AddRange(minima);

    public Observations Observe(FirstHop hop, Sky sky)
    {
        // Over a known background a low layer in a ready trace may be just what the user wants sized.
        Observations data = hop.IsTrace && isBackgroundHeld ? new(hop.Candidates, field) : EchoChoice.Observe(hop, sky, field);

        // A sky that matches next to nothing must face all the echoes, and be seen not to fit.
        Echo[] tracked = [.. hop.Tracks.SelectMany(track => track)];
        if (data.Count < Math.Max(tracked.Length / 8, 5))
        {
            data = Labelling.Nearest(tracked, sky, field);
        }

        data = data.Thinned(MostEchoes);
        return data.Less(Observable.Amplitude, i => KnownGainDb(data.FrequenciesMhz[i], data.Modes[i]));
    }

    /// <summary>NaN inside a masked minimum.</summary>
    private double KnownGainDb(double frequencyMhz, WaveMode mode) =>
        masked.Exists(minimum => minimum.Mode == mode && Math.Abs(minimum.FrequencyMhz - frequencyMhz) < minimum.WidthMhz)
            ? double.NaN
            : pattern.GainDb(frequencyMhz, mode);
}
