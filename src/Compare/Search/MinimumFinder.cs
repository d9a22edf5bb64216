using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>Finds the minima of an amplitude residual and sorts them by what can have caused them.</summary>
internal static class MinimumFinder
{
    private const double BaselineReachMhz = 0.6;
    private const double ShallowestDb = 0.5;
    private const double LeastSigmas = 4.5;

    /// <summary>
    /// A feature at one height shows at f_o² = f_x (f_x − f_H), and such minima are paired. Minima at the same frequency in
    /// both modes come from the antenna, interference or fading, and are rejected.
    /// </summary>
    public static (List<ResidualMinimum> Kept, List<ResidualMinimum> Rejected) Find(Observations data, double[] residualsDb)
    {
        List<ResidualMinimum> all = [];
        foreach (WaveMode mode in WaveModes.Both)
        {
            int[] rows = [.. data.Rows.Where(i => data.Modes[i] == mode && double.IsFinite(residualsDb[i]))];
            double[] frequenciesMhz = [.. rows.Select(i => data.FrequenciesMhz[i])];
            all.AddRange(InSeries(mode, frequenciesMhz, [.. rows.Select(i => residualsDb[i])], isNoisy: true));
        }

        double gyroMhz = data.Field.GyrofrequencyMhz;
        double PlasmaMhz(ResidualMinimum minimum) => Plasma.ReflectingMhz(minimum.FrequencyMhz, minimum.Mode, gyroMhz);

        List<ResidualMinimum> kept = [], rejected = [];
        foreach (ResidualMinimum minimum in all.OrderByDescending(minimum => minimum.DepthDb))
        {
            // In a weak field the two tests cannot be told apart, and find the same minimum.
            ResidualMinimum? twin = Match(minimum, all, other => other.FrequencyMhz), partner = Match(minimum, all, PlasmaMhz);
            if (twin is not null && partner != twin)
            {
                rejected.Add(minimum);
            }
            else
            {
                kept.Add(minimum with { PartnerFrequencyMhz = partner?.FrequencyMhz });
            }
        }

        bool LostPartner(ResidualMinimum one) =>
            rejected.Exists(other => other.Mode != one.Mode && other.FrequencyMhz == one.PartnerFrequencyMhz);
        return ([.. kept.Select(one => LostPartner(one) ? one with { PartnerFrequencyMhz = null } : one)], rejected);
    }

    /// <summary>The dips under a running median, each judged at the least smoothing that lifts it out of the noise.</summary>
    public static List<ResidualMinimum> InSeries(WaveMode mode, double[] frequenciesMhz, double[] residualsDb, bool isNoisy)
    {
        List<ResidualMinimum> minima = [];
        int count = residualsDb.Length;
        if (count < 9)
        {
            return minima;
        }

        // Weak echoes scatter more, so the noise is taken near each point as well as over the whole trace.
        double overallDb = Robust.Scatter(residualsDb);
        double NoiseDb(int i) =>
            isNoisy ? Math.Max(overallDb, Robust.Scatter(residualsDb[Math.Max(i - 8, 0)..Math.Min(i + 9, count)])) : 0;
        double stepMhz = Math.Max(Robust.Median(frequenciesMhz.Zip(frequenciesMhz.Skip(1), (a, b) => b - a)), 1e-3);
        double[] dipsDb = UnderBaseline(residualsDb, stepMhz);
        foreach (double smoothingMhz in (double[])[0.02, 0.06, 0.14])
        {
            int half = Math.Max((int)Math.Round(smoothingMhz / stepMhz), smoothingMhz < 0.03 && stepMhz > 0.03 ? 0 : 1);
            var (smooth, noiseShare) = Smoothed(dipsDb, half);
            for (int i = 1; i < count - 1; i++)
            {
                bool isFlank = smooth[i] < smooth[i - 1] || smooth[i] <= smooth[i + 1];
                if (isFlank || smooth[i] < ShallowestDb || smooth[i] < LeastSigmas * NoiseDb(i) * noiseShare)
                {
                    continue;
                }

                if (HalfDepthMhz(frequenciesMhz, smooth, i, -1) is { } lowMhz
                    && HalfDepthMhz(frequenciesMhz, smooth, i, 1) is { } highMhz
                    && highMhz - lowMhz < 2 * BaselineReachMhz
                    && !minima.Exists(known => known.FrequencyMhz >= lowMhz && known.FrequencyMhz <= highMhz))
                {
                    // A cusp's minimum is one-sided, and smoothing drags it towards its gentle flank.
                    int deepest = Enumerable.Range(i - 1, 3).MaxBy(k => dipsDb[k] + (k == i ? NoiseDb(i) : 0));
                    minima.Add(new(mode, frequenciesMhz[deepest], smooth[i], highMhz - lowMhz));
                }
            }
        }

        return minima;
    }

