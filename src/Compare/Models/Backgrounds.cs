using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Models;

/// <summary>The quiet skies that a search starts from, with their priors.</summary>
internal static class Backgrounds
{
    /// <summary>Between the terms of the broad and of the fine field. The fine one has the scale of a disturbance.</summary>
    private const double BroadSpacingKm = 29, FineSpacingKm = 10;

    /// <summary>
    /// The valley begins here. Under it, towards the D region, the density can hold less and less that is unknown.
    /// </summary>
    private const double ValleyFootKm = 112, DRegionKm = 80, DRegionScaleKm = 14;

    private const double MostUnseenTerms = 10;

    /// <summary>
    /// Each term of what no echo sees is uncertain by about this share of the first F echo's density, and this of NmE.
    /// </summary>
    private const double FirstSpread = 0.06, ESpread = 0.08;

    /// <summary>
    /// Where ln N is steeper than this, a kilometre of height is several per cent, and real profiles stray further.
    /// </summary>
    private const double SteepPerKm = 0.06;

    /// <summary>Sporadic E is thinner still, but only its content delays the echoes that pass it.</summary>
    private const double SheetHalfWidthKm = 2;

    /// <summary>A background that the user holds is taken to be wrong in one case of ten.</summary>
    private static readonly double WrongDeviance = -2 * Math.Log(0.1);

    /// <summary>Departures of ln N from the layers' shapes, over tens of km.</summary>
    private static readonly Family Broad = new(0.008, 0.9, 0.15);

    /// <summary>The same from an earlier sounding of the sky, or from a held background that is slightly off.</summary>
    private static readonly Family Drift = new(0.012, 1.3, 0.15);

    /// <summary>A quiet F region's own ripple. It grows to take up whatever no other part describes.</summary>
    private static readonly Family Fine = new(0.001, 0.9, 0.15);

    public static Sky Fitted(Landmarks marks, GeomagneticField field)
    {
        Terms fine = FineField(marks);
        IPart[] parts =
        [
            LayerPriors.Free(marks), Unseen(marks),
            Terms.Bends(Broad, ValleyFootKm, marks.PeakKm + 45, BroadSpacingKm, heightKm =>
                Math.Sqrt(Steepness(marks, heightKm))),
            fine,
        ];
        return new(Origin.Fitted, field, marks.PeakKm, parts) { Marks = marks, FineField = fine };
    }

    /// <summary>
    /// With the E layer lowered, if need be, to let the first F echo pass. A fit cannot carry its cusp across an echo.
    /// </summary>
    public static Sky Passing(Sky sky)
    {
        const double Margin = 0.97;
        if (sky is not { Origin: Origin.Fitted, Marks: { } marks })
        {
            return sky;
        }

        double highestCm3 = new SkyProfile(sky).Grid.Peaks.Where(peak => peak.HeightKm < LayerPriors.HighestEKm)
            .Select(peak => peak.DensityCm3).DefaultIfEmpty().Max();
        int e = Instrument.Count + RegularLayers.E;
        double loweredCm3 = Math.Max(Math.Exp(sky.Values[e]) - highestCm3 + (Margin * marks.FirstCm3), 1);
        return highestCm3 < marks.FirstCm3 ? sky : sky.With(e, Math.Log(loweredCm3));
    }

    /// <summary>With its peak raised, if need be, to return the last echo. A lost echo gives a fit nothing to pull on.</summary>
    public static Sky Reaching(Sky sky, Landmarks marks)
    {
        const double Margin = 1.004;
        return sky.Scaled(Math.Max(1, Margin * marks.TopCm3 / Math.Max(new SkyProfile(sky).Peak.DensityCm3, marks.TopCm3 / 2)));
    }

    /// <summary>Changed, if need be, to return both the first F echo and the last.</summary>
    public static Sky Returning(Sky sky, Landmarks marks) => Passing(Reaching(sky, marks));

    /// <summary>A fitted sky's disturbances on plain Chapman layers, which start from its own.</summary>
    public static Sky Chapman(Sky sky, Landmarks marks)
    {
        Sky plain = new Sky(Origin.Fitted, sky.Field, sky.PeakKm, []) { Marks = marks }
            .With(LayerPriors.Chapman(marks), sky.ValuesOf(sky.Parts[0])[..RegularLayers.Thickness]).WithInstrumentOf(sky);
        return sky.Disturbing.Aggregate(plain, (all, part) => all.With(part, sky.ValuesOf(part)));
    }

