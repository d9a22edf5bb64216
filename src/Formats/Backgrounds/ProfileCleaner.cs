using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using MathNet.Numerics.Interpolation;

namespace IonoHil.Formats.Backgrounds;

/// <summary>
/// Makes a table fit for a spline, which would ring at steps and near-duplicate heights and so invent layers and valleys.
/// </summary>
internal static class ProfileCleaner
{
    private const double RingingMhz = 0.01;
    private const int SamplesPerInterval = 8;
    private const int MaxHalvings = 10;

    /// <summary>
    /// A true-height inversion, whose heights may step back and whose peaks are rows. Null if too little is left.
    /// </summary>
    public static TabulatedProfile? FromInversion(IEnumerable<(double HeightKm, double PlasmaMhz)> rows) =>
        Build(Pool(rows, minGapKm: 0.5), peakShare: 0);

    /// <summary>A profile sampled at rising heights, whose peaks may lie between rows. Null if too little is left.</summary>
    public static TabulatedProfile? FromSamples(IEnumerable<(double HeightKm, double PlasmaMhz)> rows) =>
        Build(Pool(rows, minGapKm: 0.01), peakShare: 0.02);

    /// <summary>
    /// Averages neighbours until the heights rise by a least gap: isotonic regression by pooling adjacent violators.
    /// </summary>
    private static List<(double HeightKm, double PlasmaMhz)> Pool(
        IEnumerable<(double HeightKm, double PlasmaMhz)> rows, double minGapKm)
    {
        Stack<(double HeightKm, double PlasmaMhz, int Count)> pools = [];
        foreach (var row in rows)
        {
            var (heightKm, plasmaMhz, count) = (row.HeightKm, row.PlasmaMhz, 1);
            while (pools.TryPeek(out var below) && heightKm - below.HeightKm < minGapKm)
            {
                double share = (double)below.Count / (count + below.Count);
                heightKm = double.Lerp(heightKm, below.HeightKm, share);
                plasmaMhz = double.Lerp(plasmaMhz, below.PlasmaMhz, share);
                count += pools.Pop().Count;
            }

            pools.Push((heightKm, plasmaMhz, count));
        }

        return [.. pools.Reverse().Select(pool => (pool.HeightKm, pool.PlasmaMhz))];
    }

    /// <summary>
    /// Halves each interval that rings, with a point from an interpolant that cannot. A smooth table stays as it is.
    /// </summary>
    private static TabulatedProfile? Build(List<(double HeightKm, double PlasmaMhz)> rows, double peakShare)
    {
        if (rows.Count < 3 || rows.All(row => row.PlasmaMhz == 0))
        {
            return null;
        }

        var monotone =
            CubicSpline.InterpolatePchipSorted([.. rows.Select(row => row.HeightKm)], [.. rows.Select(row => row.PlasmaMhz)]);
        for (int halvings = 0; ; halvings++)
        {
            TabulatedProfile profile =
                new([.. rows.Select(row => row.HeightKm)], [.. rows.Select(row => Plasma.DensityCm3(row.PlasmaMhz))]);
            double[] addedKm =
            [
                .. Enumerable.Range(0, rows.Count - 1)
                    .Where(i => rows[i + 1].HeightKm - rows[i].HeightKm > 0.02 && Rings(profile, rows, i, peakShare))
                    .Select(i => (rows[i].HeightKm + rows[i + 1].HeightKm) / 2),
            ];
            if (addedKm.Length == 0 || halvings == MaxHalvings || rows.Count + addedKm.Length > Limits.ProfileRows)
            {
                return profile;
            }

            rows.AddRange(addedKm.Select(heightKm => (heightKm, Math.Max(0, monotone.Interpolate(heightKm)))));
            rows.Sort();
        }
    }

    /// <summary>Whether the spline travels further between two rows than it must.</summary>
    private static bool Rings(TabulatedProfile profile, List<(double HeightKm, double PlasmaMhz)> rows, int i, double peakShare)
    {
        var (lower, upper) = (rows[i], rows[i + 1]);
        double travelMhz = 0, lastMhz = lower.PlasmaMhz;
        for (int k = 1; k <= SamplesPerInterval; k++)
        {
            double heightKm = double.Lerp(lower.HeightKm, upper.HeightKm, (double)k / SamplesPerInterval);
            double plasmaMhz = Plasma.FrequencyMhz(profile.At(heightKm).Value);
            (travelMhz, lastMhz) = (travelMhz + Math.Abs(plasmaMhz - lastMhz), plasmaMhz);
        }

        bool holdsPeak =
            i > 0 && i + 2 < rows.Count && rows[i - 1].PlasmaMhz < lower.PlasmaMhz && rows[i + 2].PlasmaMhz < upper.PlasmaMhz;
        double overshootMhz = (travelMhz - Math.Abs(upper.PlasmaMhz - lower.PlasmaMhz)) / 2;
        return overshootMhz > Math.Max(RingingMhz, holdsPeak ? peakShare * upper.PlasmaMhz : 0);
    }
}
