using IonoHil.Sim.Medium;

namespace IonoHil.Sim;

/// <summary>
/// Electron density given as a table. A cubic spline runs through the square roots of the densities, which keeps the
/// profile smooth and never negative. Past either end of the table the density fades to zero.
/// </summary>
public sealed class TabulatedProfile
{
    private const int FadeKnots = 24;
    private const double FadeKm = 8;

    private readonly double[] knotsKm;
    private readonly double[] roots;
    private readonly double[] curvatures;

    /// <summary>Builds the profile from at least two rows.</summary>
    /// <param name="heightsKm">Strictly rising.</param>
    /// <param name="densitiesCm3">Not negative, one for each height.</param>
    public TabulatedProfile(IReadOnlyList<double> heightsKm, IReadOnlyList<double> densitiesCm3)
    {
        if (heightsKm.Count < 2 || heightsKm.Count != densitiesCm3.Count)
        {
            throw new ArgumentException("A profile needs at least two heights, and a density for each.");
        }

        if (!heightsKm.All(double.IsFinite) || heightsKm.Zip(heightsKm.Skip(1)).Any(pair => pair.Second <= pair.First)
            || !densitiesCm3.All(density => double.IsFinite(density) && density >= 0))
        {
            throw new ArgumentException("A profile's heights must rise, and its densities must not be negative.");
        }

        (HeightsKm, DensitiesCm3) = ([.. heightsKm], [.. densitiesCm3]);
        (double HeightKm, double Root)[] rows = [.. heightsKm.Zip(densitiesCm3.Select(Math.Sqrt))];
        rows = [.. Fade(rows[0], rows[1]).Reverse(), .. rows, .. Fade(rows[^1], rows[^2])];
        (knotsKm, roots) = ([.. rows.Select(row => row.HeightKm)], [.. rows.Select(row => row.Root)]);
        curvatures = NaturalCurvatures(knotsKm, roots);
    }

    /// <summary>The table's heights.</summary>
    public IReadOnlyList<double> HeightsKm { get; }

    /// <summary>The table's densities.</summary>
    public IReadOnlyList<double> DensitiesCm3 { get; }

    internal double BottomKm => knotsKm[0];

    internal double TopKm => knotsKm[^1];

    internal DensitySample At(double heightKm)
    {
        if (heightKm <= knotsKm[0] || heightKm >= knotsKm[^1])
        {
            return default;
        }

        int found = Array.BinarySearch(knotsKm, heightKm);
        int i = found >= 0 ? found : ~found - 1;
        double step = knotsKm[i + 1] - knotsKm[i], t = heightKm - knotsKm[i];
        double jerk = (curvatures[i + 1] - curvatures[i]) / step;
        double slope = ((roots[i + 1] - roots[i]) / step) - (step * ((2 * curvatures[i]) + curvatures[i + 1]) / 6);
        DensitySample root = new(
            roots[i] + (t * (slope + (t * ((curvatures[i] / 2) + (t * jerk / 6))))),
            slope + (t * (curvatures[i] + (t * jerk / 2))),
            curvatures[i] + (t * jerk));
        return root * root;
    }

    /// <summary>Knots past an end: its trend carried on, unless that rises, under a Gaussian that reaches zero.</summary>
    private static IEnumerable<(double HeightKm, double Root)> Fade(
        (double HeightKm, double Root) end, (double HeightKm, double Root) inner)
    {
        double direction = Math.Sign(end.HeightKm - inner.HeightKm);
        double decayPerKm = inner.Root > end.Root ? Math.Log(inner.Root / end.Root) / Math.Abs(end.HeightKm - inner.HeightKm) : 0;
        for (int k = 1; k <= FadeKnots && end.Root > 0; k++)
        {
            double distanceKm = k * FadeKm / 6;
            double factor = k == FadeKnots ? 0 : Math.Exp((-decayPerKm * distanceKm) - Math.Pow(distanceKm / FadeKm, 2));
            yield return (end.HeightKm + (direction * distanceKm), end.Root * factor);
        }
    }

    private static double[] NaturalCurvatures(double[] x, double[] y)
    {
        double[] curvature = new double[x.Length], upper = new double[x.Length];
        for (int i = 1; i < x.Length - 1; i++)
        {
            double below = x[i] - x[i - 1], above = x[i + 1] - x[i];
            double pivot = (2 * (below + above)) - (below * upper[i - 1]);
            upper[i] = above / pivot;
            double slopeChange = ((y[i + 1] - y[i]) / above) - ((y[i] - y[i - 1]) / below);
            curvature[i] = ((6 * slopeChange) - (below * curvature[i - 1])) / pivot;
        }

        for (int i = x.Length - 2; i > 0; i--)
        {
            curvature[i] -= upper[i] * curvature[i + 1];
        }

        return curvature;
    }
}