    public static Sky Held(IonosphereModel model, GeomagneticField field)
    {
        DensityGrid grid = GivenProfile.GridOf(model);
        return new(Origin.Held, field, PeakKm(grid), [new GivenProfile(grid)]) { Given = model };
    }

    /// <summary>A fitted sky with its profile fixed as it stands, so that only the instrument is left to fit.</summary>
    public static Sky Frozen(Sky sky, SkyProfile profile) =>
        new Sky(Origin.Held, sky.Field, sky.PeakKm, [new GivenProfile(profile.Grid)]) { Given = sky.Given }.WithInstrumentOf(sky);

    /// <summary>A given background that may be scaled, shifted and bent.</summary>
    public static Sky Drifting(Origin origin, IonosphereModel model, Landmarks marks, GeomagneticField field)
    {
        DensityGrid grid = GivenProfile.GridOf(model);
        Terms fine = FineField(marks with { PeakKm = PeakKm(grid) });
        IPart[] parts =
        [
            new GivenProfile(grid, Drift, origin == Origin.Loosened ? WrongDeviance : 0),
            Terms.Bends(Drift, 90, PeakKm(grid) + 45, BroadSpacingKm),
            Terms.Bends(Drift, 90, marks.FootKm - FineSpacingKm, 1.5 * FineSpacingKm), fine,
        ];
        return new(origin, field, PeakKm(grid), parts)
        {
            Given = model,
            Marks = origin == Origin.Earlier ? marks : null,
            FineField = fine,
        };
    }

    /// <summary>The less shows the E layer, the less is known of all that lies under the F trace.</summary>
    public static double UnseenSpreadCm3(Landmarks marks) =>
        (1 + marks.ELogSpread) * ((FirstSpread * marks.FirstCm3) + (ESpread * marks.ECm3));

    private static double PeakKm(DensityGrid grid) => grid.Peaks.DefaultIfEmpty().MaxBy(peak => peak.DensityCm3).HeightKm;

    private static Terms FineField(Landmarks marks) => Terms.Bends(
        Fine, marks.FootKm, marks.PeakKm + 5, FineSpacingKm, heightKm => Steepness(marks, heightKm));

    private static double Steepness(Landmarks marks, double heightKm) => 1 + Math.Pow(marks.LogSlope(heightKm) / SteepPerKm, 2);

    /// <summary>
    /// The valley, sporadic E and all else under the first F echo. It delays every F echo, so it sets how well true heights are
    /// known. Its spread is not tuned, because a fit cannot show that it is small.
    /// </summary>
    private static Terms Unseen(Landmarks marks)
    {
        double topKm = Math.Max(marks.FootKm - FineSpacingKm, ValleyFootKm), firstCm3 = marks.FirstCm3, stepCm3 = 0.1 * firstCm3;
        double spacingKm = Math.Max(FineSpacingKm, (topKm - DRegionKm) / MostUnseenTerms);
        double spreadCm3 = UnseenSpreadCm3(marks);
        Parameter Hollow(double heightKm) => new(
            0, spreadCm3 * Math.Min(Math.Exp((heightKm - ValleyFootKm) / DRegionScaleKm), 1), stepCm3, -firstCm3, firstCm3);
        static double Step(double x) => 1 / (1 + Math.Exp(-4 * x / FineSpacingKm));
        IEnumerable<int> heightsKm = Enumerable.Range(0, (int)(topKm + (6 * FineSpacingKm)));
        ProfileChange fill = new(0, [.. heightsKm.Select(z => Step(z - ValleyFootKm) * Step((topKm - z) / 2))]);
        List<(ProfileChange, Parameter)> terms =
        [
            (fill, new(0, spreadCm3, stepCm3, -firstCm3, firstCm3)),
            .. Terms.Row(DRegionKm, topKm + (spacingKm / 2), spacingKm)
                .Select((shape, i) => (shape, Hollow(DRegionKm + (i * spacingKm)))),
        ];
        if (marks.SheetKm is { } sheetKm)
        {
            // Its density may be anything that lets the first F echo pass.
            double halfCm3 = (firstCm3 - marks.ECm3) / 2;
            terms.Add((ProfileChange.Gaussian(sheetKm, SheetHalfWidthKm), new(halfCm3, halfCm3, stepCm3, 0, firstCm3)));
        }

        return new(Role.Layer, terms);
    }
}
