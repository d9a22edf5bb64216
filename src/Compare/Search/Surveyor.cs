using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Proposes and fits the layered rivals of one sounding. Heights decide between them, if there are any.</summary>
/// <param name="held">A background to hold.</param>
/// <param name="earlier">The background of an earlier sounding, which competes with a fresh one.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Surveyor(IonosphereModel? held, IonosphereModel? earlier, CancellationToken cancellation)
{
    /// <summary>Minima that both modes have at one frequency are masked, up to this width and number.</summary>
    private const double WidestMaskedMhz = 0.4;
    private const int MostMasked = 6;

    /// <summary>So many of the lamination's Gaussians are also tried on a given background.</summary>
    private const int MostBorrowed = 2;

    /// <summary>
    /// So many of its proposals are traced: the most only if they beat the plain background. The best anchors the further search.
    /// </summary>
    private const int FewestOutlines = 3, MostOutlines = 5;

    /// <summary>The height from which Gaussians are looked for.</summary>
    public double LowestKm => held is null ? Weighing.LowestFittedKm : Picture.LowestKm;

    /// <param name="data">The echoes.</param>
    /// <param name="marks">What the traces show.</param>
    /// <param name="approach">How to go about it.</param>
    public Survey Run(Observations data, Landmarks marks, Approach approach)
    {
        Lamination? lamination = data.HasHeights ? new(approach.Thinned(data), marks, approach) : null;
        marks = lamination?.Marks ?? marks;
        Sky fresh = Backgrounds.Fitted(marks, data.Field);
        Fit[] outlines = lamination is null ? [] : SmoothProposals.First(fresh, lamination, Weighing.LowestFittedKm);
        Sky[] given = held is not null
            ? [Backgrounds.Held(held, data.Field), Backgrounds.Drifting(Origin.Loosened, held, marks, data.Field)]
            : earlier is not null ? [Backgrounds.Drifting(Origin.Earlier, earlier, marks, data.Field)] : [];
        IEnumerable<Fit> traced =
            outlines.Take(MostOutlines).Where((fit, k) => k < FewestOutlines || fit.Deviance < outlines[0].Deviance);
        Sky[] fitted = held is not null ? [] : lamination is not null ? [.. traced.Select(fit => fit.Sky)]
            : given.Length == 0 ? [fresh] : [];
        Sky[] starts = [.. given, .. fitted.Select(sky => Backgrounds.Returning(sky, marks))];

        (data, List<Disturbance> hints) = ReadMinima(starts[0], data);
        RivalSearch search = new(data.Only(data.MainObservable), approach, LowestKm, cancellation);
        search.Add([.. starts, .. given.Where(sky => sky.Origin == Origin.Earlier)
            .Select(sky => sky.Scaled(marks.TopCm3 / new SkyProfile(sky).Peak.DensityCm3))]);
        if (lamination is not null || given.Length > 0)
        {
            IEnumerable<Fit> calm = search.Pool.Where(fit => fit.Sky.IsCalm).DistinctBy(fit => fit.Sky.Origin);
            search.Add([
                .. calm.SelectMany(fit => hints.Select(hint => Neighbours.Added(fit, hint))),
                .. given.SelectMany(sky => Borrowed(sky, outlines)),
            ]);
            search.Explore(lamination?.Marks);
        }

        return Survey.Of(data, search.Sketch, Exchange.Among(search.Finish()));
    }

    /// <summary>The lamination's Gaussians and wave on a given background, each Gaussian at the same density.</summary>
    private static IEnumerable<Sky> Borrowed(Sky given, Fit[] outlines) =>
    [
        .. outlines.Where(fit => fit.Sky.Has<Gaussian>()).Take(MostBorrowed)
            .Select(fit => Neighbours.WithGaussiansOf(given, fit)),
        .. outlines.SelectMany(fit => fit.Sky.Parts.OfType<Ripple>().Select(wave => given.With(wave, fit.Sky.ValuesOf(wave))))
            .Take(1),
    ];

    /// <summary>Masks deep minima that both modes have at one frequency, and turns the others into the first proposals.</summary>
    private static (Observations Data, List<Disturbance> Hints) ReadMinima(Sky background, Observations data)
    {
        if (!data.HasAmplitudes)
        {
            return (data, []);
        }

        Fit quiet = SkyFits.Start(background, data, Observable.Tolerant);
        var (minima, rejected) = MinimumFinder.Find(data, quiet.Misfits[Observable.Amplitude].Residuals);
        ResidualMinimum[] common = [.. rejected.Where(minimum => minimum.WidthMhz < WidestMaskedMhz).Take(MostMasked)];
        bool IsMasked(int i) => Array.Exists(
            common, minimum =>
                minimum.Mode == data.Modes[i] && Math.Abs(minimum.FrequencyMhz - data.FrequenciesMhz[i]) < minimum.WidthMhz);

        // A pair counts once, by its o minimum. A lone minimum is used only where there are no heights.
        IEnumerable<ResidualMinimum> clues = minima
            .Where(minimum => minimum.PartnerFrequencyMhz is null ? !data.HasHeights : minimum.Mode == WaveMode.Ordinary)
            .OrderBy(minimum => minimum.PartnerFrequencyMhz is null)
            .Take(data.HasHeights ? 1 : 2);
        return (data.Less(Observable.Amplitude, i => IsMasked(i) ? double.NaN : 0),
            [.. clues.SelectMany(minimum => FirstEstimate.Of(minimum, quiet, data))]);
    }
}
