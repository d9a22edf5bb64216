using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// How far each echo of one sounding lies from a sky's curves. Where the sky folds, a frequency has several rays or none, so the
/// distance is taken across the nearest piece of curve and not in height.
/// </summary>
internal sealed class FoldPrediction : IPrediction<FoldPrediction>
{
    private const double Tolerance = 6e-4, AimSine = 1e-3, ScanSine = 0.057, SameSine = 4e-3;

    /// <summary>From this near, one more correction homes a ray. The trace for its derivatives makes that one.</summary>
    private const double NearSine = 0.012;

    /// <summary>A shot that needs more is nearly always beside a fold that has no ray.</summary>
    private const int MostCorrections = 6;

    /// <summary>A scan only has to land near a ray.</summary>
    private const double ScanTolerance = 5e-3;

    /// <summary>
    /// A ray whose tube spreads over this many times a flat mirror's is not heard. One under the second surely is.
    /// </summary>
    private const double FaintestRatio = 12, BrightRatio = 2;

    /// <summary>
    /// A piece of curve is straight for no further than this to each side, and an echo this near to it belongs to it.
    /// </summary>
    private const double LongestKm = 30, NearKm = 20;

    /// <summary>−2 ln of the chance that a bright piece of curve has faded or was not picked.</summary>
    private const double UnseenDeviance = 4;

    /// <param name="sky">The sky.</param>
    /// <param name="data">The echoes.</param>
    /// <param name="near">The pieces of a sky that is nearly this one. Its rays are followed in place of a scan.</param>
    public FoldPrediction(MovingSky sky, Folds data, Piece[]? near = null)
    {
        (Sky, Data) = (sky, data);
        DriftingBackground.Snapshot background = sky.BackgroundAt(0);
        BundleMedium medium = sky.Medium(background);
        HeightDerivatives derivatives = new(sky);
        Pieces = [.. WaveModes.Both.SelectMany(mode => PiecesOf(new(medium, mode, Tolerance), derivatives, background, near))];
        double[] distancesKm = new double[data.Echoes.Length];
        double[][] columns = [.. sky.Values.Select(_ => new double[distancesKm.Length])];
        foreach (var (i, echo) in data.Echoes.Index())
        {
            Piece? piece = Pieces.Where(one => one.CouldGive(echo)).MinBy(one => Math.Abs(one.From(echo).Km));
            (distancesKm[i], double share) = piece?.From(echo) ?? (Robust.Farthest, 0);
            for (int j = 0; j < columns.Length; j++)
            {
                columns[j][i] = share * piece?.ByUnknown[j] ?? 0;
            }
        }

        (Values, Jacobian) = ([distancesKm], [columns]);
    }

    public MovingSky Sky { get; }

    public Folds Data { get; }

    public Piece[] Pieces { get; }

    public Samples Samples => Data.Samples;

    public Parameter[] Parameters => Sky.Parameters;

    public double[] Unknowns => Sky.Values;

    /// <summary>Positive where the curve lies above the echo.</summary>
    public double[][] Values { get; }

    public double[][][] Jacobian { get; }

    /// <summary>
    /// A sky could reach every echo by drawing many curves, so each bright one that was not seen counts against it.
    /// </summary>
    public double Surprise => UnseenDeviance * Pieces.Count(piece =>
        piece.IsBright && !Array.Exists(Data.All, echo => piece.CouldGive(echo) && Math.Abs(piece.From(echo).Km) < NearKm));

    public FoldPrediction At(double[] unknowns) => new(Sky.With(unknowns), Data, Pieces);

    /// <summary>Every ray that is heard at one frequency.</summary>
    public static IEnumerable<HalfRay> Heard(RayBundle bundle, double frequencyMhz) =>
        Audible(bundle.Home([.. Guesses(bundle, frequencyMhz, ScanSine / 3)], AimSine));

    private static List<Shot> Guesses(RayBundle bundle, double frequencyMhz, double stepSine) =>
        bundle.Scan(new(frequencyMhz, 0, default), BundleHoming.Headings(bundle.Medium.Parts), stepSine);

