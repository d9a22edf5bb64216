using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling.Profiles;

namespace IonoHil.Compare.Outcome;

/// <summary>The profile and its peaks, averaged over the rivals.</summary>
internal sealed class Profiles
{
    public const int StepKm = 2;

    private const int BottomKm = 80;
    private const double ERegionTopKm = 145;

    /// <summary>Rivals lighter than this move no interval.</summary>
    private const double LeastWeight = 0.003;

    /// <summary>Heights count as seen between two echoes whose plasma frequencies differ by less than this share.</summary>
    private const double WidestSeenGap = 0.1;

    /// <summary>A peak's curvature is measured over this distance to each side.</summary>
    private const int PeakReachKm = 6;

    private readonly Inversion inversion;
    private readonly SoundingDoubts doubts;
    private readonly View[] views;

    public Profiles(Inversion inversion, SoundingDoubts doubts)
    {
        (this.inversion, this.doubts) = (inversion, doubts);
        views = [.. inversion.Rivals.Where(one => one.Rival.Weight > LeastWeight).Select(one => new View(one))];
        SeenKm = Seen(views[0].Fit);
    }

    /// <summary>The true heights that echoes came from.</summary>
    public IReadOnlyList<(double FromKm, double ToKm)> SeenKm { get; }

    public Estimate? FoEMhz => Critical(view => view.Background.Grid.Peaks.Where(peak => peak.HeightKm < ERegionTopKm)
        .DefaultIfEmpty().MaxBy(peak => peak.DensityCm3));

    public Estimate? FoF2Mhz => Critical(view => view.F2);

    /// <summary>The peak moves by −δN′/N″.</summary>
    public Estimate? HmF2Km => Spanned(doubts.TrueHeightKm(Plasma.FrequencyMhz(views[0].F2.DensityCm3)), view =>
    {
        int at = (int)Math.Round(view.F2.HeightKm);
        double Rise(Func<int, double> of) => of(at + PeakReachKm) - of(at - PeakReachKm);
        double bend = Math.Abs(Rise(z => view.Background.Grid.SlopePerKm(z)));
        return at == 0 ? null : new Normal(view.F2.HeightKm, view.BackgroundSigma(change => Rise(change.At) / bend))
            .Widened(view.Gap.SigmaKm(view.F2.DensityCm3)).Widened(UnsoundedSigmaKm(view));
    });

    /// <summary>Up to the peak, with the disturbances.</summary>
    public ProfileRow[] Rows()
    {
        double topKm = Math.Max(views[0].Fit.Profile.Peak.HeightKm, SeenKm.Select(range => range.ToKm).LastOrDefault());
        return [.. Enumerable.Range(0, Math.Max((int)(topKm - BottomKm) / StepKm, 0) + 1)
            .Select(k => Row(BottomKm + (k * StepKm)))];
    }

    private static List<(double FromKm, double ToKm)> Seen(Fit fit)
    {
        List<(double FromKm, double ToKm)> ranges = [];
        double PlasmaMhz(double heightKm) => Plasma.FrequencyMhz(fit.Profile.DensityCm3(heightKm));
        foreach (double heightKm in Weighing.SourcesKm(fit))
        {
            bool continues = ranges is [.., var (_, lastKm)] && PlasmaMhz(heightKm) < (1 + WidestSeenGap) * PlasmaMhz(lastKm)
                && !fit.Profile.Grid.Peaks.Any(peak => peak.HeightKm > lastKm && peak.HeightKm < heightKm);
            if (continues)
            {
                ranges[^1] = (ranges[^1].FromKm, heightKm);
            }
            else
            {
                ranges.Add((heightKm, heightKm));
            }
        }

        return ranges;
    }

    /// <summary>
    /// Between two bands that were sounded the levels may lie anywhere, which the layers' shapes conceal, as they do the valley.
    /// </summary>
    private double UnsoundedSigmaKm(View view) => SeenKm.Zip(SeenKm.Skip(1), (below, above) => (below.ToKm, above.FromKm))
        .Where(span => span.ToKm > ERegionTopKm)
        .Select(span => (span.FromKm - span.ToKm) / Math.Sqrt(12)
            * HiddenGap.Rise(view.Fit.Profile.DensityCm3((span.FromKm + span.ToKm) / 2), view.F2.DensityCm3))
        .Aggregate(0.0, double.Hypot);

    private ProfileRow Row(int heightKm)
    {
        SkyProfile best = views[0].Fit.Profile;
        double densityCm3 = Math.Max(best.DensityCm3(heightKm), 0);
        double doubtCm3 = double.Hypot(
            doubts.HeightKm * best.Grid.SlopePerKm(heightKm),
            Plasma.DensityCm3(Plasma.FrequencyMhz(densityCm3) + doubts.FrequencyMhz) - densityCm3);
        bool isSeen = SeenKm.Any(range => heightKm >= range.FromKm && heightKm <= range.ToKm);
        Estimate? band = Spanned(doubtCm3, view => view.DensityCm3(heightKm, isSeen));
        return new(heightKm, densityCm3, Math.Max(band?.Low ?? 0, 0), Math.Max(band?.High ?? 0, densityCm3), isSeen);
    }

