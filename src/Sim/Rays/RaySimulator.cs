using IonoHil.Core;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Layered;

namespace IonoHil.Sim.Rays;

/// <summary>
/// The echoes of any model, by tracing rays and homing them on the sounder. Cheap to construct, and thread-safe.
/// </summary>
internal sealed class RaySimulator(IonosphereModel model)
{
    private const int SearchDepth = 4;

    /// <summary>For bundles: the tolerance of a step, and the step of a search in launch sine.</summary>
    private const double ExactTolerance = 3e-8, ScanSine = 0.02;

    private readonly DensityField density = new(model);
    private readonly Lazy<BundleMedium> medium = new(() => BundleMedium.Of(model));
    private readonly Lazy<RetracingEchoes> retracing = new(() => new(model, ExactTolerance, ScanSine));

    /// <summary>Every returning ray at each frequency. In a layered sky several frequencies are traced at once.</summary>
    public EchoSet[] AllRays(double[] frequenciesMhz, WaveMode mode, CancellationToken cancellation = default)
    {
        if (!model.IsLayered || medium.Value.BottomKm == 0 || Math.Abs(model.Field.DipDeg) > VerticalWave.SteepestDipDeg)
        {
            return [.. frequenciesMhz.Select(frequencyMhz => AllRays(frequencyMhz, mode, cancellation))];
        }

        EchoSet Described(HalfRay ray)
        {
            RayTracer tracer = Tracer(ray.Shot.FrequencyMhz, mode);
            return !tracer.Wave.IsModelled || ray.Fate == RayFate.Lost ? Vertical(tracer)
                : Collect(tracer, ray.Turned ? [ray.Retraced()] : [], EchoStatus.NoEcho);
        }

        RayBundle bundle = new(medium.Value, mode, ExactTolerance, withAbsorption: true);
        return Array.ConvertAll(bundle.Trace(Array.ConvertAll(frequenciesMhz, mhz => new Shot(mhz, 0, default))), Described);
    }

    /// <summary>
    /// The one ray that homing reaches from the vertical, or from a guess such as the launch found for a similar model. Where
    /// that fails, the strongest of all that return. Where nothing above reflects, side echoes are not looked for.
    /// </summary>
    public EchoSet MainRay(double frequencyMhz, WaveMode mode, Vec2 guess = default)
    {
        RayTracer tracer = Tracer(frequencyMhz, mode);
        if (model.IsLayered)
        {
            return Vertical(tracer);
        }

        TracedRay start = tracer.Trace(guess, RayOptions.Survey);
        if (Homing.Aim(tracer, start) is { } aimed && Homing.Finish(tracer, aimed) is { } ray)
        {
            return Collect(tracer, [ray], EchoStatus.Echo);
        }

        if (guess != default)
        {
            return MainRay(frequencyMhz, mode);
        }

        EchoSet all = start.Fate is RayFate.Escaped or RayFate.NotLaunched
            ? Collect(tracer, [], EchoStatus.NoEcho)
            : AllRays(frequencyMhz, mode);
        return all with { Rays = [.. all.Rays.OrderBy(found => found.Echo.SpreadingDistanceKm).Take(1)] };
    }

    /// <summary>Every returning ray that the search finds.</summary>
    public EchoSet AllRays(double frequencyMhz, WaveMode mode, CancellationToken cancellation = default)
    {
        RayTracer tracer = Tracer(frequencyMhz, mode);
        if (model.IsLayered || !tracer.Wave.IsModelled)
        {
            return Vertical(tracer);
        }

        LaunchSearch search = new(tracer, cancellation);
        TracedRay vertical = search.Survey(default);
        if (model.Travelling.Count > 0)
        {
            retracing.Value.At(frequencyMhz, mode, 0).ForEach(ray => search.Keep(ray.Retraced()));
        }

        search.HomeFrom(vertical);
        if (search.Found.Count > 1)
        {
            // Where the sky is folded, a ray may come back by another way than it left.
            Array.ForEach(BundleHoming.Headings(model.Travelling), search.Follow);
        }

        double ceilingKm = vertical.Landed ? vertical.ApexKm.Up : double.PositiveInfinity;

        // Slanted rays turn lower than the vertical one, so none of them feels a disturbance well above it.
        bool IsFelt(Disturbance d) => d.HorizontalHalfWidthKm is not null && d.HeightKm - (4 * d.HalfWidthKm) < ceilingKm;
        Disturbance[] felt = [.. model.Disturbances.Where(IsFelt)];
        void Cover(int maxDepth) => Array.ForEach(felt, d => search.Cover(d, d.HorizontalHalfWidthKm!.Value, maxDepth));
        Cover(SearchDepth);
        if (vertical.Landed && search.Found.Count == 0)
        {
            Cover(2 * SearchDepth); // Near a cusp the only ray that returns can start from a tiny range of directions.
        }

        EchoStatus ifNone = search.LostRays > 0 ? EchoStatus.Lost : vertical.Landed ? EchoStatus.NotHomed : EchoStatus.NoEcho;
        return Collect(tracer, search.Found, ifNone) with { LostProbes = search.LostRays };
    }

