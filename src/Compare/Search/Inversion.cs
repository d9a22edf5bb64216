using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>The stages that take first-hop echoes to a fitted sky.</summary>
internal sealed class Inversion
{
    /// <summary>More echoes than this add time but no information that the model's own error would let us use.</summary>
    private const int MostEchoes = 2000;

    /// <summary>Below this, sporadic and intermediate layers cannot be told from a fitted background's E region and valley.</summary>
    private const double LowestDisturbanceKm = 140;

    private readonly CompareOptions options;
    private readonly GeomagneticField field;
    private readonly CancellationToken cancellation;
    private readonly List<ResidualMinimum> commonMinima = [];

    public Inversion(FirstHop hop, GeomagneticField field, CompareOptions options, CancellationToken cancellation)
    {
        (Hop, this.field, this.options, this.cancellation) = (hop, field, options, cancellation);
        Pattern = new(options.EarlierQuiet);
        IonosphereModel? given = options.Background ?? options.EarlierQuiet.LastOrDefault(earlier => earlier.Model is not null)?.Model;
        LowestKm = options.Background is null ? LowestDisturbanceKm : FirstHop.LowestKm;

        Begin("Fitting the background");
        Assumptions assumptions = options.Background is not null ? Assumptions.Given : given is not null ? Assumptions.Drifted : Assumptions.Unknown;
        FirstHop seeded = hop.Seeded();
        (Sky rough, LabelsSwapped) = BackgroundSearch.Rough(seeded, field, given, assumptions);
        Hop = LabelsSwapped ? hop.Swapped() : hop;
        FirstHop first = hop.IsLabelled ? Hop : seeded;
        Fit quiet = BackgroundSearch.Settled(rough, sky => Observe(sky, first), assumptions);

        Begin("Looking for disturbances");
        IReadOnlyList<Disturbance> hints = ReadMinima(ref quiet);
        CanSize = given is not null || quiet.Data.Measured[Observable.Height] > 0;
        double threshold = options.Background is null ? DisturbanceSearch.LeastSignificance : DisturbanceSearch.LeastSignificanceIfKnown;
        Finding = CanSize ? Search(quiet, hints, new(LowestKm, cancellation) { Threshold = threshold }) : new(quiet, []);
        Finding = Finding with { Fit = Finding.Fit.Descend(20, 0.03) };
        if (options.Background is { } held)
        {
            Drifting = Finding;
            Finding = Finding with { Fit = Finding.Fit.With(Finding.Fit.Sky.OnFixed(held)).Settle(3).Descend(20, 0.03) };
        }
    }

    public FirstHop Hop { get; }

    public bool LabelsSwapped { get; }

    public AntennaPattern Pattern { get; }

    public double LowestKm { get; }

    /// <summary>Amplitudes alone say nothing of heights unless the background is known.</summary>
    public bool CanSize { get; }

    public Finding Finding { get; private set; }

    /// <summary>Where a background is held fixed, the fit in which it was allowed to give way: the test of whether it holds.</summary>
    public Finding? Drifting { get; }

    /// <summary>Which disturbance's horizontal size was looked for, and what came of it.</summary>
    public (int Index, Estimate? Size)? Horizontal { get; private set; }

    /// <summary>Looks for the horizontal size of the strongest disturbance.</summary>
    public void SizeHorizontally()
    {
        Disturbance[] found = Finding.Fit.Sky.Disturbances;
        int[] all = [.. Enumerable.Range(0, found.Length)], real = [.. all.Where(i => Sizing.Judge(Finding, i) != Standing.Background)];
        if (real.Length == 0 || Finding.Fit.Data.Measured.Min() < 20)
        {
            return;
        }

        Begin("Tracing rays for the horizontal size");
        int index = real.MaxBy(i => Math.Abs(found[i].DensityCm3));

        // A flat model may have needed further Gaussians on top of this one only to mimic its edges.
        int[] overlapping = [.. all.Where(i => i != index && Math.Abs(found[i].HeightKm - found[index].HeightKm) < 2.5 * found[index].HalfWidthKm)];
        if (overlapping.Length > 0)
        {
            int alone = index - overlapping.Count(i => i < index);
            var (size, fit) = new HorizontalSearch(alone, cancellation).Run(Finding.Fit.With(Finding.Fit.Sky.WithoutDisturbances(overlapping)).Settle(3));
            if (size?.Value is not null)
            {
                (Horizontal, Finding) = ((alone, size), new(fit, [.. all.Except(overlapping).Select(i => Finding.Significances[i])]));
                return;
            }
        }

        var (own, refitted) = new HorizontalSearch(index, cancellation).Run(Finding.Fit);
        (Horizontal, Finding) = ((index, own), own?.Value is null ? Finding : new(refitted, Finding.Significances));
    }

