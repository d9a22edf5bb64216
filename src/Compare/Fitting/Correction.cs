using IonoHil.Sim;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare;

/// <summary>
/// A Gaussian term in the logarithm of the background. Evenly spaced terms with independent coefficients make a smooth
/// random field, which lets the background take shapes that no Chapman layer has.
/// </summary>
internal sealed class Correction
{
    /// <summary>The profile is sampled at multiples of this height while it is fitted.</summary>
    public const double StepKm = 0.5;

    private const double ValleyTopKm = 150;
    private const double Reach = 3.6;

    private readonly Disturbance shape;
    private readonly DensitySample[] samples;

    private Correction(Family family, double heightKm, double halfWidthKm)
    {
        (Family, shape) = (family, new(1, heightKm, halfWidthKm));
        First = Math.Max(0, (int)((heightKm - (Reach * halfWidthKm)) / StepKm));
        samples = new DensitySample[(int)((heightKm + (Reach * halfWidthKm)) / StepKm) - First];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = shape.At((First + i) * StepKm);
        }
    }

    public Family Family { get; }

    /// <summary>The step at which <see cref="Samples"/> begin.</summary>
    public int First { get; }

    public ReadOnlySpan<DensitySample> Samples => samples;

    /// <summary>The terms for a background that peaks at this height.</summary>
    public static Correction[] UpTo(double peakKm)
    {
        static IEnumerable<Correction> Row(Family family, double fromKm, double toKm, double spacingKm, double halfWidthKm)
        {
            int count = Math.Max(0, (int)((toKm - fromKm) / spacingKm) + 1);
            return Enumerable.Range(0, count).Select(i => new Correction(family, fromKm + (i * spacingKm), halfWidthKm));
        }

        return
        [
            .. Row(Family.Valley, 90, ValleyTopKm, 10, 11),
            .. Row(Family.Broad, 120, peakKm + 45, 28, 34),
            .. Row(Family.Fine, ValleyTopKm + 10, peakKm, 11, 12),
        ];
    }
}
