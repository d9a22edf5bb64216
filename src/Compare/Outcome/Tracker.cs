using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Search.Moving;
using IonoHil.Compare.Verdict.Moving;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare.Outcome;

/// <summary>Fits a moving sky to each window of a sequence, and gathers their events.</summary>
/// <param name="progress">Told how far in time the work has come.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Tracker(Action<DateTimeOffset>? progress, CancellationToken cancellation)
{
    /// <summary>With fewer soundings a drift explains any wave.</summary>
    public const int FewestSoundings = 8;

    /// <summary>No picture is wider in pixels.</summary>
    private const int MostDrawn = 600;

    private readonly List<TrackedSounding> drawn = [];
    private DateTimeOffset lastSeen;
    private int seen, stride = 1;

    /// <summary>How many such runs make up the sequence, and so share its pictures.</summary>
    public int Blocks { get; init; } = 1;

    /// <summary>The results for blocks of one sequence, which are in order and may overlap.</summary>
    public static TrackedSequence Joined(TrackedSequence[] blocks) => blocks is [var only] ? only
        : new(TravellingEvent.Merged(blocks.SelectMany(block => block.Events)),
            Deciding(blocks.SelectMany(block => block.Reasons)))
        {
            Windows = [.. blocks.SelectMany(block => block.Windows).OrderBy(window => window.StartUtc)],
            Soundings = [.. blocks.SelectMany(block => block.Soundings).DistinctBy(one => one.Time).OrderBy(one => one.Time)],
            Strongest = blocks.MaxBy(block => block.Events.Select(one => one.Share).DefaultIfEmpty().Max())?.Strongest,
        };

    public static DateTimeOffset Middle(IReadOnlyList<Frame> frames) => frames[0].Time + ((frames[^1].Time - frames[0].Time) / 2);

    /// <param name="frames">In order of time. They are asked for as they are needed.</param>
    public TrackedSequence Run(IEnumerable<Frame> frames)
    {
        List<TravellingEvent> events = [];
        List<TrackedWindow> windows = [];
        SortedSet<MotionReason> reasons = [];
        (IonosphereModel, DateTimeOffset, double)? strongest = null;
        foreach (Frame[] window in TimeWindows.Of(frames))
        {
            var (first, last, middle) = (window[0].Time, window[^1].Time, Middle(window));
            if (window.Length < FewestSoundings)
            {
                windows.Add(new(first, last, window.Length, MotionReason.TooFewSoundings, null));
                continue;
            }

            MotionRivals rivals =
                new MotionSearch(share => progress?.Invoke(first + (share * (last - first))), cancellation).Run(window, middle);
            MotionEvidence evidence = MotionEvidence.Of(rivals);
            var (found, own) = MotionJudge.Decide(evidence, middle);
            MovingSky sky = (found.Length > 0 ? rivals.Leader : rivals.Quiet).Prediction.Sky;
            if (found.MaxBy(one => one.Share) is { } most && events.TrueForAll(one => one.Share < most.Share))
            {
                strongest = Section(sky, most, middle);
            }

            events.AddRange(found);
            reasons.UnionWith(own);
            windows.Add(new(first, last, window.Length, own[0], evidence.MedianMisfitKm));
            Draw(sky, window, middle);
        }

        return new(TravellingEvent.Merged(events), Deciding(reasons))
        {
            Windows = windows,
            Soundings = drawn,
            Strongest = strongest,
        };
    }

    /// <summary>The same on the calling thread alone.</summary>
    public TrackedSequence RunOnOneCore(IEnumerable<Frame> frames) => Concurrent.Alone(() => Run(frames));

    /// <summary>Too few soundings count only where there is no other reason, and a drift only where it is the first.</summary>
    private static MotionReason[] Deciding(IEnumerable<MotionReason> reasons) =>
        [.. reasons.Where(reason => reason != MotionReason.TooFewSoundings).Distinct().Order()
            .Where((reason, place) => reason != MotionReason.DriftSuffices || place == 0)
                .DefaultIfEmpty(MotionReason.TooFewSoundings)];

    private static (IonosphereModel, DateTimeOffset, double) Section(MovingSky sky, TravellingEvent one, DateTimeOffset middle)
    {
        double timeS = ((one.StartUtc - middle) + (one.EndUtc - middle))?.TotalSeconds / 2 ?? 0;
        int mover = Enumerable.Range(0, sky.Movers.Length).First(k => sky.Movers[k].Share(sky.ValuesOf(k)) == one.Share);
        double azimuthDeg = sky.Movers[mover].Sizes(sky.ValuesOf(mover)).First(size => size.Key == "azimuth_deg").Value;
        return (sky.ModelAt(timeS), middle.AddSeconds(timeS), MotionSizing.Wrapped(azimuthDeg));
    }

    /// <summary>Adds the soundings that no earlier window has, and thins all when there are too many.</summary>
    private void Draw(MovingSky sky, Frame[] window, DateTimeOffset middle)
    {
        Sequence data = Sequence.Whole(window, middle);
        MovingSky still = sky.Movers.Aggregate(sky, (rest, _) => rest.Without(0));
        MovingPrediction whole = new MovingPrediction(sky, data).Rematched(MotionSearch.FarKm), calm = new(still, data);
        WaveMode mode =
            data.Echoes.CountBy(one => one.Mode).MaxBy(count => count.Value * (count.Key == WaveMode.Ordinary ? 2 : 1)).Key;
        ILookup<int, int> rows =
            Enumerable.Range(0, data.Count).Where(i => data.Echoes[i].Mode == mode).ToLookup(i => data.Echoes[i].Frame);
        static double Km(MovingPrediction of, int i) => of.Rays[i].Turned ? of.Values[Observable.Height][i] : double.NaN;
        TrackedEcho Echo(int i) => new(
            (float)data.Echoes[i].Echo.FrequencyMhz, (float)(data.Samples.Values[Observable.Height][i] - Km(calm, i)),
            (float)(Km(whole, i) - Km(calm, i)), (float)data.Samples.Values[Observable.Amplitude][i]);
        foreach (var (index, frame) in window.Index().Where(one => one.Item.Time > lastSeen && seen++ % stride == 0))
        {
            IonosphereModel model = sky.ModelAt(data.FrameTimesS[index]);
            double[] heightsKm =
            [
                .. Enumerable.Range(0, (int)(sky.Stage.PeakKm / TrackedSounding.StepKm) + 3)
                    .Select(i => i * TrackedSounding.StepKm),
            ];
            float[] densitiesCm3 =
                Array.ConvertAll(heightsKm, z => z < sky.Stage.FootKm ? float.NaN : (float)model.DensityCm3(z));
            drawn.Add(new(frame.Time, [.. rows[index].Select(Echo)], densitiesCm3,
                [.. heightsKm.Zip(densitiesCm3, (z, own) => (float)((own / model.BackgroundAt(z).Value) - 1))]));
        }

        lastSeen = window[^1].Time;
        if (drawn.Count > Math.Max(1, MostDrawn / Blocks))
        {
            int place = 0;
            drawn.RemoveAll(_ => place++ % 2 == 1);
            stride *= 2;
        }
    }
}
