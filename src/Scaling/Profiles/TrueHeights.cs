using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Traces;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling.Profiles;

/// <summary>
/// True heights from virtual ones. These are linear in the slabs' thicknesses, whose logarithms have a Gaussian prior, so
/// Gauss-Newton steps find the likeliest profile, and the curvature there gives the band.
/// </summary>
internal sealed class TrueHeights
{
    private const int MostEchoes = 120, Steps = 10;

    /// <summary>What slabs cannot follow, in height and as a share of the frequency.</summary>
    private const double ShapeKm = 2, ShapeShare = 0.003;

    /// <summary>
    /// The profile is taken to rise all the way and to be flat. That is good to this share of the height above the foot.
    /// </summary>
    private const double ModelShare = 0.045;

    /// <summary>Where nothing shows foE, it is taken as this share of the first echo's plasma frequency.</summary>
    private const double UnseenShare = 0.6;

    /// <summary>The most that one step may change a thickness, in e-folds.</summary>
    private const double LongestStep = 0.8;

    private const double Sigmas95 = 1.96;

    private readonly Slab[] slabs;
    private readonly int size;
    private readonly double[] precision, state;
    private readonly (double[] Paths, double HeightKm, double VarianceKm2, double PlasmaMhz)[] rows;

    private TrueHeights(Slab[] slabs, TraceCurve[] curves, GeomagneticField field)
    {
        // The first unknown is the foot's height, in its own spreads.
        (this.slabs, size) = (slabs, slabs.Length + 1);
        state = new double[size];
        precision = PriorPrecision();
        rows = [.. curves.SelectMany(curve => Rows(curve, field))];
    }

    /// <summary>Null without an F trace.</summary>
    public static HeightProfile? Of(TraceSet traces, Characteristics values, GeomagneticField field, Daylight daylight)
    {
        double PlasmaMhz(Echo echo) => echo.PlasmaMhz(field);
        double[] seenMhz = [.. traces.Of(null, Layer.F1, Layer.F2).Select(PlasmaMhz).Where(plasmaMhz => plasmaMhz > 0)];
        if (values.FoF2Mhz.Shown is null || seenMhz.Length == 0)
        {
            return null;
        }

        double firstMhz = seenMhz.Min(), lastMhz = seenMhz.Max(), topMhz = values.FoF2Mhz.Value ?? lastMhz;
        double foEMhz = values.FoEMhz.Value ?? Math.Max(daylight.UsualFoEMhz ?? (UnseenShare * firstMhz), values.FoEMhz.Low ?? 0);
        foEMhz = Math.Min(foEMhz, 0.99 * Math.Min(firstMhz, 0.95 * topMhz));
        TraceCurve[] curves =
        [
            .. from mode in WaveModes.Both
               from layers in new Layer[][] { [Layer.E], [Layer.F1, Layer.F2] }
               select new TraceCurve(
                   [.. traces.Of(mode, layers).Where(echo => PlasmaMhz(echo) < (layers.Length == 1 ? foEMhz : 1.0001 * topMhz))],
                   traces.StepKm),
        ];
        Slab[] slabs = Slabs.Cut(foEMhz, values.FoF2Mhz.Value ?? (1.25 * lastMhz), topMhz, values.FoF1Mhz.Value);
        return new TrueHeights(slabs, curves, field).Solve(values.FoF2Mhz, Math.Min(lastMhz, topMhz));
    }

    private IEnumerable<(double[], double, double, double)> Rows(TraceCurve curve, GeomagneticField field)
    {
        int count = curve.Echoes.Length, stride = 1 + (count / (MostEchoes / 2));
        for (int i = count - 1; i >= 0; i -= stride)
        {
            Echo echo = curve.Echoes[i];
            if (Wave.Of(echo.FrequencyMhz, echo.Mode ?? WaveMode.Ordinary, field) is not { } wave)
            {
                continue;
            }

            var (below, above) = (Math.Max(i - 1, 0), Math.Min(i + 1, count - 1));
            double folds = Math.Log(curve.Echoes[above].FrequencyMhz / curve.Echoes[below].FrequencyMhz);
            double steepKm = folds > 0 ? ShapeShare * (curve.HeightsKm[above] - curve.HeightsKm[below]) / folds : 0;
            double[] paths = new double[size];
            for (int k = 0; k < slabs.Length && (k == 0 || slabs[k - 1].ToMhz < wave.PlasmaMhz); k++)
            {
                paths[k + 1] = wave.PathPerKm(k == 0 ? 0 : slabs[k - 1].ToMhz, slabs[k].ToMhz);
            }

            paths[0] = 1;
            yield return (paths, curve.HeightsKm[i], (ShapeKm * ShapeKm) + (curve.NoiseKm * curve.NoiseKm) + (steepKm * steepKm),
                wave.PlasmaMhz);
        }
    }

