using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare.Models.Moving;

/// <summary>What a <see cref="MovingSky"/> predicts for each echo of a sequence, by a ray homed at the echo's own time.</summary>
internal sealed class MovingPrediction : IPrediction<MovingPrediction>
{
    /// <summary>An echo that the sky does not return counts as this far off: an outlier, and no cliff in the cost.</summary>
    public const double LostKm = 45;

    /// <summary>
    /// A ray's tolerance and its aim in launch sine, which leave some 0.1 km; and the step of a search for other rays.
    /// </summary>
    private const double Tolerance = 3e-4, AimSine = 6e-4, ScanSine = 0.04;

    /// <summary>At a caustic rays give no amplitude, and a real echo is no more than this much over a flat mirror's.</summary>
    private const double BrightestDb = 12;

    private readonly DriftingBackground.Snapshot[] backgrounds;
    private readonly BundleMedium[] media;

    /// <summary>The rows of each sounding and mode.</summary>
    private readonly int[][] traces;

    private double[][][]? jacobian;
    private double[][]? kernels;

    /// <param name="sky">The sky.</param>
    /// <param name="data">The echoes.</param>
    /// <param name="launches">Where to start homing each from; vertically if null.</param>
    public MovingPrediction(MovingSky sky, Sequence data, Vec2[]? launches = null)
        : this(sky, data, launches, [.. data.FrameTimesS.Select(sky.BackgroundAt)])
    {
    }

    private MovingPrediction(MovingSky sky, Sequence data, Vec2[]? launches, DriftingBackground.Snapshot[] backgrounds)
    {
        (Sky, Data, this.backgrounds, Rays) = (sky, data, backgrounds, new HalfRay[data.Count]);
        media = Array.ConvertAll(backgrounds, sky.Medium);
        traces =
        [
            .. Enumerable.Range(0, data.Count).GroupBy(i => (data.Echoes[i].Frame, data.Echoes[i].Mode))
                .Select(rows => rows.ToArray()),
        ];
        Concurrent.For(traces.Length, k =>
        {
            Shot[] shots = Array.ConvertAll(traces[k], i => ShotOf(i, launches?[i] ?? default));
            foreach (var (i, ray) in traces[k].Zip(Bundle(traces[k][0]).Home(shots, AimSine)))
            {
                Rays[i] = ray;
            }
        });
        double[] Further(int channel, Func<HalfRay, double> of) => Samples.Measured[channel] == 0 ? Samples.Values[channel]
            : data.Trend.Removed(
                [.. Rays.Select((ray, i) =>
                    double.IsNaN(Samples.Values[channel][i]) ? double.NaN : of(ray.Turned ? ray : Mirror(i)))]);
        Values =
        [
            [.. Rays.Select((ray, i) =>
                ray.Turned ? ray.VirtualHeightKm - (data.Echoes[i].KmPerHz * ray.DopplerHz) : MeasuredKm(i) + LostKm)],
            Further(Observable.Amplitude, ray =>
                -20 * Math.Log10(ray.SpreadingDistanceKm + (2 * ray.VirtualHeightKm * double.Exp10(-BrightestDb / 10)))),
            Further(Sequence.Doppler, ray => ray.DopplerHz),
            Further(Sequence.East, ray => ray.Shot.Launch.East),
            Further(Sequence.North, ray => ray.Shot.Launch.North),
        ];
    }

    public MovingSky Sky { get; }

    public Sequence Data { get; }

    public HalfRay[] Rays { get; }

    public Samples Samples => Data.Samples;

    public Parameter[] Parameters => Sky.Parameters;

    public double[] Unknowns => Sky.Values;

    public double[][] Values { get; }

    public double[][][] Jacobian => jacobian ??= [ByHeight(), .. ByOthers()];

    /// <summary>For each echo, the change of its height with the density at each step of the background.</summary>
    public double[][] Kernels => Jacobian is not null && kernels is { } known ? known : [];

    /// <summary>Each mover is as unlikely beforehand as a Gaussian is.</summary>
    public double Surprise => Sky.Movers.Length * Gaussian.PriorDeviance;

    private Vec2[] Launches => Array.ConvertAll(Rays, ray => ray.Turned ? ray.Shot.Launch : default);

    public DriftingBackground.Snapshot BackgroundOf(int frame) => backgrounds[frame];

