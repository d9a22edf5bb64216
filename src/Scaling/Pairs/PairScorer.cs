using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>
/// The evidence for one layer's pair of traces. Along each trace, stretches in which it shows alternate with stretches in which
/// it is hidden, and the likeliest division is found by Viterbi's algorithm. Not thread-safe.
/// </summary>
internal sealed class PairScorer
{
    /// <summary>How far a real trace departs from a layer's shape: in height, and as a share of its frequency.</summary>
    private const double ShapeKm = 4.5, ShapeShare = 0.007;

    /// <summary>
    /// The chance that a trace that shows has a peak in a bin, and in one that interference or another trace covers.
    /// </summary>
    private const double Detected = 0.7, DetectedIfCovered = 0.2;

    /// <summary>−ln of the chances that a trace comes into view, fades, and stays hidden for a bin below its peak.</summary>
    private const double AppearCost = 1.8, FadeCost = 0.7, HiddenCost = 0.12;

    /// <summary>−ln of the chance that only one of a layer's traces shows, or that x ends this share before o.</summary>
    private const double OneModeCost = 2.5, TogetherShare = 0.06;

    /// <summary>
    /// The two waves turn at one density and mostly fade together. This is the cost of a bin in which only one shows, once the x
    /// wave has come clear of absorption. It is what keeps a lone x trace from passing for an o trace.
    /// </summary>
    private const double UnpairedCost = 1;

    /// <summary>−ln of the chance that one mode fades in the very bin in which the other first shows.</summary>
    private const double HandoverCost = 6;

    /// <summary>No F layer peaks lower, so a cusp from there is the E region's.</summary>
    private const double LowestPeakKm = 165;

    private readonly Bins[] bins;
    private readonly double varianceKm2;

    /// <summary>Unlabelled peaks this near to a trace are its own thickness, and no evidence for the other mode.</summary>
    private readonly double thickKm;

    private readonly int[] takenAt;
    private readonly (Slot Slot, double Ratio, double VarianceKm2, bool ShowsAfterShowing, bool HidesAfterShowing)[] path;
    private int pass;

    public PairScorer(Picture picture, bool labelsSwapped)
    {
        bins = [.. WaveModes.Both.Select(mode => new Bins(picture, mode, labelsSwapped))];
        varianceKm2 = (ShapeKm * ShapeKm) + (picture.StepKm * picture.StepKm / 6);
        thickKm = ShapeKm + picture.StepKm;
        takenAt = new int[picture.Peaks.Length];
        path = new (Slot, double, double, bool, bool)[bins[0].All.Length];
    }

    public int PeakCount => takenAt.Length;

    public Bins BinsOf(WaveMode mode) => bins[(int)mode];

    /// <summary>Student's t for four degrees of freedom, per km.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Density(double residualKm, double varianceKm2)
    {
        double excess = 1 + (residualKm * residualKm / (4 * varianceKm2));
        return 0.375 / (excess * excess * Math.Sqrt(excess * varianceKm2));
    }

    /// <summary>On a steep trace a small error in frequency is a large one in height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double VarianceKm2(double slopeKm) => varianceKm2 + (ShapeShare * ShapeShare * slopeKm * slopeKm);

    /// <summary>The heights that fit the peaks which an earlier pair claimed, and the evidence for them.</summary>
    public LayerPair Refit(LayerShape shape, List<Claim> claims, Setting setting)
    {
        LayerEquations equations = new(setting.Prior);
        foreach (Claim claim in claims)
        {
            double plasmaMhz = claim.Wave.PlasmaMhz / shape.Scale(claim.Wave.Mode);
            if (plasmaMhz > shape.FromMhz && plasmaMhz < shape.EndMhz && !setting.Taken[claim.Peak.Index])
            {
                equations.Add(shape.Terms(claim.Wave), claim.Peak.HeightKm, claim.Weight);
            }
        }

        return Score(shape, equations.Solve(), setting);
    }

