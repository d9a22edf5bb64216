using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Clutter;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>The stages that take first-hop echoes to a fitted sky: first the background, then the disturbances on it.</summary>
internal sealed class Inverter
{
    /// <summary>Below this, sporadic and intermediate layers cannot be told from a fitted E region and valley.</summary>
    private const double LowestDisturbanceKm = 140;

    private const double WidestMaskedMhz = 0.4;
    private const int MostMasked = 6;

    private readonly FirstHop hop;
    private readonly Observer observer;

    private Inverter(FirstHop hop, Observer observer) => (this.hop, this.observer) = (hop, observer);

    public static Inversion Run(FirstHop hop, GeomagneticField field, CompareOptions options, CancellationToken cancellation)
    {
        Stages stages = new(options.Progress, cancellation);
        AntennaPattern pattern = new(options.EarlierQuiet);
        IonosphereModel? held = options.Background;
        IonosphereModel? given = held ?? options.EarlierQuiet.LastOrDefault(earlier => earlier.Model is not null)?.Model;
        Observer observer = new(field, pattern);

        stages.Begin("Fitting the background");
        Assumptions assumptions = (held, given) switch
        {
            (not null, _) => Assumptions.Given,
            (_, not null) => Assumptions.Drifted,
            _ => Assumptions.Unknown,
        };
        Sky rough = RoughBackground.Find(hop, field, given, assumptions);
        Observations data = observer.Observe(hop);
        Fit quiet = BackgroundSearch.Settled(rough, _ => data, assumptions);

        stages.Begin("Looking for disturbances");
        Inverter inverter = new(hop, observer);
        (quiet, List<Disturbance> hints) = inverter.ReadMinima(quiet);
        bool canSize = given is not null || quiet.Data.HasHeights;
        double lowestKm = held is null ? LowestDisturbanceKm : Picture.LowestKm;
        double threshold = held is null ? DisturbanceSearch.LeastSignificance : DisturbanceSearch.LeastSignificanceIfKnown;
        DisturbanceSearch search = new(lowestKm, cancellation) { Threshold = threshold };
        Finding free = canSize ? inverter.Search(quiet, hints, search) : new(quiet, []);
        free = free with { Fit = Polished(free.Fit) };

        Fit final = held is null ? free.Fit : Polished(free.Fit.With(free.Fit.Sky.OnFixed(held)).Settle(3));
        return new(free with { Fit = final }, stages)
        {
            Hop = hop,
            LabelsSwapped = hop.Scaled.LabelsSwapped,
            Pattern = pattern,
            LowestKm = lowestKm,
            CanSize = canSize,
            Drifting = held is null ? null : free,
        };
    }

    private static Fit Polished(Fit fit) => fit.Descend(20, 0.03);

    /// <summary>The fit to the echoes as they are now masked.</summary>
    private Fit Relabelled(Fit fit) => fit.With(observer.Observe(hop)).Settle(2);

    /// <summary>Masks deep minima that both modes have at one frequency, and turns the others into starts for a fit.</summary>
    private (Fit Quiet, List<Disturbance> Hints) ReadMinima(Fit quiet)
    {
        var (minima, rejected) = MinimumFinder.Find(quiet.Data, quiet.Misfits[Observable.Amplitude].Residuals);
        ResidualMinimum[] common = [.. rejected.Where(minimum => minimum.WidthMhz < WidestMaskedMhz).Take(MostMasked)];
        if (common.Length > 0)
        {
            observer.Mask(common);
            quiet = Relabelled(quiet);
        }

        // A pair counts once, by its o minimum. A lone minimum is used only where there are no heights.
        bool hasHeights = quiet.Data.HasHeights;
        IEnumerable<ResidualMinimum> clues = minima
            .Where(minimum => minimum.PartnerFrequencyMhz is null ? !hasHeights : minimum.Mode == WaveMode.Ordinary)
            .OrderBy(minimum => minimum.PartnerFrequencyMhz is null)
            .Take(hasHeights ? 1 : 2);
        return (quiet, [.. clues.SelectMany(minimum => FirstEstimate.Of(minimum, quiet))]);
    }

    private Finding Search(Fit quiet, IReadOnlyList<Disturbance> hints, DisturbanceSearch search)
    {
        Finding finding = search.Run(quiet, hints);
        return finding.Significances.Count == 0 ? finding : finding with { Fit = Relabelled(finding.Fit) };
    }
}