    /// <summary>The launches of this frequency, and those of its neighbours from which a fold may have moved over.</summary>
    private static List<Shot> Followed(Piece[] near, WaveMode mode, double frequencyMhz, double widthMhz)
    {
        List<Shot> shots = [];
        foreach (Piece piece in near.Where(one => one.Mode == mode && Math.Abs(one.FrequencyMhz - frequencyMhz) < 1.5 * widthMhz)
            .OrderBy(one => Math.Abs(one.FrequencyMhz - frequencyMhz)))
        {
            if (piece.FrequencyMhz == frequencyMhz || !shots.Exists(shot => (shot.Launch - piece.Launch).Length < ScanSine))
            {
                shots.Add(new(frequencyMhz, 0, piece.Launch));
            }
        }

        return shots;
    }

    private static IEnumerable<HalfRay> Audible(IEnumerable<HalfRay> rays) =>
        BundleHoming.Distinct(rays, SameSine).Where(ray => ray.SpreadingDistanceKm < FaintestRatio * 2 * ray.VirtualHeightKm);

    private IEnumerable<Piece> PiecesOf(
        RayBundle bundle, HeightDerivatives derivatives, DriftingBackground.Snapshot background, Piece[]? near)
    {
        var probes = Data.Probes.ToDictionary(probe =>
            Plasma.ReflectedFrequencyMhz(probe.PlasmaMhz, bundle.Mode, Sky.Stage.Field.GyrofrequencyMhz));
        RayBundle rough = new(bundle.Medium, bundle.Mode, ScanTolerance);
        IEnumerable<Shot> shots = probes.SelectMany(probe => !probe.Value.MayFold || Sky.Movers.Length == 0
            ? [new(probe.Key, 0, default(Vec2))]
            : near is null ? Guesses(rough, probe.Key, ScanSine) : Followed(near, bundle.Mode, probe.Key, probe.Value.WidthMhz));
        IEnumerable<Shot> homed = bundle.Home([.. shots], NearSine, MostCorrections)
            .Select(ray => ray with { Shot = BundleHoming.Corrected(ray, NearSine) })
            .GroupBy(ray => ray.Shot.FrequencyMhz).SelectMany(Audible).Select(ray => ray.Shot);
        return derivatives.Of(homed, bundle, background).Where(along => along.Ray.Turned).Select(along =>
        {
            HalfRay ray = along.Ray;

            // A higher frequency acts as a thinner sky and a weaker field do.
            double mhz = ray.Shot.FrequencyMhz;
            double rise = -((2 * along.ByUnknown[HeightDerivatives.Scale]) + along.ByUnknown[0]) / mhz * Folds.MhzPerKm;
            double cos = 1 / double.Hypot(1, rise);
            return new Piece(bundle.Mode, mhz, ray.VirtualHeightKm, cos, rise * cos, along.ByUnknown)
            {
                ReachKm = Math.Min(0.6 * probes[mhz].WidthMhz / Folds.MhzPerKm / cos, probes[mhz].MayFold ? LongestKm
                    : double.PositiveInfinity),
                Launch = ray.Shot.Launch,
                IsBright = probes[mhz].MayFold && ray.SpreadingDistanceKm < BrightRatio * 2 * ray.VirtualHeightKm,
            };
        });
    }

    /// <summary>
    /// A ray with the tangent of its curve, in the plane where frequency counts by <see cref="Folds.MhzPerKm"/>.
    /// </summary>
    internal sealed record Piece(WaveMode Mode, double FrequencyMhz, double HeightKm, double Cos, double Sin, double[] ByUnknown)
    {
        public double ReachKm { get; init; }

        public Vec2 Launch { get; init; }

        public bool IsBright { get; init; }

        public bool CouldGive(Echo echo) => Mode == (echo.Mode ?? Mode);

        /// <summary>Its distance from an echo, and how much that changes for each km that its height does.</summary>
        public (double Km, double Share) From(Echo echo)
        {
            double x = (FrequencyMhz - echo.FrequencyMhz) / Folds.MhzPerKm, y = HeightKm - echo.VirtualHeightKm ?? 0;
            double across = (y * Cos) - (x * Sin), beyond = Math.Max(Math.Abs((x * Cos) + (y * Sin)) - ReachKm, 0);
            double distanceKm = Math.Sqrt((across * across) + (beyond * beyond));
            return (Math.CopySign(distanceKm, across), Cos * (beyond == 0 ? 1 : Math.Abs(across) / distanceKm));
        }
    }
}