    public LayerPair Score(LayerShape shape, double[] heightsKm, Setting setting)
    {
        pass++;
        List<Claim> claims = [];
        double evidence = Trace(WaveMode.Ordinary, shape, heightsKm, setting, claims) - (claims.Count == 0 ? OneModeCost : 0);
        int ordinary = claims.Count;
        evidence += Trace(WaveMode.Extraordinary, shape, heightsKm, setting, claims) - setting.Prior.Cost(shape, heightsKm);
        bool endsAlone = claims.Count == ordinary
            || (ordinary > 0 && claims[0].Wave.PlasmaMhz > (1 + TogetherShare) * claims[ordinary].Wave.PlasmaMhz);
        evidence -= endsAlone ? OneModeCost : ordinary > 0 && IsHandover(claims[0].Peak, claims[ordinary..]) ? HandoverCost : 0;
        double peakKm = (shape with { UntilMhz = double.PositiveInfinity }).TopKm(heightsKm);
        evidence -= LevelEvidence(claims, setting);
        return new(shape, heightsKm, claims, evidence - (Math.Max(LowestPeakKm - peakKm, 0) / 2));
    }

    /// <summary>Whether the x trace takes up just where the o trace leaves off, so that the two are one line.</summary>
    private static bool IsHandover(Peak lastOrdinary, List<Claim> extraordinary)
    {
        const double SameKm = 20;
        int beside = extraordinary.Count(claim => claim.Peak.FrequencyMhz / lastOrdinary.FrequencyMhz is > 0.9 and <= 1);
        Claim next = extraordinary.FindLast(claim => claim.Peak.FrequencyMhz > lastOrdinary.FrequencyMhz);
        return beside < 2 && next.Peak is { Echo.Mode: null } peak
            && peak.FrequencyMhz < (1 + (3 * Bins.Width)) * lastOrdinary.FrequencyMhz
            && Math.Abs(peak.HeightKm - lastOrdinary.HeightKm) < SameKm;
    }

