using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models;

/// <summary>The density of a <see cref="Sky"/> at every whole kilometre, and how it changes with each unknown.</summary>
internal sealed class SkyProfile
{
    /// <summary>No formula is evaluated under this height, a whole number of vectors of any width.</summary>
    public const int BottomKm = 48;

    /// <summary>How far above its first guess a fit may find the peak, and how much topside a stored model has.</summary>
    private const double HeadroomKm = 110, TopsideKm = 340;

    private readonly Sky sky;
    private readonly double[] factors, background, total;
    private DensityGrid? grid;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SkyProfile(Sky sky, double headroomKm = HeadroomKm)
    {
        this.sky = sky;
        Heights = (((int)(sky.PeakKm + headroomKm) / 16) + 1) * 16;
        double[][] sums = [background = new double[Heights], factors = new double[Heights], total = new double[Heights]];
        int first = Instrument.Count;
        foreach (IPart part in sky.Parts)
        {
            part.AddTo(sums[(int)part.Role], sky.Values.AsSpan(first, part.Parameters.Length));
            first += part.Parameters.Length;
        }

        for (int i = 0; i < Heights; i += Vector<double>.Count)
        {
            // Where the layers sum to less than nothing there is nothing, and no change of them shows.
            Vector<double> layers = new(background, i), factor = Vector.Exp(new Vector<double>(factors, i));
            factor = Vector.ConditionalSelect(Vector.GreaterThan(layers, Vector<double>.Zero), factor, Vector<double>.Zero);
            Vector<double> bent = factor * layers;
            factor.CopyTo(factors, i);
            bent.CopyTo(background, i);
            (bent + new Vector<double>(total, i)).CopyTo(total, i);
        }
    }

    public int Heights { get; }

    public DensityGrid Grid => grid ??= new(heightKm => DensitySample.Among(total, heightKm, 1), Heights - 2, 1);

    /// <summary>The highest maximum; zeros if there is none.</summary>
    public (double HeightKm, double DensityCm3) Peak => Grid.Peaks.DefaultIfEmpty().MaxBy(peak => peak.DensityCm3);

    /// <summary>Without the Gaussians.</summary>
    public double BackgroundCm3(double heightKm) => Between(background, heightKm);

    public double DensityCm3(double heightKm) => Between(total, heightKm);

    /// <summary>∂N/∂(unknown), in cm⁻³, for each unknown after the instrument's.</summary>
    public List<ProfileChange> Changes() =>
    [
        .. from part in sky.Parts
           from change in part.Changes(sky.ValuesOf(part), this)
           select part.Role == Role.Excess ? change : change.Times(part.Role == Role.Layer ? factors : background),
    ];

    /// <summary>The whole profile as a background for the simulator. Anything but a held background becomes a table.</summary>
    public IonosphereModel AsBackground()
    {
        IonosphereModel plain = (sky.Given ?? new(sky.Field)) with { Field = sky.Field, Disturbances = [] };
        if (sky is { Origin: Origin.Held, Parts.Length: 1 })
        {
            return plain;
        }

        double[] tall = new SkyProfile(sky, TopsideKm).total;
        int first = Math.Clamp(Array.FindIndex(tall, densityCm3 => densityCm3 > 1e-3) - 2, 0, tall.Length - 2);
        double[] heightsKm = [.. Enumerable.Range(first, tall.Length - first).Select(z => (double)z)];
        return plain with { Layers = [], Profile = new(heightsKm, [.. tall[first..].Select(value => Math.Max(value, 0))]) };
    }

    private static double Between(double[] values, double heightKm)
    {
        int below = Math.Clamp((int)heightKm, 0, values.Length - 2);
        return double.Lerp(values[below], values[below + 1], Math.Clamp(heightKm - below, 0, 1));
    }
}
