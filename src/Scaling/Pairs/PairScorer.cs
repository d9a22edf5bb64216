using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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

    private readonly List<Claim> found = [];
    private readonly int[] takenAt;
    private readonly (int Slot, double Ratio, double VarianceKm2, bool ShowsAfterShowing, bool HidesAfterShowing)[] path;
    private int pass;

    public PairScorer(Picture picture, bool labelsSwapped)
    {
        bins = [.. WaveModes.Both.Select(mode => new Bins(picture, mode, labelsSwapped))];
        varianceKm2 = (ShapeKm * ShapeKm) + (picture.StepKm * picture.StepKm / 6);
        thickKm = ShapeKm + picture.StepKm;
        takenAt = new int[picture.Peaks.Length];
        path = new (int, double, double, bool, bool)[bins[0].All.Length];
    }

    public int PeakCount => takenAt.Length;

    public Bins BinsOf(WaveMode mode) => bins[(int)mode];

    /// <summary>Student's t for four degrees of freedom, per km.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Density(double residualKm, double varianceKm2)
    {
        double widenedKm2 = varianceKm2 + (residualKm * residualKm / 4);
        return 0.375 * varianceKm2 * varianceKm2 / (widenedKm2 * widenedKm2 * Math.Sqrt(widenedKm2));
    }

    /// <summary>On a steep trace a small error in frequency is a large one in height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double VarianceKm2(double slopeKm) => varianceKm2 + (ShapeShare * ShapeShare * slopeKm * slopeKm);

    /// <summary>The heights that fit the peaks which an earlier pair claimed, and the evidence for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        List<Claim> claims = found;
        claims.Clear();
        double evidence = Trace(WaveMode.Ordinary, shape, heightsKm, setting, claims) - (claims.Count == 0 ? OneModeCost : 0);
        int ordinary = claims.Count;
        evidence += Trace(WaveMode.Extraordinary, shape, heightsKm, setting, claims) - setting.Prior.Cost(shape, heightsKm);
        bool endsAlone = claims.Count == ordinary
            || (ordinary > 0 && claims[0].Wave.PlasmaMhz > (1 + TogetherShare) * claims[ordinary].Wave.PlasmaMhz);
        evidence -= endsAlone ? OneModeCost
            : ordinary > 0 && IsHandover(claims[0].Peak, CollectionsMarshal.AsSpan(claims)[ordinary..]) ? HandoverCost
            : 0;
        double peakKm = (shape with { UntilMhz = double.PositiveInfinity }).TopKm(heightsKm);
        evidence -= LevelEvidence(claims, setting);
        return new(shape, heightsKm, [.. claims], evidence - (Math.Max(LowestPeakKm - peakKm, 0) / 2));
    }

    /// <summary>Whether the x trace takes up just where the o trace leaves off, so that the two are one line.</summary>
    private static bool IsHandover(Peak lastOrdinary, ReadOnlySpan<Claim> extraordinary)
    {
        const double SameKm = 20;
        int beside = 0;
        Peak? next = null;
        foreach (Claim claim in extraordinary)
        {
            beside += claim.Peak.FrequencyMhz > 0.9 * lastOrdinary.FrequencyMhz
                && claim.Peak.FrequencyMhz <= lastOrdinary.FrequencyMhz ? 1 : 0;
            next = claim.Peak.FrequencyMhz > lastOrdinary.FrequencyMhz ? claim.Peak : next;
        }

        return beside < 2 && next is { Mode: null } peak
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
        double levelKm = claims.Count > 0 ? claims[claims.Count / 2].Peak.HeightKm : 0, reachKm = Math.Sqrt(2 * varianceKm2);
        int count = 0;
        Peak? first = null, last = null;
        foreach (Claim claim in claims)
        {
            if (claim.Peak is var peak && Math.Abs(peak.HeightKm - levelKm) < reachKm)
            {
                (first, last) = (first?.Index < peak.Index ? first : peak, last?.Index > peak.Index ? last : peak);
                count++;
            }
        }

        double ratio = last?.FrequencyMhz / first?.FrequencyMhz ?? 1;
        bool isFaint = count < FaintShare * Math.Min(Math.Log(ratio) / Bins.Width, last?.Column.Index - first?.Column.Index ?? 0);
        return count > claims.Count / 2 && ratio > LongRatio && (isFaint || !setting.IsLowest)
            ? Math.Max(LineEvidence(claims, levelKm, reachKm) - LineCost, 0) : 0;
    }

    private double LineEvidence(List<Claim> claims, double levelKm, double reachKm) => claims
        .Where(claim => Math.Abs(claim.Peak.HeightKm - levelKm) < reachKm)
        .Sum(claim => Math.Log(Detected * claim.Peak.RarityKm * Density(0, varianceKm2)));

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
            double gain = MathF.Log((float)(1 - detected + (detected * step.Ratio)));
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
                gain -= isPaired || (step.Slot >= 0 && range[i].Slots[step.Slot].Peak.Mode is not null) ? 0 : UnpairedCost / 3;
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
                ref readonly Slot own = ref range[i].Slots[step.Slot];
                claims.Add(new(own.Peak, own.Wave, share / step.VarianceKm2));
                foreach (ref readonly Slot slot in range[i].Slots.AsSpan())
                {
                    bool isSame = slot.Index == own.Index
                        || (slot.Peak.Mode is null && Math.Abs(slot.HeightKm - own.HeightKm) < thickKm + slot.Peak.ExtentKm);
                    takenAt[slot.Index] = isSame ? pass : takenAt[slot.Index];
                }
            }

            shows = shows ? step.ShowsAfterShowing : step.HidesAfterShowing;
        }

        return evidence;
    }

    /// <summary>
    /// The likeliest peak of a bin. True if the curve runs through one that another trace has, as where two merge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Match(
        in Bin bin, in LayerShape shape, double[] heightsKm, Setting setting, out int best, out double ratio, out double bestKm2)
    {
        const float FarDeviations = 8;
        var (chosen, most, chosenKm2) = (-1, 0.0, 0.0);
        bool isShared = false;
        Slot[] slots = bin.Slots;
        Wave? wave = null;
        double curveKm = 0, curveKm2 = 0;
        for (uint left = slots.Length > 0 ? 1u : 0; left != 0; left &= left - 1)
        {
            int i = BitOperations.TrailingZeroCount(left);
            ref readonly Slot slot = ref slots[i];
            if (slot.Wave != wave)
            {
                LayerTerms terms = shape.Terms(wave = slot.Wave);
                (curveKm, curveKm2) = (terms.HeightKm(heightsKm), VarianceKm2(terms.SlopeKm(heightsKm)));
            }

            if (i == 0)
            {
                // Within a bin the curve moves by a few of its own deviations, so a far peak needs no curve of its own.
                Vector256<float> awayKm = bin.OthersKm - Vector256.Create((float)curveKm);
                Vector256<float> farKm2 = Vector256.Create(FarDeviations * FarDeviations * (float)curveKm2);
                left |= Vector256.LessThanOrEqual(awayKm * awayKm, farKm2).ExtractMostSignificantBits() << 1;
            }

            double ownKm2 = curveKm2 + slot.ExtentKm2, residualKm = slot.HeightKm - curveKm;
            double own = slot.RarityKm * Density(residualKm, ownKm2);
            bool isTaken = (takenAt[slot.Index] == pass) | setting.Taken[slot.Index];
            isShared |= isTaken & (own > 1);
            if (!isTaken & (own > most))
            {
                // The weight of Student's t in iterated least squares falls with the residual.
                (chosen, most, chosenKm2) = (i, own, ((4 * ownKm2) + (residualKm * residualKm)) / 5);
            }
        }

        (best, ratio, bestKm2) = (chosen, most, chosenKm2);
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
