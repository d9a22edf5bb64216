using IonoHil.Core;

namespace IonoHil.Compare;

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
            int[] rows = [.. Enumerable.Range(0, data.Count).Where(i => data.Modes[i] == mode && double.IsFinite(residualsDb[i]))];
            all.AddRange(InSeries(mode, [.. rows.Select(i => data.FrequenciesMhz[i])], [.. rows.Select(i => residualsDb[i])], isNoisy: true));
        }

        double gyroMhz = data.Field.GyrofrequencyMhz;
        double PlasmaMhz(ResidualMinimum minimum) => Plasma.FrequencyMhz(Plasma.ReflectingDensityCm3(minimum.FrequencyMhz, minimum.Mode, gyroMhz));
        ResidualMinimum? Match(ResidualMinimum one, Func<ResidualMinimum, double> positionMhz) => all
            .Where(other => other.Mode != one.Mode && Math.Max(one.DepthDb / other.DepthDb, other.DepthDb / one.DepthDb) < 2.5
                && Math.Abs(positionMhz(other) - positionMhz(one)) < 0.03 + (0.2 * (one.WidthMhz + other.WidthMhz)))
            .MinBy(other => Math.Abs(positionMhz(other) - positionMhz(one)));

        List<ResidualMinimum> kept = [], rejected = [];
        foreach (ResidualMinimum minimum in all.OrderByDescending(minimum => minimum.DepthDb))
        {
            // In a weak field the two tests cannot be told apart.
            bool isCommon = Match(minimum, other => other.FrequencyMhz) is { } twin && Match(minimum, PlasmaMhz) != twin;
            (isCommon ? rejected : kept).Add(isCommon ? minimum : minimum with { PartnerFrequencyMhz = Match(minimum, PlasmaMhz)?.FrequencyMhz });
        }

        return ([.. kept.Select(minimum => rejected.Exists(other => other.Mode != minimum.Mode && other.FrequencyMhz == minimum.PartnerFrequencyMhz)
            ? minimum with { PartnerFrequencyMhz = null } : minimum)], rejected);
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
        double NoiseDb(int i) => isNoisy ? Math.Max(overallDb, Robust.Scatter(residualsDb[Math.Max(i - 8, 0)..Math.Min(i + 9, count)])) : 0;
        double stepMhz = Math.Max(Robust.Median(frequenciesMhz.Zip(frequenciesMhz.Skip(1), (a, b) => b - a)), 1e-6);
        int reach = Math.Max((int)(BaselineReachMhz / stepMhz), 4), stride = Math.Max(reach / 30, 1);
        double[] dipsDb = new double[count];
        for (int i = 0; i < count; i++)
        {
            int from = Math.Max(i - reach, 0), to = Math.Min(i + reach, count - 1);
            dipsDb[i] = Robust.Median(Enumerable.Range(0, ((to - from) / stride) + 1).Select(k => residualsDb[from + (k * stride)])) - residualsDb[i];
        }

        foreach (double smoothingMhz in (double[])[0.02, 0.06, 0.14])
        {
            int half = Math.Max((int)Math.Round(smoothingMhz / stepMhz), smoothingMhz < 0.03 && stepMhz > 0.03 ? 0 : 1);
            var (smooth, noiseShare) = Smoothed(dipsDb, half);
            for (int i = 1; i < count - 1; i++)
            {
                if (smooth[i] < ShallowestDb || smooth[i] < smooth[i - 1] || smooth[i] <= smooth[i + 1] || smooth[i] < LeastSigmas * NoiseDb(i) * noiseShare)
                {
                    continue;
                }

                if (HalfDepthMhz(frequenciesMhz, smooth, i, -1) is { } lowMhz && HalfDepthMhz(frequenciesMhz, smooth, i, 1) is { } highMhz
                    && highMhz - lowMhz < 2 * BaselineReachMhz && !minima.Exists(known => known.FrequencyMhz >= lowMhz && known.FrequencyMhz <= highMhz))
                {
                    // A cusp's minimum is one-sided, and smoothing drags it towards its gentle flank.
                    int deepest = Enumerable.Range(i - 1, 3).MaxBy(k => dipsDb[k] + (k == i ? NoiseDb(i) : 0));
                    minima.Add(new(mode, frequenciesMhz[deepest], smooth[i], highMhz - lowMhz));
                }
            }
        }

        return minima;
    }

    /// <summary>A triangular running mean, and the share of white noise that it leaves.</summary>
    private static (double[] Smooth, double NoiseShare) Smoothed(double[] series, int half)
    {
        double[] weights = [.. Enumerable.Range(-half, (2 * half) + 1).Select(k => (half + 1.0 - Math.Abs(k)) / ((half + 1) * (half + 1)))];
        double[] smooth = new double[series.Length];
        for (int i = 0; i < series.Length; i++)
        {
            for (int k = Math.Max(-half, -i); k <= half && i + k < series.Length; k++)
            {
                smooth[i] += weights[k + half] * series[i + k];
            }
        }

        return (smooth, Math.Sqrt(Cholesky.Dot(weights, weights)));
    }

    /// <summary>Null where the dip runs into a deeper one or off the end of the trace, and so is no minimum of its own.</summary>
    private static double? HalfDepthMhz(double[] frequenciesMhz, double[] dipsDb, int deepest, int direction)
    {
        double half = dipsDb[deepest] / 2;
        for (int i = deepest + direction; i >= 0 && i < dipsDb.Length && dipsDb[i] <= dipsDb[deepest]; i += direction)
        {
            if (dipsDb[i] < half)
            {
                return double.Lerp(frequenciesMhz[i], frequenciesMhz[i - direction], (half - dipsDb[i]) / (dipsDb[i - direction] - dipsDb[i]));
            }
        }

        return null;
    }
}
