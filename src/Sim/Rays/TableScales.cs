using System.Runtime.CompilerServices;

namespace IonoHil.Sim.Rays;

/// <summary>The longest step at each height that cannot pass over a bump in a tabulated profile.</summary>
internal sealed class TableScales
{
    private static readonly ConditionalWeakTable<TabulatedProfile, TableScales> Known = [];

    private readonly double[] heightsKm;
    private readonly double[] stepsKm;

    private TableScales(TabulatedProfile profile)
    {
        heightsKm = [profile.BottomKm, .. profile.HeightsKm, profile.TopKm];
        stepsKm = new double[heightsKm.Length];

        // A bump is as wide as the run of rows over which the curvature keeps its sign.
        bool[] convex = [.. heightsKm.Select(height => profile.At(height).Curvature >= 0)];
        for (int first = 0, last = 0; first < heightsKm.Length; first = ++last)
        {
            while (last + 1 < heightsKm.Length && convex[last + 1] == convex[first])
            {
                last++;
            }

            double widthKm = heightsKm[Math.Min(last + 1, heightsKm.Length - 1)] - heightsKm[Math.Max(first - 1, 0)];
            stepsKm.AsSpan(first..(last + 1)).Fill(widthKm / 2);
        }

        for (int up = 1, down = heightsKm.Length - 2; down >= 0; up++, down--)
        {
            stepsKm[up] = Math.Min(stepsKm[up], stepsKm[up - 1] + ((heightsKm[up] - heightsKm[up - 1]) / 2));
            stepsKm[down] = Math.Min(stepsKm[down], stepsKm[down + 1] + ((heightsKm[down + 1] - heightsKm[down]) / 2));
        }
    }

    public static TableScales Of(TabulatedProfile profile) => Known.GetValue(profile, static table => new(table));

    public double SafeStepKm(double heightKm)
    {
        int found = Array.BinarySearch(heightsKm, heightKm);
        int above = Math.Clamp(found >= 0 ? found : ~found, 1, heightsKm.Length - 1);
        return Math.Min(From(above - 1), From(above));

        double From(int row) => stepsKm[row] + (Math.Abs(heightKm - heightsKm[row]) / 2);
    }
}
