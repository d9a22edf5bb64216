using IonoHil.Core;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Clutter;

/// <summary>One frequency that was sounded.</summary>
internal sealed class Column(double frequencyMhz, GeomagneticField field)
{
    private readonly Wave?[] waves = new Wave?[2];

    public double FrequencyMhz { get; } = frequencyMhz;

    /// <summary>Its place in the picture.</summary>
    public int Index { get; set; }

    /// <summary>Rising in height.</summary>
    public List<Peak> Peaks { get; } = [];

    /// <summary>The highest of its ionograms' noise levels; NaN where that is not known.</summary>
    public double NoiseDb { get; set; } = double.NaN;

    /// <summary>The largest share of its cells that a file which drops the noise has kept.</summary>
    public double Filled { get; set; }

    /// <summary>A carrier or a noisy band would hide an echo here.</summary>
    public bool IsJammed { get; set; }

    public Wave? WaveOf(WaveMode mode) => waves[(int)mode] ??= Wave.Of(FrequencyMhz, mode, field);
}
