using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>
/// A few heights that tell nearly what all do: the means of neighbouring echoes. Fewer are joined where a trace is steep, since
/// there it bends, and each echo comes from other true heights.
/// </summary>
internal static class NormalPoints
{
    /// <summary>At this steepness half as many echoes make a point.</summary>
    private const double SteepKmPerMhz = 100;

    /// <summary>An echo that jumps by this many scatters of a step, beyond twice the slope, joins no neighbour.</summary>
    private const double StrayScatters = 4;

    /// <summary>Of heights alone, and about this many.</summary>
    public static Observations Of(Observations data, int wanted)
    {
        var (heightsKm, mhz, slopes) = (data.Values[Observable.Height], data.FrequenciesMhz, data.SteepnessKmPerMhz);
        double[] lengths = [.. slopes.Select(slope => 1 + Math.Min(slope / SteepKmPerMhz, data.Count / (double)wanted))];
        double longest = lengths.Sum() / wanted, length = 0, jumpKm = StrayScatters * Math.Sqrt(2) * Robust.Scatter(heightsKm);
        double stepMhz = Robust.Median(mhz.Zip(mhz.Skip(1), (low, high) => Math.Abs(high - low)));
        bool Joins(int first, int i) => length + (lengths[i] / 2) < longest && mhz[i] - mhz[first] < longest * stepMhz
            && (data.Modes[first], data.Samples.IsRough[first]) == (data.Modes[i], data.Samples.IsRough[i])
            && Math.Abs(heightsKm[i] - heightsKm[i - 1]) < jumpKm + (2 * stepMhz * Math.Max(slopes[i], SteepKmPerMhz));

        List<List<int>> groups = [];
        foreach (int i in data.Rows.Where(i => double.IsFinite(heightsKm[i])))
        {
            if (groups.Count == 0 || !Joins(groups[^1][0], i))
            {
                groups.Add([]);
                length = 0;
            }

            groups[^1].Add(i);
            length += lengths[i];
        }

        return data.Joined([.. groups.Select(group => group.ToArray())]);
    }
}