    /// <summary>The same search on amplitudes alone, with the background held at what the joint fit found.</summary>
    public Finding AmplitudeOnly(Sky background, IReadOnlyList<Disturbance> hints)
    {
        Begin("Fitting amplitudes alone");
        Observations data = new(Finding.Fit.Data.Echoes.Select(echo => echo with { VirtualHeightKm = null }), field);
        data = data.Less(Observable.Amplitude, i => data.Values[Observable.Amplitude][i] - Finding.Fit.Data.Values[Observable.Amplitude][i]);
        Sky sky = background.WithoutDisturbances().OnFixed(new SkyProfile(background).AsBackground(field));
        Fit quiet = new Fit(sky, data.Where(i => double.IsFinite(data.Values[Observable.Amplitude][i])), Finding.Fit.Assumptions).Settle(2);
        return new DisturbanceSearch(LowestKm, cancellation) { MostDisturbances = Math.Max(hints.Count, 1) }.Run(quiet, hints);
    }

    /// <summary>A disturbance moves the curves, and so which echoes belong to them. If many change, the search is run again.</summary>
    private Finding Search(Fit quiet, IReadOnlyList<Disturbance> hints, DisturbanceSearch search)
    {
        Finding finding = search.Run(quiet, hints);
        if (finding.Significances.Count == 0)
        {
            return finding;
        }

        Fit relabelled = finding.Fit.With(Observe(finding.Fit.Sky)).Settle(2);
        relabelled = Hop.IsTrace ? relabelled : relabelled.With(Observe(relabelled.Sky)).Settle(2);
        finding = finding with { Fit = relabelled };
        if (Hop.IsTrace || !relabelled.Sky.Disturbances.Any(found => Sizing.Stands(found, relabelled)))
        {
            return finding;
        }

        Finding Again(Observations data)
        {
            Fit plain = new(relabelled.Sky.WithoutDisturbances(), data, relabelled.Assumptions);
            Finding again = search.Run(plain.With(DisturbanceSearch.Tolerant(plain)).Settle(4), [.. relabelled.Sky.Disturbances.Take(2)]);
            return again with { Fit = again.Fit.With(Observe(again.Fit.Sky)).Settle(2) };
        }

        finding = relabelled.Data.Echoes.Except(quiet.Data.Echoes).Count() > Math.Max(8, quiet.Data.Count / 25) ? Again(relabelled.Data) : finding;
        if (!Hop.IsLabelled && finding.Fit.Assumptions.Noise[Observable.Height].Ratio > 1)
        {
            // Where the two traces run close together, a fit can settle with each on the other's curve.
            Finding crossed = Again(Labelling.Crossed(finding.Fit.Data));
            finding = crossed.Fit.Deviance / crossed.Fit.Data.Count < finding.Fit.Deviance / finding.Fit.Data.Count ? crossed : finding;
        }

        return finding;
    }

    private void Begin(string stage)
    {
        cancellation.ThrowIfCancellationRequested();
        options.Progress?.Report(stage);
    }

    private Observations Observe(Sky sky) => Observe(sky, Hop);

    private Observations Observe(Sky sky, FirstHop hop)
    {
        // Over a known background a low layer in a ready trace may be just what the user wants sized.
        Observations data = hop.IsTrace && options.Background is not null ? new(hop.Candidates, field) : Labelling.Observe(hop, sky, field);

        // A sky that matches next to nothing must face all the echoes, and be seen not to fit.
        Echo[] tracked = [.. hop.Tracks.SelectMany(track => track)];
        data = (data.Count < Math.Max(tracked.Length / 8, 5) ? Labelling.Nearest(tracked, sky, field) : data).Thinned(MostEchoes);
        return data.Less(Observable.Amplitude, i => commonMinima.Exists(minimum => minimum.Mode == data.Modes[i] && Math.Abs(minimum.FrequencyMhz - data.FrequenciesMhz[i]) < minimum.WidthMhz)
            ? double.NaN : Pattern.GainDb(data.FrequenciesMhz[i], data.Modes[i]));
    }

    /// <summary>Takes deep minima that both modes have at one frequency out of the fit, and turns the others into starts for it.</summary>
    private List<Disturbance> ReadMinima(ref Fit quiet)
    {
        var (minima, rejected) = MinimumFinder.Find(quiet.Data, quiet.Misfits[Observable.Amplitude].Residuals);
        commonMinima.AddRange(rejected.Where(minimum => minimum.WidthMhz < 0.4).Take(6));
        if (commonMinima.Count > 0)
        {
            quiet = quiet.With(Observe(quiet.Sky)).Settle(2);
        }

        Fit background = quiet;
        bool hasHeights = quiet.Data.Measured[Observable.Height] > 0;
        return
        [
            .. minima.Where(minimum => minimum.PartnerFrequencyMhz is null ? !hasHeights : minimum.Mode == WaveMode.Ordinary)
                .OrderBy(minimum => minimum.PartnerFrequencyMhz is null).Take(hasHeights ? 1 : 2).SelectMany(minimum => FirstEstimate.Of(minimum, background)),
        ];
    }
}