    private double[] PriorPrecision()
    {
        double[] covariance = new double[size * size], inverse = new double[size * size];
        covariance[0] = 1;
        for (int i = 1; i < size; i++)
        {
            for (int j = 1; j <= i; j++)
            {
                covariance[(i * size) + j] = Slabs.Covariance(slabs[i - 1], slabs[j - 1], slabs[^1].ToMhz);
            }
        }

        Cholesky factor = new(covariance, size);
        for (int i = 0; i < size; i++)
        {
            double[] unit = new double[size];
            unit[i] = 1;
            factor.Solve(unit).CopyTo(inverse, i * size);
        }

        return inverse;
    }

    /// <summary>The foot's height and each slab's thickness.</summary>
    private double[] LengthsKm() =>
        [Slabs.FootKm + (Slabs.FootSpreadKm * state[0]), .. slabs.Select((slab, k) => slab.UsualKm * Math.Exp(state[k + 1]))];

    private HeightProfile Solve(Characteristic foF2, double lastMhz)
    {
        Cholesky posterior = Step(isRobust: false, out double moved);
        for (int step = 1; step < 2 * Steps && (moved > 0.02 || step < Steps / 2); step++)
        {
            posterior = Step(isRobust: moved < LongestStep, out moved);
        }

        double[] lengthsKm = LengthsKm(), gradient = new double[size];
        List<ProfileLevel> levels = [];
        double heightKm = 0;
        for (int k = 0; k < size; k++)
        {
            heightKm += lengthsKm[k];
            gradient[k] = k == 0 ? Slabs.FootSpreadKm : lengthsKm[k];
            double errorKm =
                Sigmas95 * double.Hypot(Math.Sqrt(posterior.Variance(gradient)), ModelShare * (heightKm - Slabs.FootKm));
            double fromMhz = k < 2 ? 0 : slabs[k - 2].ToMhz, toMhz = k == 0 ? 0 : slabs[k - 1].ToMhz;

            // A slab between two echoes of one trace counts as seen.
            bool isSeen = k > 0 && slabs[k - 1].Group != SlabGroup.Valley
                && rows.Any(row => row.PlasmaMhz > fromMhz && row.PlasmaMhz < 1.08 * toMhz)
                && rows.Any(row => row.PlasmaMhz <= toMhz && row.PlasmaMhz > fromMhz / 1.08);
            levels.Add(new(toMhz, heightKm, errorKm, isSeen));
        }

        if (foF2 is not { Value: { } valueMhz, Low: { } lowMhz, High: { } highMhz })
        {
            return new(levels, Characteristic.Absent(foF2.Descriptor), 0);
        }

        // The peak lies √(1 − N/Nm) half-thicknesses above the last echo, so it moves with the critical frequency.
        const double HalfThicknessKm = 90;
        double Above(double criticalMhz) => HalfThicknessKm * Math.Sqrt(Math.Max(1 - Math.Pow(lastMhz / criticalMhz, 2), 0));
        double Reach(double boundMhz) => double.Hypot(levels[^1].ErrorKm, Above(boundMhz) - Above(valueMhz));
        return new(levels, new(heightKm, heightKm - Reach(lowMhz), heightKm + Reach(highMhz)), (highMhz - lowMhz) / valueMhz);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cholesky Step(bool isRobust, out double moved)
    {
        double[] lengthsKm = LengthsKm(), matrix = [.. precision], right = new double[size], slopes = new double[size];
        for (int i = 0; i < size; i++)
        {
            right[i] = -Dots.Of(precision.AsSpan(i * size, size), state);
        }

        foreach (var (paths, heightKm, varianceKm2, _) in rows)
        {
            double residualKm = heightKm - Dots.Of(paths, lengthsKm);
            double weight = (isRobust ? Robust.Weight(residualKm / Math.Sqrt(varianceKm2)) : 1) / varianceKm2;
            for (int i = 0; i < size && paths[i] > 0; i++)
            {
                slopes[i] = i == 0 ? Slabs.FootSpreadKm : paths[i] * lengthsKm[i];
                right[i] += weight * slopes[i] * residualKm;
                Span<double> row = matrix.AsSpan(i * size, i + 1);
                for (int j = 0; j < row.Length; j++)
                {
                    row[j] += weight * slopes[i] * slopes[j];
                }
            }
        }

        Cholesky factor = new(matrix, size);
        double[] change = factor.Solve(right);
        moved = change.Skip(1).Max(Math.Abs);
        for (int i = 0; i < size; i++)
        {
            state[i] += change[i] * Math.Min(LongestStep / moved, 1);
        }

        return factor;
    }
}