    private Estimate? Critical(Func<View, (double HeightKm, double DensityCm3)> peakOf) => Spanned(doubts.FrequencyMhz, view =>
    {
        var (heightKm, densityCm3) = peakOf(view);
        double frequencyMhz = Plasma.FrequencyMhz(densityCm3);
        double sigmaMhz = frequencyMhz * view.BackgroundSigma(change => change.At((int)Math.Round(heightKm))) / (2 * densityCm3);

        // One steep echo can pin a cusp more finely than it was sounded. It is taken to lie anywhere within half a step.
        double stepMhz = sigmaMhz > 0 ? double.MaxNumber(0, FirstHop.StepMhz(inversion.Data.Echoes)) : 0;
        return densityCm3 > 0 ? new Normal(frequencyMhz, sigmaMhz).Widened(stepMhz / 2 / Math.Sqrt(12)) : null;
    });

    /// <summary>
    /// Null where the likeliest rival does not have the quantity. The value is that of the rival at the weighted median, which
    /// does not jump when near equals change places.
    /// </summary>
    private Estimate? Spanned(double bound, Func<View, Normal?> of)
    {
        Normal?[] all = [.. views.Select(of)];
        (double Weight, Normal Part)[] parts =
        [
            .. all.Zip(views).Where(pair => pair.First is { Sigma: < double.PositiveInfinity })
                .Select(pair => (pair.Second.Weight, pair.First!.Value)),
        ];
        double Distance(Normal from) => parts.Sum(other => other.Weight * Math.Abs(other.Part.Mean - from.Mean));
        return all[0] is not { Sigma: < double.PositiveInfinity } ? null
            : Sizing.Span(parts.OrderBy(one => Distance(one.Part)), bound);
    }

    /// <summary>One rival, and its sky without its disturbances.</summary>
    private sealed class View
    {
        private readonly bool[] isBackground;

        public View(Weighed weighed)
        {
            (Fit, Weight, Changes) = (weighed.Fit, weighed.Rival.Weight, weighed.Fit.Profile.Changes());
            Feature[] standing = [.. Judge.Standing(weighed.Rival)];
            IPart[] disturbances = [.. Fit.Sky.Gaussians.Where((_, k) => standing.Contains(weighed.Rival.Features[k]))];
            (Background, Gap) = (new(Fit.Sky.Without(disturbances)), new(Fit));
            isBackground = [.. Fit.Sky.Parts.SelectMany(part => part.Parameters.Select(_ => !disturbances.Contains(part)))];
        }

        public Fit Fit { get; }

        public double Weight { get; }

        public List<ProfileChange> Changes { get; }

        public SkyProfile Background { get; }

        public HiddenGap Gap { get; }

        /// <summary>Zeros if the highest peak is in the E region.</summary>
        public (double HeightKm, double DensityCm3) F2 => Background.Peak is { HeightKm: > ERegionTopKm } peak ? peak : default;

        /// <summary>A doubt in height counts by how the density changes to its two ends, since slopes vanish at shelves.</summary>
        public Normal DensityCm3(int heightKm, bool isSeen)
        {
            // The gap lies over the heights that E echoes came from, though they may be nearly as dense as the F trace's foot.
            double densityCm3 = Fit.Profile.DensityCm3(heightKm);
            bool isUnderGap = isSeen && heightKm < ERegionTopKm && densityCm3 < Fit.Sky.Marks?.FirstCm3;
            double reachKm = Mixture.Sigmas95 * Gap.SigmaKm(isUnderGap ? 0 : densityCm3);
            double Change(double byKm) => Math.Abs(Fit.Profile.DensityCm3(heightKm + byKm) - densityCm3);

            // Plain layers and an earlier sounding's background give shape to the valley, but do not know it.
            bool isAssumed = !isSeen && (Fit.Sky.IsChapman || Fit.Sky.Origin == Origin.Earlier);
            double assumedCm3 = isAssumed && Fit.Sky.Marks is { } marks && densityCm3 < marks.FirstCm3
                ? Backgrounds.UnseenSpreadCm3(marks)
                : 0;
            return new Normal(densityCm3, Weighing.Sigma(Fit, Changes.Select(change => change.At(heightKm))))
                .Widened(double.Hypot(Change(-reachKm), Change(reachKm)) / Math.Sqrt(2) / Mixture.Sigmas95).Widened(assumedCm3);
        }

        public double BackgroundSigma(Func<ProfileChange, double> effect) =>
            Weighing.Sigma(Fit, Changes.Select((change, k) => isBackground[k] ? effect(change) : 0));
    }
}