    /// <summary>A ring of rays round an axis of symmetry is one caustic, however many of them the search has hit.</summary>
    private static bool SameCaustic(PredictedEcho a, PredictedEcho b) =>
        a.AmplitudeDb is null && b.AmplitudeDb is null && Math.Abs(a.VirtualHeightKm - b.VirtualHeightKm) < 0.01;

    /// <summary>An o wave that travels along the field is not reflected at X = 1: it goes on as the Z wave.</summary>
    private bool EntersRadioWindow(Wave wave, TracedRay ray) =>
        wave is { Mode: WaveMode.Ordinary, Y: > 0 }
        && Math.Abs(model.Field.DipDeg) > VerticalWave.SteepestDipDeg && ray.Launch.Length < 1e-3;

    private RayTracer Tracer(double frequencyMhz, WaveMode mode) => new(density, new(model.Field, frequencyMhz, mode));

    private EchoSet Vertical(RayTracer tracer)
    {
        TracedRay ray = tracer.Trace(default, RayOptions.Full);
        return Collect(tracer, ray.Landed ? [ray] : [], ray.Fate == RayFate.Lost ? EchoStatus.Lost : EchoStatus.NoEcho);
    }

    private EchoSet Collect(RayTracer tracer, IReadOnlyList<TracedRay> rays, EchoStatus ifNone)
    {
        List<ReturningRay> kept = [];
        foreach (TracedRay ray in rays.OrderBy(ray => ray.End.GroupPathKm))
        {
            if (EntersRadioWindow(tracer.Wave, ray))
            {
                ifNone = EchoStatus.NoEcho;
                continue;
            }

            PredictedEcho echo = Describe(tracer, ray);
            if (kept.Count == 0 || !SameCaustic(kept[^1].Echo, echo))
            {
                kept.Add(new(echo, ray.Launch, ray.Arrival));
            }
        }

        return new(tracer.Wave.FrequencyMhz, tracer.Wave.Mode, kept.Count > 0 ? EchoStatus.Echo : ifNone, kept);
    }

    private PredictedEcho Describe(RayTracer tracer, TracedRay ray) => new()
    {
        FrequencyMhz = tracer.Wave.FrequencyMhz,
        Mode = tracer.Wave.Mode,
        ReflectionHeightKm = ray.ApexKm.Up,
        VirtualHeightKm = ray.End.GroupPathKm / 2,
        PhaseHeightKm = ray.End.PhasePathKm / 2,
        PolewardOffsetKm =
            (model.Field.DipDeg < 0 ? -1 : 1) * ray.ApexKm.Horizontal.Dot(Vec2.Sines(0, model.Field.DeclinationDeg)),
        ReflectionEastKm = ray.ApexKm.East,
        ReflectionNorthKm = ray.ApexKm.North,
        SpreadingDistanceKm = ray.SpreadingDistanceKm,
        AbsorptionDb = ray.End.AbsorptionDb,
        AbsorptionAlongRayDb = ray.End.AbsorptionAlongRayDb,
        LosslessAmplitudeDb = Homing.IsCaustic(tracer, ray)
            ? null
            : PredictedEcho.FreeSpaceAmplitudeDb(model.PowerW, ray.SpreadingDistanceKm),
        DopplerHz = ray.End.DopplerHz,
        Polarization = WavePolarization.AtGround(tracer.Wave, ray.End.P),
    };
}
