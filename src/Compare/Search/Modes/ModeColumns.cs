using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;

namespace IonoHil.Compare.Search.Modes;

/// <summary>The F echoes of each frequency at which both modes turn, and the ways to share them between the modes.</summary>
internal sealed class ModeColumns
{
    /// <summary>How far fading scatters the x wave's share in a merged echo.</summary>
    public const double FadingShare = 0.2;

    /// <summary>Traces merge within this multiple of the least distance at which they were seen apart, or else this.</summary>
    private const double MergingRatio = 1.3, WidestMergedKm = 15;

    /// <summary>Over this distance they go from merged to apart. Nearer, they still show as two with this chance.</summary>
    private const double PartingKm = 2, ResolvedChance = 0.1;

    /// <summary>
    /// The chance that a wave is heard where its trace is level. Absorption falls with frequency, so the x wave's is high from
    /// the first pairs on. Under them it depends on whether it is night or day.
    /// </summary>
    private const double OChance = 0.95, XChance = 0.93, NightXChance = 0.85, DayXChance = 0.6;

    /// <summary>A steep echo is drawn out, and half are lost at this slope. The chance falls no lower than the second.</summary>
    private const double LosingKmPerMhz = 200, SteepChance = 0.2;

    /// <summary>A curve's error changes by its own size over this distance.</summary>
    private const double ErrorReachMhz = 0.15;

    /// <summary>A wave that a model does not return counts as turning this high.</summary>
    private const double LostKm = 1500;

    /// <summary>The x trace may fade this much short of the peak while the o trace goes on.</summary>
    private const double PastPeakRatio = 1.03;

    /// <summary>The x wave's share in a merged echo, where it is the weaker and where the two are alike.</summary>
    private static readonly double[] MergedShares = [0.15, 0.48];

    private readonly double mergingKm, scatterKm, earlyChance;

    /// <param name="data">The echoes with the scaler's modes.</param>
    /// <param name="slabs">Say where both modes turn in the F region.</param>
    /// <param name="dayness">As the <see cref="Landmarks"/> have it.</param>
    public ModeColumns(Observations data, SlabStack slabs, double dayness)
    {
        (Data, earlyChance) = (data, double.Lerp(NightXChance, DayXChance, dayness));
        Rows =
        [
            .. from i in data.Rows
               where data.IsFRegion(i) && HeightKm(i) > 0
               group i by data.FrequenciesMhz[i] into same
               where WaveModes.Both.All(mode => slabs.Paths(same.First(), mode) is not null)
               orderby same.Key
               select same.ToArray(),
        ];
        Others = [.. data.Rows.Except(Rows.SelectMany(column => column))];
        int[] pairs = [.. Enumerable.Range(0, Count).Where(IsPair)];
        FirstPairsMhz = pairs.Length > 1 ? Mhz(pairs[1]) : double.PositiveInfinity;
        mergingKm = double.MinNumber(MergingRatio * Robust.Quantile(pairs.Select(ApartKm), 0.03), WidestMergedKm);
        scatterKm = double.MaxNumber(
            Robust.Scatter(data.Values[Observable.Height]), Observable.Channels[Observable.Height].LeastNoise);
    }

    public Observations Data { get; }

    /// <summary>By column, the one or two echoes in it.</summary>
    public int[][] Rows { get; private set; }

    /// <summary>The echoes of no column, whose modes stand.</summary>
    public int[] Others { get; private set; }

    public int Count => Rows.Length;

    /// <summary>From here on both modes are heard.</summary>
    public double FirstPairsMhz { get; }

    public double Mhz(int k) => Data.FrequenciesMhz[Rows[k][0]];

    public double HeightKm(int i) => Data.Values[Observable.Height][i];

    public bool IsPair(int k) => Rows[k].Length > 1;

    /// <summary>The distance between the two echoes of a pair.</summary>
    public double ApartKm(int k) => Math.Abs(HeightKm(Rows[k][0]) - HeightKm(Rows[k][1]));

    /// <summary>Every so many columns and other echoes alone, with what all of them show of the sounder.</summary>
    public ModeColumns Every(int stride)
    {
        var fewer = (ModeColumns)MemberwiseClone();
        (fewer.Rows, fewer.Others) = ([.. Rows.Where((_, k) => k % stride == 0)], Array.FindAll(Others, i => i % stride == 0));
        return fewer;
    }

    /// <summary>The likeliest choices beside a model's curves, and their deviance.</summary>
    /// <param name="curvesKm">By mode and then by column; NaN where the model returns no echo.</param>
    /// <param name="errorKm">How near the model comes to a level trace.</param>
    public (ModeChoice[] Choices, double Deviance) Likeliest(double[][] curvesKm, double errorKm) =>
        ModeChoice.Likeliest([.. Enumerable.Range(0, Count).Select(k => Options(k, curvesKm, errorKm))]);

