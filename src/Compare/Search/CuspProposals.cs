using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>
/// Gaussians and a ledge under the F trace's most prominent cusp, on a background that is held smooth. A supple background can
/// draw a cusp by itself, and then no residual points to them.
/// </summary>
internal static class CuspProposals
{
    /// <summary>A cusp stands this far over the trace on both sides, which is several times the noise of a coarse one.</summary>
    private const double LeastProminenceKm = 12;

    /// <summary>The background's families are held at this share of their usual size.</summary>
    private const double Stiffness = 0.3;

    /// <summary>In ln N. The smooth background follows the leader's profile no closer, or it would take on the cusp.</summary>
    private const double LevelShare = 0.05;

    private const int FirstIterations = 4, Iterations = 8, Kept = 2;

    private static readonly double[] HalfWidthsKm = [6.5, 12], Shares = [0.12, 0.22, -0.12, -0.22];

    /// <summary>Empty without a cusp.</summary>
    public static IEnumerable<Sky> About(Fit leader, Observations data, Landmarks marks, double lowestKm)
    {
        if (Cusp(leader, data, lowestKm) is not { } cusp)
        {
            return [];
        }

        Sky fresh = Backgrounds.Fitted(marks, data.Field).WithInstrumentOf(leader.Sky);
        Assumptions Stiff(Assumptions loose) => Family.Among(fresh.Parameters)
            .Aggregate(loose, (all, family) => all.WithSize(family, Stiffness * family.Usual));
        LevelPrediction levels = new(fresh, Lamination.LevelsOf(leader, marks, heightKm => heightKm));
        Fit smooth = new Fit(levels, Stiff(new(Lamination.Errors.Noise[0] with { White = LevelShare }))).Descend(12, 0.5);
        Fit traced = leader.With(Stiff(Observable.Tolerant));
        double cuspCm3 = Plasma.DensityCm3(data.PlasmaFrequencyMhz(cusp));
        IEnumerable<Disturbance?> shelves =
            from halfWidthKm in HalfWidthsKm
            from share in Shares
            select Shelves.At(smooth.Profile.Grid, cuspCm3, share, halfWidthKm);
        Fit[] rough = Kinship.Distinct(Concurrent.Each(shelves.OfType<Disturbance>(), one =>
            traced.Of(Backgrounds.Returning(Neighbours.Added(smooth, one), marks)).Descend(FirstIterations, 1)));
        IEnumerable<Fit> ledged = Ledge.MayLieAt(marks, cuspCm3) && smooth.Profile.Grid.FirstHeightKm(cuspCm3) is { } cornerKm
            ? [traced.Of(Backgrounds.Returning(smooth.Sky.With(new Ledge(marks, cornerKm)), marks)).Descend(Iterations, 1)] : [];
        return Kinship.Distinct(Concurrent.Each(rough.Take(Kept + 1), fit => fit.Descend(Iterations, 1))).Take(Kept)
            .Concat(ledged).Select(fit => fit.Sky);
    }

    /// <summary>The echo that stands highest over the lowest ones to each side of it.</summary>
    private static int? Cusp(Fit fit, Observations data, double lowestKm)
    {
        double[] heightsKm = data.Values[Observable.Height];
        IEnumerable<int?> cusps =
            from trace in data.Rows.Where(i => data.IsFRegion(i) && fit.Prediction.SourceKm(i) > lowestKm)
                .GroupBy(i => data.Modes[i])
            from i in trace.Skip(1).SkipLast(1)
            let underKm = Math.Max(trace.Where(j => j < i).Min(j => heightsKm[j]), trace.Where(j => j > i).Min(j => heightsKm[j]))
            where heightsKm[i] - underKm > LeastProminenceKm
            orderby heightsKm[i] - underKm descending
            select (int?)i;
        return cusps.FirstOrDefault();
    }
}
