using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>
/// What the overhead traces account for among the other peaks: their ripples, their spread and their later hops.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>Peaks nearer than this to a trace are ripples on its pulse.</summary>
    private const double RippleKm = 9;

    /// <summary>Spread F trails this far above the trace, or lies beside its steep end.</summary>
    private const double SpreadKm = 100;

    /// <summary>
    /// A second trace puts one or two more peaks into a column. Scatter puts so many, or fills the heights between.
    /// </summary>
    private const double SpreadPeaks = 2.2, SpreadExtentKm = 15;

    /// <summary>A ragged peak is no part of a second trace, and counts for this many more.</summary>
    private const double RaggedPeaks = 1.5;

    /// <summary>The ground scatters the second hop onwards from just short of twice the height.</summary>
    private const double SecondHopRatio = 1.85;

    /// <summary>An antenna that looks up hears an echo from the side this much weaker, or more.</summary>
    private const double ObliqueDb = 10;

    /// <summary>What holds for this share of a chain's peaks holds for the chain.</summary>
    private const double MostOfChain = 0.75;

    /// <summary>The foot of the F trace reaches this ratio above its first frequency.</summary>
    private const double FootRatio = 1.2;

    /// <summary>An echo is looked for within this many e-folds of frequency, since it may have faded at the very one.</summary>
    private const double NearFolds = 0.025;

    private readonly Picture picture;
    private readonly Reading? reading;
    private readonly Peak[] main;
    private readonly List<Peak>[] overheadNear;
    private readonly HashSet<Peak> inMain;

    public Surroundings(Picture picture, Reading? reading, Peak[] overhead, Peak[][] main)
    {
        (this.picture, this.reading, this.main) = (picture, reading, [.. main.SelectMany(trace => trace)]);
        inMain = [.. this.main];
        overheadNear = [.. picture.Columns.Select(_ => new List<Peak>())];
        foreach (Peak peak in overhead)
        {
            foreach (Column column in picture.Around(
                peak.Column, Math.Clamp((int)(NearFolds / picture.StepFolds(peak.Column)), 1, 8)))
            {
                overheadNear[column.Index].Add(peak);
            }
        }
    }

    /// <summary>The overhead trace is known to be real, so it explains a repeat whichever of the two has faded more.</summary>
    public bool IsRepeat(Peak peak)
    {
        static RangedEcho Unlevelled(Peak any) => any.Ranged with { LevelDb = double.NaN };
        RangedEcho own = Unlevelled(peak);
        List<Peak> near = overheadNear[peak.Column.Index];
        return near.Exists(first =>
            (first.Mode == peak.Mode || !inMain.Contains(first)) && RepeatedPaths.IsLaterHop(own, Unlevelled(first)))
            || near.Exists(lower =>
                !inMain.Contains(lower) && near.Exists(upper => RepeatedPaths.IsMixedPath(own, Unlevelled(upper), lower.Ranged)));
    }

    public bool IsRipple(Peak peak) => overheadNear[peak.Column.Index].Exists(own =>
        Math.Abs(own.Column.Index - peak.Column.Index) <= 1 && own.Mode == peak.Mode
            && Math.Abs(own.HeightKm - peak.HeightKm) < RippleKm + own.ExtentKm);

    /// <summary>
    /// What a chain beside the overhead traces is. A hook or a fork is as strong as they are, or grows out of one.
    /// </summary>
    public EchoKind KindOf(Peak[] chain)
    {
        (Peak Own, Peak Main)[] beside = [.. from own in chain
                                             let near = overheadNear[own.Column.Index].FindAll(inMain.Contains)
                                             where near.Count > 0
                                             select (own, near.MinBy(peak => Math.Abs(peak.HeightKm - own.HeightKm)))];
        bool isApart = beside.Length > chain.Length / 2
            && Robust.Quantile(beside.Select(pair => Math.Abs(pair.Own.HeightKm - pair.Main.HeightKm)), 0.1) > 2 * RippleKm;
        bool isFaint = Robust.Median(
            beside.Select(pair => overheadNear[pair.Own.Column.Index].Where(inMain.Contains).Max(peak => peak.Echo.AmplitudeDb)
            - pair.Own.Echo.AmplitudeDb ?? 0)) > ObliqueDb;

        // Just above foE the E layer's own structure splits the F trace.
        bool isAtFoot = main.Length > 0 && chain[^1].FrequencyMhz < FootRatio * main.Min(peak => peak.FrequencyMhz);
        return IsLevel(chain) || isAtFoot ? EchoKind.Stray
            : IsLaterHop(chain) ? EchoKind.LaterHop
            : (isApart && isFaint) || ArrivesObliquely(chain) ? EchoKind.Oblique
            : EchoKind.Extra;
    }

    /// <summary>Whether nothing speaks against a chain's coming straight from a layer overhead.</summary>
    public bool IsFirstHop(Peak[] chain) => !IsLevel(chain) && !IsLaterHop(chain) && !ArrivesObliquely(chain);

    private static bool ArrivesObliquely(Peak[] chain) =>
        chain.Count(peak => peak.Echo.Arrival is { IsOblique: true }) > MostOfChain * chain.Length;

    /// <summary>By the medians of its parts, since noise alone spreads the heights of a long chain further.</summary>
    private bool IsLevel(Peak[] chain)
    {
        const int Parts = 4;
        IEnumerable<Peak[]> parts = chain.Chunk((chain.Length + Parts - 1) / Parts);
        double[] heightsKm = [.. parts.Select(part => Robust.Median(part.Select(peak => peak.HeightKm)))];
        return heightsKm.Max() - heightsKm.Min() < picture.StepKm + 1;
    }

    private bool IsLaterHop(Peak[] chain) => IsBeyondSecondHop(chain) || IsMixedPath(chain);

    /// <summary>
    /// Whether one sheet of sporadic E would give a chain as F + Es or 2F − Es all along. The sheet's own echo may have been lost.
    /// </summary>
    private bool IsMixedPath(Peak[] chain)
    {
        double[][] sheetsKm =
        [
            .. from peak in chain
               let implied = overheadNear[peak.Column.Index].FindAll(own => own.Column == peak.Column && inMain.Contains(own))
                   .ConvertAll(own => RepeatedPaths.SheetsKm(peak.HeightKm, own.HeightKm))
               where implied.Count > 0
               select implied.SelectMany(both => (double[])[both.AddedKm, both.TakenKm])
                   .Where(heightKm => heightKm is > RepeatedPaths.LowestSporadicKm and < RepeatedPaths.HighestSporadicKm).ToArray(),
        ];
        int Agreeing(double sheetKm) => sheetsKm.Count(own => Array.Exists(own, km => Math.Abs(km - sheetKm) < RippleKm / 2));
        return sheetsKm.Length > chain.Length / 2
            && sheetsKm.SelectMany(own => own).Any(sheetKm => Agreeing(sheetKm) > MostOfChain * sheetsKm.Length);
    }

    /// <summary>
    /// Whether a chain runs above twice the lowest trace, or goes on from a second hop past the end of the first.
    /// </summary>
    private bool IsBeyondSecondHop(Peak[] chain)
    {
        double FirstHopKm(Peak peak) => overheadNear[peak.Column.Index].Where(inMain.Contains).Select(own => own.HeightKm)
            .DefaultIfEmpty(main.MinBy(own => Math.Abs(own.FrequencyMhz - peak.FrequencyMhz))?.HeightKm ?? double.NaN).Min();
        double usualKm = Robust.Median(main.Select(peak => peak.HeightKm));
        bool isPastTheEnd = main.All(peak => peak.FrequencyMhz < chain[chain.Length / 2].FrequencyMhz);
        return chain.Count(
            peak => peak.RepeatCloseness > 0 || peak.HeightKm > SecondHopRatio * (isPastTheEnd ? usualKm : FirstHopKm(peak)))
            > chain.Length / 2;
    }

    /// <summary>
    /// The peaks behind the F trace, where there are more of them than a second trace or the clutter would make.
    /// </summary>
    public List<Peak> Spread(Predicate<Peak> isFree)
    {
        double[] excess = new double[picture.Columns.Length];
        var behind = new List<Peak>[picture.Columns.Length];
        foreach (Column column in picture.Columns)
        {
            double[] tracesKm = [.. overheadNear[column.Index].Where(inMain.Contains).Select(peak => peak.HeightKm)];
            if (tracesKm.Length == 0 || reading is null)
            {
                (excess[column.Index], behind[column.Index]) = (double.NaN, []);
                continue;
            }

            var (lowKm, highKm) = (tracesKm.Min(), tracesKm.Max() + SpreadKm);
            List<Peak> free = column.Peaks.FindAll(isFree);
            behind[column.Index] = free.FindAll(peak => peak.HeightKm > lowKm && peak.HeightKm < highKm);
            double clutter = (free.Count - behind[column.Index].Count) * (highKm - lowKm) / Math.Max(
                picture.SpanKm - (highKm - lowKm), SpreadKm);
            double smeared = column.Peaks.Where(peak => peak.HeightKm >= lowKm && peak.HeightKm < highKm)
                .Sum(peak => Math.Max((peak.ExtentKm / SpreadExtentKm) - 1, 0));
            excess[column.Index] = column.IsJammed ? double.NaN : behind[column.Index].Count + smeared - clutter
                + (behind[column.Index].Exists(peak => peak.IsRagged) ? RaggedPeaks : 0);
        }

        bool IsSpread(Column column)
        {
            int reach = Math.Clamp((int)(2 * NearFolds / picture.StepFolds(column)), 2, 16);
            double[] near = excess[Math.Max(column.Index - reach, 0)..Math.Min(column.Index + reach + 1, excess.Length)];
            return Robust.Median(near) >= SpreadPeaks;
        }

        return [.. picture.Columns.Where(column => behind[column.Index].Count > 0 && IsSpread(column))
            .SelectMany(column => behind[column.Index])];
    }
}