    /// <summary>
    /// The same choices with the x wave alone past the peak that its last echo gives; empty if they are so already, or pairs lie
    /// there. Slabs reach as high as the scaler's last o echo, so they never propose that.
    /// </summary>
    public ModeChoice[][] EndingInX(ModeChoice[] choices)
    {
        double criticalMhz = Wave.Of(Mhz(Count - 1), WaveMode.Extraordinary, Data.Field)!.PlasmaMhz;
        int lastPair = Enumerable.Range(0, Count).LastOrDefault(IsPair, Count);
        int[] past = [.. Enumerable.Range(0, Count).Where(k => Mhz(k) > PastPeakRatio * criticalMhz)];
        return past.Any(k => k <= lastPair) || past.All(k => choices[k].Shares[0] == 1) ? []
            : [[.. choices.Select((one, k) => past.Contains(k) ? one with { Shares = [1] } : one)]];
    }

    /// <summary>The echoes with these modes, and each merged one's height less the x wave's part in it.</summary>
    public Observations Labelled(ModeChoice[] choices)
    {
        Echo Chosen(Echo echo, double share) => echo with
        {
            Mode = share == 1 ? WaveMode.Extraordinary : WaveMode.Ordinary,
            Cautions = echo.Cautions | (share is 0 or 1 ? EchoCautions.None : EchoCautions.Blended),
        };
        IEnumerable<Echo> labelled =
            choices.SelectMany((choice, k) => Rows[k].Zip(choice.Shares, (i, share) => Chosen(Data.Echoes[i], share)));
        var merged = choices.Index().Where(one => one.Item.IsMerged).ToDictionary(one => Mhz(one.Index), one =>
        {
            var (apartKm, share) = (one.Item.ApartKm, one.Item.Shares[0]);
            return (share * apartKm, double.Hypot(FadingShare * apartKm, share * SlabStack.EchoKm));
        });
        return new(
            labelled.Concat(Others.Select(i => Data.Echoes[i])), Data.Field,
            echo => FirstHop.IsFRegion(echo) ? merged.GetValueOrDefault(echo.FrequencyMhz) : default);
    }

    /// <summary>The mean of the steps to each side, as far as the curve has them.</summary>
    private double SlopeKmPerMhz(double[] curveKm, int k)
    {
        double To(int other) => other < 0 || other == Count ? double.NaN
            : Math.Abs((curveKm[other] - curveKm[k]) / (Mhz(other) - Mhz(k)));
        var (before, after) = (To(k - 1), To(k + 1));
        return double.MaxNumber((double.MinNumber(before, after) + double.MaxNumber(before, after)) / 2, 0);
    }

    private ModeChoice[] Options(int k, double[][] curvesKm, double errorKm)
    {
        double ordinaryKm = double.MinNumber(curvesKm[0][k], LostKm);
        double apartKm = double.MinNumber(curvesKm[1][k], LostKm) - ordinaryKm, stepMhz = k == 0 ? 0 : Mhz(k) - Mhz(k - 1);
        double[] slopes = Array.ConvertAll(curvesKm, curveKm => SlopeKmPerMhz(curveKm, k));
        ModeChoice Of(double chance, params double[] shares)
        {
            double[] residualsKm = new double[shares.Length];
            double misfit = 0, widestKm = 0;
            for (int own = 0; own < shares.Length; own++)
            {
                double steepKm = SlabStack.EchoMhz * double.Lerp(slopes[0], slopes[1], shares[own]);
                double fadingKm = shares[own] is > 0 and < 1 ? FadingShare * Math.Min(Math.Abs(apartKm), WidestMergedKm) : 0;
                double sigmaKm = Math.Sqrt((errorKm * errorKm) + (steepKm * steepKm) + (fadingKm * fadingKm));
                residualsKm[own] = HeightKm(Rows[k][own]) - ordinaryKm - (shares[own] * apartKm);
                misfit += Robust.Loss(residualsKm[own] / sigmaKm) + (2 * Math.Log(sigmaKm));
                widestKm = Math.Max(widestKm, sigmaKm);
            }

            double stepKm = double.Hypot(Math.Sqrt(2) * scatterKm, widestKm * Math.Sqrt(stepMhz / ErrorReachMhz));
            return new(shares, residualsKm, apartKm, stepKm, -2 * Math.Log(chance), misfit);
        }

        double Heard(int mode, double chance) => double.IsNaN(curvesKm[mode][k]) ? 1 - OChance
            : Math.Max(chance / (1 + Math.Pow(slopes[mode] / LosingKmPerMhz, 2)), SteepChance);
        double o = Heard(0, OChance), x = Heard(1, Mhz(k) > FirstPairsMhz ? XChance : earlyChance);
        double merging = 1 / (1 + Math.Exp((Math.Abs(apartKm) - mergingKm) / PartingKm));
        double resolving = double.Lerp(1, ResolvedChance, merging);
        return IsPair(k) ? [Of(o * x * resolving, 0, 1), Of(o * x * resolving, 1, 0)] :
        [
            Of(o * (1 - x), 0), Of(x * (1 - o), 1),
            .. MergedShares.Select(share => Of(o * x * merging / MergedShares.Length, share)),
        ];
    }
}
