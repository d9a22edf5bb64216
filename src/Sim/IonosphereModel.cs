using IonoHil.Core;
using IonoHil.Sim.Medium;

namespace IonoHil.Sim;

/// <summary>A flat ionosphere over a sounder: the sum of its layers, its table and its disturbances, never below zero.</summary>
/// <param name="Field">The geomagnetic field.</param>
public sealed record IonosphereModel(GeomagneticField Field)
{
    /// <summary>The model of Kryukovsky et al. (2022). Field strength, dip and power are assumed: it gives none.</summary>
    public static IonosphereModel Paper { get; } = new(new GeomagneticField(46_500, 45, 45))
    {
        Layers = [new(104_611.66, 108, 12.5), new(70_254.26, 196, 40), new(561_828.04, 263, 55)],
        Disturbances = [new(95_000, 200, 10)],
    };

    /// <summary>The Chapman layers of the background.</summary>
    public IReadOnlyList<ChapmanLayer> Layers { get; init; } = [];

    /// <summary>A tabulated background, added to the layers.</summary>
    public TabulatedProfile? Profile { get; init; }

    /// <summary>Local enhancements and depletions.</summary>
    public IReadOnlyList<Disturbance> Disturbances { get; init; } = [];

    /// <summary>The power of an isotropic transmitter, all of it taken to be in the mode in question.</summary>
    public double PowerW { get; init; } = 1000;

    /// <summary>Waves and fronts, which multiply the background.</summary>
    internal IReadOnlyList<IMediumPart> Travelling { get; init; } = [];

    /// <summary>The time at which the waves and fronts are seen. The disturbances are given where they are then.</summary>
    internal double TimeS { get; private init; }

    /// <summary>Whether the density depends on height alone, and not on time.</summary>
    internal bool IsLayered =>
        Travelling.Count == 0 && Disturbances.All(one => one is { HorizontalHalfWidthKm: null, VelocityMS.Up: 0 });

    internal bool Moves => Travelling.Count > 0 || Disturbances.Any(one => one.VelocityMS != default);

    /// <summary>Every part, placed for time zero.</summary>
    internal IMediumPart[] Parts => [.. Travelling, .. Disturbances.Select(one => one.After(-TimeS))];

    /// <summary>The electron density straight above the sounder.</summary>
    public double DensityCm3(double heightKm) => Math.Max(0, OverheadAt(heightKm).Value);

    /// <summary>The same sky so much later.</summary>
    internal IonosphereModel After(double timeS) =>
        this with { TimeS = TimeS + timeS, Disturbances = [.. Disturbances.Select(one => one.After(timeS))] };

    internal DensitySample BackgroundAt(double heightKm)
    {
        DensitySample sum = Profile?.At(heightKm) ?? default;
        for (int i = 0; i < Layers.Count; i++)
        {
            sum += Layers[i].At(heightKm);
        }

        return sum;
    }

    /// <summary>The profile above the sounder; negative where a depletion is deeper than the background.</summary>
    internal DensitySample OverheadAt(double heightKm)
    {
        DensitySample sum = BackgroundAt(heightKm);
        if (Travelling.Count > 0)
        {
            Jet share = default;
            foreach (IMediumPart part in Travelling)
            {
                part.AddTo(new(new(0, 0, heightKm)), new(TimeS), ref share);
            }

            sum *= new DensitySample(1 + share.Value[0], share.Gradient.Up[0], share.UpUp[0]);
        }

        for (int i = 0; i < Disturbances.Count; i++)
        {
            sum += Disturbances[i].At(heightKm) * new DensitySample(Disturbances[i].OverheadShare, 0, 0);
        }

        return sum;
    }
}