    /// <summary>The other mode's nearest minimum of a like depth, if one lies at much the same position.</summary>
    private static ResidualMinimum? Match(
        ResidualMinimum one, List<ResidualMinimum> all, Func<ResidualMinimum, double> positionMhz)
    {
        double GapMhz(ResidualMinimum other) => Math.Abs(positionMhz(other) - positionMhz(one));
        bool IsAsDeep(ResidualMinimum other) => Math.Max(one.DepthDb / other.DepthDb, other.DepthDb / one.DepthDb) < 2.5;
        bool IsNear(ResidualMinimum other) => GapMhz(other) < 0.03 + (0.2 * (one.WidthMhz + other.WidthMhz));
        return all.Where(other => other.Mode != one.Mode && IsAsDeep(other) && IsNear(other)).MinBy(GapMhz);
    }

    /// <summary>How far each residual lies under the running median.</summary>
    private static double[] UnderBaseline(double[] residualsDb, double stepMhz)
    {
        int reach = Math.Max((int)(BaselineReachMhz / stepMhz), 4), stride = Math.Max(reach / 30, 1);
        double[] dipsDb = new double[residualsDb.Length];
        for (int i = 0; i < dipsDb.Length; i++)
        {
            int from = Math.Max(i - reach, 0), to = Math.Min(i + reach, dipsDb.Length - 1), samples = ((to - from) / stride) + 1;
            double baselineDb = Robust.Median(Enumerable.Range(0, samples).Select(k => residualsDb[from + (k * stride)]));
            dipsDb[i] = baselineDb - residualsDb[i];
        }

        return dipsDb;
    }

    /// <summary>A triangular running mean, and the share of white noise that it leaves.</summary>
    private static (double[] Smooth, double NoiseShare) Smoothed(double[] series, int half)
    {
        double Weight(int offset) => (half + 1.0 - Math.Abs(offset)) / ((half + 1) * (half + 1));
        double[] weights = [.. Enumerable.Range(-half, (2 * half) + 1).Select(Weight)];
        double[] smooth = new double[series.Length];
        for (int i = 0; i < series.Length; i++)
        {
            for (int k = Math.Max(-half, -i); k <= half && i + k < series.Length; k++)
            {
                smooth[i] += weights[k + half] * series[i + k];
            }
        }

        return (smooth, Math.Sqrt(Dots.Of(weights, weights)));
    }

    /// <summary>Null where the dip runs into a deeper one or off the end of the trace, and so is no minimum of its own.</summary>
    private static double? HalfDepthMhz(double[] frequenciesMhz, double[] dipsDb, int deepest, int direction)
    {
        double half = dipsDb[deepest] / 2;
        for (int i = deepest + direction; i >= 0 && i < dipsDb.Length && dipsDb[i] <= dipsDb[deepest]; i += direction)
        {
            if (dipsDb[i] < half)
            {
                double share = (half - dipsDb[i]) / (dipsDb[i - direction] - dipsDb[i]);
                return double.Lerp(frequenciesMhz[i], frequenciesMhz[i - direction], share);
            }
        }

        return null;
    }
}
