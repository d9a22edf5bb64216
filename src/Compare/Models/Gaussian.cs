using IonoHil.Compare.Inference;
using IonoHil.Sim;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Compare.Models;

/// <summary>
/// A flat <see cref="Disturbance"/> of either sign: its density, its height and the logarithm of its half-width.
/// </summary>
/// <param name="localCm3">The background's density where it is proposed.</param>
/// <param name="heightKm">That height. Its prior is as good as flat over the heights that reflect.</param>
internal sealed class Gaussian(double localCm3, double heightKm) : Formula(
    Role.Excess,
    new(0, ShareSpread * localCm3, 0.04 * localCm3, -3 * localCm3, 30 * localCm3),
    new(heightKm, 50, 3, 70, 750),
    Parameter.Log(9.5, 0.55, 0.25, NarrowestKm, WidestKm))
{
    /// <summary>The prior standard deviation of its density, as a share of the local density.</summary>
    public const double ShareSpread = 0.2;

    /// <summary>The profile's step resolves nothing narrower, and anything wider is a layer.</summary>
    public const double NarrowestKm = 2, WidestKm = 45;

    /// <summary>Before the echoes are seen, one sky in ten is taken to have one.</summary>
    public static double PriorDeviance { get; } = -2 * Math.Log(0.1);

    public static Disturbance Of(ReadOnlySpan<double> values) => new(values[0], values[1], Math.Exp(values[2]));

    /// <summary>What its share is reckoned of. One that outweighs its background is as rare as one that equals it.</summary>
    public static double ScaleCm3(double localCm3, double densityCm3) => Math.Max(localCm3, Math.Max(Math.Abs(densityCm3), 1e3));

    /// <summary>The priors that guided its descent give way to those of where it lies, so its start does not count.</summary>
    public override double Surprise(ReadOnlySpan<double> values, SkyProfile profile)
    {
        Parameter proposed = Parameters[0];
        Parameter own = proposed with { Sigma = ShareSpread * ScaleCm3(profile.BackgroundCm3(values[1]), values[0]) };
        return PriorDeviance + own.Cost(values[0]) - proposed.Cost(values[0]) + (2 * Math.Log(own.Sigma / proposed.Sigma))
            - Parameters[1].Cost(values[1]);
    }

    protected override Lanes At(Lanes heightsKm, ReadOnlySpan<double> values)
    {
        Lanes offset = (heightsKm - new Lanes(values[1])) * Math.Exp(-values[2]);
        return values[0] * Exp(-offset * offset);
    }
}
