using IonoHil.Compare.Models;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Tells whether two fits have found the same explanation, which must be weighed only once.</summary>
internal static class Kinship
{
    /// <summary>Gaussians whose densities differ by more than this in their logarithm are rivals.</summary>
    private const double SameLogRatio = 0.25;

    /// <summary>So are ledges whose corners are further apart than this.</summary>
    private const double SameCornerKm = 10;

    /// <summary>A Gaussian with less than this share of another's density does not stand for it.</summary>
    private const double WeakestAlike = 1 / 3.0;

    /// <summary>Under this share of the local density a Gaussian only mends the background, and turns no ray aside.</summary>
    public const double NotableShare = 0.04;

    /// <summary>The likeliest fit of each explanation, the likeliest first.</summary>
    public static Fit[] Distinct(IEnumerable<Fit> fits)
    {
        List<Fit> kept = [];
        foreach (Fit fit in fits.Where(fit => double.IsFinite(fit.Deviance)).OrderBy(fit => fit.Deviance))
        {
            if (!kept.Exists(better => AreSame(better.Sky, fit.Sky)))
            {
                kept.Add(fit);
            }
        }

        return [.. kept];
    }

    public static bool AreSame(Sky a, Sky b) => HaveSameParts(a, b) && a.Disturbances.All(one => b.Disturbances.Any(other =>
        AreSame(one, other) && Math.Abs(Math.Log(one.DensityCm3 / other.DensityCm3)) < SameLogRatio));

    /// <summary>
    /// From 0 to 1, how much of their posteriors two rivals share. Where the echoes say little of a Gaussian, descents stop at
    /// several places on one broad hill.
    /// </summary>
    public static double Overlap(Weighed a, Weighed b)
    {
        static double Of(Feature one, Feature other) => one.DensityCm3.Overlap(other.DensityCm3)
            * one.HeightKm.Overlap(other.HeightKm) * one.LogHalfWidth.Overlap(other.LogHalfWidth);
        return !HaveSameParts(a.Fit.Sky, b.Fit.Sky) || a.Rival.Features.Length != b.Rival.Features.Length ? 0
            : a.Rival.Features.Aggregate(1.0, (share, one) => share * b.Rival.Features.Max(other => Of(one, other)));
    }

    /// <summary>Whether they are one feature, whatever its strength.</summary>
    public static bool AreSame(Disturbance a, Disturbance b) =>
        a.DensityCm3 * b.DensityCm3 > 0 && Math.Abs(a.HeightKm - b.HeightKm) < Math.Min(a.HalfWidthKm, b.HalfWidthKm);

    /// <summary>Whether a fit lacks the feature, and has a wave or another Gaussian in its place.</summary>
    public static bool Contests(Fit fit, Disturbance one) => IsDisturbed(fit) && !fit.Sky.Disturbances.Any(other =>
        other.DensityCm3 / one.DensityCm3 > WeakestAlike
        && Math.Abs(other.HeightKm - one.HeightKm) < other.HalfWidthKm + one.HalfWidthKm);

    /// <summary>Whether it is a calm rival that fits better, with only some slight Gaussian or wave added.</summary>
    public static bool AddsNothing(Fit fit, IEnumerable<Fit> rivals) => !fit.Sky.IsCalm && fit.Sky.Origin == Origin.Fitted
        && !IsDisturbed(fit) && rivals.Any(calm => calm.Sky.IsCalm && calm.Deviance < fit.Deviance);

    /// <summary>Whether it has a wave or a Gaussian that does more than mend its background.</summary>
    private static bool IsDisturbed(Fit fit) =>
        fit.Sky.Parts.OfType<Ripple>().Any(wave => Ripple.Share(fit.Sky.ValuesOf(wave)) > NotableShare)
        || fit.Sky.Disturbances.Any(one => Math.Abs(one.DensityCm3) > NotableShare * fit.Profile.BackgroundCm3(one.HeightKm)
            && (one.HeightKm + one.HalfWidthKm > Weighing.LowestFittedKm || fit.Sky.Origin != Origin.Fitted));

    private static bool HaveSameParts(Sky a, Sky b) =>
        (a.Origin, a.HasOtherFall, a.IsChapman, a.Parts.Length) == (b.Origin, b.HasOtherFall, b.IsChapman, b.Parts.Length)
        && (a.Has<Ledge>(), a.Has<Ripple>()) == (b.Has<Ledge>(), b.Has<Ripple>())
        && Math.Abs(CornerKm(a) - CornerKm(b)) < SameCornerKm;

    private static double CornerKm(Sky sky) => sky.Parts.OfType<Ledge>().Select(part => sky.ValuesOf(part)[0]).FirstOrDefault();
}