    /// <summary>
    /// What a faint line at constant range would earn on the same peaks. A lowest layer may well be level, but then it is
    /// unbroken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LevelEvidence(List<Claim> claims, Setting setting)
    {
        const double LongRatio = 1.2, LineCost = 3, FaintShare = 0.4;
        double levelKm = claims.Count > 0 ? claims[claims.Count / 2].Peak.HeightKm : 0, evidence = 0;
        int count = 0;
        Peak? first = null, last = null;
        foreach (Claim claim in claims)
        {
            if (claim.Peak is var peak && Math.Abs(peak.HeightKm - levelKm) < Math.Sqrt(2 * varianceKm2))
            {
                (first, last) = (first?.Index < peak.Index ? first : peak, last?.Index > peak.Index ? last : peak);
                (count, evidence) = (count + 1, evidence + Math.Log(Detected * peak.RarityKm * Density(0, varianceKm2)));
            }
        }

        double ratio = last?.FrequencyMhz / first?.FrequencyMhz ?? 1;
        bool isFaint = count < FaintShare * Math.Min(Math.Log(ratio) / Bins.Width, last?.Column.Index - first?.Column.Index ?? 0);
        return count > claims.Count / 2 && ratio > LongRatio && (isFaint || !setting.IsLowest)
            ? Math.Max(evidence - LineCost, 0) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Trace(WaveMode mode, LayerShape shape, double[] heightsKm, Setting setting, List<Claim> claims)
    {
        double scale = shape.Scale(mode);
        ReadOnlySpan<Bin> range = BinsOf(mode).Between(scale * shape.FromMhz, scale * shape.EndMhz);

        // The lowest layer's traces may begin anywhere, as absorption has it. The x trace may be absent altogether.
        bool mayBeginLate = mode == WaveMode.Ordinary ? setting.IsLowest : !setting.HasExtraordinary;
        int partner = claims.Count - 1;
        double showing = double.NegativeInfinity, hidden = mayBeginLate ? double.NegativeInfinity : 0;
        for (int i = 0; i < range.Length; i++)
        {
            ref var step = ref path[i];
            bool isShared = Match(range[i], shape, heightsKm, setting, out step.Slot, out step.Ratio, out step.VarianceKm2);
            double detected = isShared || !range[i].IsOpen ? DetectedIfCovered : Detected;
            double gain = Math.Log(1 - detected + (detected * step.Ratio));
            double hiddenCost = HiddenCost;
            if (mode == WaveMode.Extraordinary && range[i].IsOpen)
            {
                // The o wave's claims are in falling order.
                double plasmaMhz = range[i].PlasmaMhz / scale;
                while (partner > 0 && claims[partner].Wave.PlasmaMhz < (1 - (1.5 * Bins.Width)) * plasmaMhz)
                {
                    partner--;
                }

                bool isPaired = partner >= 0 && Math.Abs((claims[partner].Wave.PlasmaMhz / plasmaMhz) - 1) < 2.5 * Bins.Width;
                gain -= isPaired || step.Slot.Peak?.Echo.Mode is not null ? 0 : UnpairedCost / 3;
                hiddenCost += isPaired && !isShared ? UnpairedCost : 0;
            }

            double appearing = (mayBeginLate ? Math.Max(hidden, 0) : hidden) - AppearCost;
            (step.ShowsAfterShowing, step.HidesAfterShowing) = (showing >= appearing, showing - FadeCost > hidden);
            (showing, hidden) = (Math.Max(showing, appearing) + gain, Math.Max(showing - FadeCost, hidden) - hiddenCost);
        }

        // Past the sweep's end the trace is hidden too, or a peak far beyond it would come free.
        double unswept = range.Length == 0 ? 0
            : Math.Max(Math.Log(scale * shape.EndMhz / range[^1].PlasmaMhz) / Bins.Width - 3, 0);
        double evidence = Math.Max(showing, hidden) - (HiddenCost * unswept);
        if (range.Length == 0 || (mayBeginLate && !(evidence > 0)))
        {
            return 0;
        }

        bool shows = showing >= hidden;
        for (int i = range.Length - 1; i >= 0; i--)
        {
            ref var step = ref path[i];
            if (shows && step.Ratio > 1)
            {
                double share = Detected * step.Ratio / (1 - Detected + (Detected * step.Ratio));
                claims.Add(new(step.Slot.Peak, step.Slot.Wave, share / step.VarianceKm2));
                foreach (Slot slot in range[i].Slots)
                {
                    bool isSame = slot.Peak == step.Slot.Peak
                        || (slot.Peak.Echo.Mode is null
                        && Math.Abs(slot.Peak.HeightKm - step.Slot.Peak.HeightKm) < thickKm + slot.Peak.ExtentKm);
                    takenAt[slot.Peak.Index] = isSame ? pass : takenAt[slot.Peak.Index];
                }
            }

            shows = shows ? step.ShowsAfterShowing : step.HidesAfterShowing;
        }

        return evidence;
    }

    /// <summary>
    /// The likeliest peak of a bin. True if the curve runs through one that another trace has, as where two merge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Match(
        in Bin bin, in LayerShape shape, double[] heightsKm, Setting setting, out Slot best, out double ratio, out double bestKm2)
    {
        (best, ratio, bestKm2) = (default, 0, 0);
        const double FarDeviations = 8;
        bool isShared = false;
        Wave? wave = null;
        double curveKm = 0, curveKm2 = 0;
        foreach (ref readonly Slot slot in bin.Slots.AsSpan())
        {
            // Within a bin the curve moves by a few of its own deviations, so a far peak needs no curve of its own.
            if (wave is not null
                && (slot.Peak.HeightKm - curveKm) * (slot.Peak.HeightKm - curveKm) > FarDeviations * FarDeviations * curveKm2)
            {
                continue;
            }

            if (slot.Wave != wave)
            {
                LayerTerms terms = shape.Terms(wave = slot.Wave);
                (curveKm, curveKm2) = (terms.HeightKm(heightsKm), VarianceKm2(terms.SlopeKm(heightsKm)));
            }

            double ownKm2 = curveKm2 + (slot.Peak.ExtentKm * slot.Peak.ExtentKm / 3), residualKm = slot.Peak.HeightKm - curveKm;
            double own = slot.RarityKm * Density(residualKm, ownKm2);
            if (takenAt[slot.Peak.Index] == pass || setting.Taken[slot.Peak.Index])
            {
                isShared |= own > 1;
            }
            else if (own > ratio)
            {
                // The weight of Student's t in iterated least squares falls with the residual.
                (best, ratio, bestKm2) = (slot, own, ((4 * ownKm2) + (residualKm * residualKm)) / 5);
            }
        }

        return isShared;
    }
}

/// <summary>What a layer is fitted in.</summary>
/// <param name="Prior">Its prior, which depends on the layer below.</param>
/// <param name="Taken">By index, the peaks that other layers have.</param>
/// <param name="IsLowest">No F layer is seen below it.</param>
internal sealed record Setting(LayerPrior Prior, bool[] Taken, bool IsLowest)
{
    /// <summary>The x trace has been seen below, so absorption cannot excuse its absence here.</summary>
    public bool HasExtraordinary { get; init; }
}