    public MovingPrediction At(double[] unknowns) => Of(Sky.With(unknowns));

    /// <summary>Another sky, with homing continued from these rays.</summary>
    public MovingPrediction Of(MovingSky other) => new(other, Data, Launches);

    /// <summary>The same rays against more of the same echoes' channels.</summary>
    public MovingPrediction WithEveryChannel() => new(Sky, Data.WithEveryChannel(), Launches, backgrounds);

    /// <summary>
    /// Where a sky is folded, several rays return. Each echo that is further off than this takes the nearest of all.
    /// </summary>
    public MovingPrediction Rematched(double farKm)
    {
        Vec2[] launches = Launches;
        Vec2[] headings = [.. BundleHoming.Headings(media[0].Parts).Take(1)];
        int[] far =
        [
            .. Enumerable.Range(0, Data.Count).Where(i => headings.Length > 0 && Math.Abs(Values[0][i] - MeasuredKm(i)) > farKm),
        ];
        Concurrent.For(far.Length, k =>
        {
            int i = far[k];
            RayBundle bundle = Bundle(i);
            HalfRay nearest = bundle.Home([.. bundle.Scan(ShotOf(i, default), headings, ScanSine)], AimSine).Append(Rays[i])
                .MinBy(ray => ray.Turned ? Math.Abs(ray.VirtualHeightKm - MeasuredKm(i)) : double.PositiveInfinity);
            launches[i] = nearest.Turned ? nearest.Shot.Launch : default;
        });
        return far.Length == 0 ? this : new(Sky, Data, launches, backgrounds);
    }

    private double MeasuredKm(int i) => Samples.Values[Observable.Height][i];

    private Shot ShotOf(int i, Vec2 launch) => new(Data.Echoes[i].Echo.FrequencyMhz, Data.Echoes[i].TimeS, launch);

    private RayBundle Bundle(int i) => new(media[Data.Echoes[i].Frame], Data.Echoes[i].Mode, Tolerance);

    /// <summary>What stands in for a lost ray in the other channels.</summary>
    private HalfRay Mirror(int i) => new(ShotOf(i, default), RayFate.Landed)
    {
        VirtualHeightKm = MeasuredKm(i),
        Footprint = new(new(2 * MeasuredKm(i), 0), new(0, 2 * MeasuredKm(i))),
    };

    /// <summary>Along the rays.</summary>
    private double[][] ByHeight()
    {
        double[][] columns = [.. Parameters.Select(_ => new double[Data.Count])], own = kernels = new double[Data.Count][];
        HeightDerivatives derivatives = new(Sky);
        Concurrent.For(traces.Length, k =>
        {
            int[] rows = Array.FindAll(traces[k], i => Rays[i].Turned);
            var along = derivatives.Of(
                rows.Select(i => Rays[i].Shot), Bundle(traces[k][0]), backgrounds[Data.Echoes[traces[k][0]].Frame]);
            foreach (var (i, (_, byUnknown, kernel)) in rows.Zip(along))
            {
                own[i] = kernel;
                for (int j = 0; j < byUnknown.Length; j++)
                {
                    columns[j][i] = byUnknown[j];
                }
            }
        });
        return columns;
    }

    /// <summary>
    /// Focusing is no integral along the ray, so these come from homing again. The background's part is in the trend.
    /// </summary>
    private IEnumerable<double[][]> ByOthers()
    {
        double[] none = new double[Data.Count];
        double[][] Differences(int index)
        {
            var (sky, step) = Sky.Nudged(index, 0.1);
            MovingPrediction moved = new(sky, Data, Launches, backgrounds);
            bool IsSameRay(int i) => Rays[i].Turned && Math.Abs(moved.Values[0][i] - Values[0][i]) < LostKm / 4;
            return [.. Values.Select((before, channel) =>
                before.Select((value, i) =>
                    IsSameRay(i) && double.IsFinite(value) ? (moved.Values[channel][i] - value) / step : 0).ToArray())];
        }

        double[][]?[] byIndex =
            [.. Parameters.Select((_, index) => index >= Sky.IndexOf(0) && Data.HasMoreThanHeights ? Differences(index) : null)];
        return Enumerable.Range(1, Values.Length - 1)
            .Select(channel => byIndex.Select(changes => changes?[channel] ?? none).ToArray());
    }
}
