using System.Numerics;

namespace IonoHil.Driver.Search;

/// <summary>A chirp as it was heard, by the receiver's own clock.</summary>
/// <param name="RateHzS">Its rate.</param>
/// <param name="MiddleS">The middle of the time in which it was followed, from the first sample.</param>
/// <param name="MiddleHz">Its frequency then, from the receiver's tuning.</param>
/// <param name="LengthS">How long it was followed.</param>
internal sealed record HeardChirp(double RateHzS, double MiddleS, double MiddleHz, double LengthS)
{
    public double TimeSAt(double hz) => MiddleS + ((hz - MiddleHz) / RateHzS);
}

/// <summary>
/// Finds a rising chirp of any rate in wideband samples. In a frame of 2 ms a chirp is all but a tone, so one short transform
/// serves every rate, and the chirp is a straight line of peaks.
/// </summary>
internal sealed class ChirpSearch
{
    public const double SlowestHzS = 15e3, FastestHzS = 1.5e6;

    private const double FrameS = 0.002;

    /// <summary>A chirp has so many peaks, in this share of its frames, and this near its line in bins.</summary>
    private const int FewestPeaks = 24;
    private const double LeastShare = 0.25, GateBins = 1.2, WorstScatterBins = 0.8;

    /// <summary>Ocean and over-the-horizon radars sweep up to 50 kHz.</summary>
    private const double NarrowestHz = 60e3;

    /// <summary>A track may go without a peak for this many frames for each that it has, up to a fade's length.</summary>
    private const int GapPerPeak = 3;
    private const double LongestGapS = 2;

    private readonly FramePeaks peaks;
    private readonly double frameS, binHz;
    private readonly List<ChirpTrack> tracks = [];
    private ChirpTrack? best;
    private long frame;

    public ChirpSearch(double sampleRateHz, int channels)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(32, FrameS * sampleRateHz / Math.Sqrt(2)));
        (peaks, frameS, binHz) = (new(size, channels), size / sampleRateHz, sampleRateHz / size);
    }

    /// <summary>The one with the most peaks so far; null if there is none.</summary>
    public HeardChirp? Best => best is null ? null : new(
        RateHzS(best), (best.FirstFrame + (best.Frames / 2.0) + 0.5) * frameS,
        best.BinAt(best.FirstFrame + (best.Frames / 2.0)) * binHz,
        best.Frames * frameS);

    /// <summary>How long ago that one was last heard.</summary>
    public double SilenceS => (frame - best?.LastFrame) * frameS ?? 0;

    /// <summary>Takes the next samples: I then Q, in a buffer for each channel.</summary>
    public void Add(float[][] buffers, int count) => peaks.Add(buffers, count, Follow);

    /// <summary>Called after the last samples.</summary>
    public void Finish() => peaks.Flush(Follow);

    private double RateHzS(ChirpTrack track) => track.Slope * binHz / frameS;

    private bool IsChirp(ChirpTrack track) => track.Count >= Math.Max(FewestPeaks, LeastShare * track.Frames)
        && RateHzS(track) is >= SlowestHzS and <= FastestHzS && track.Slope * track.Frames * binHz >= NarrowestHz
        && track.Scatter < WorstScatterBins;

    private void Follow(List<double> bins)
    {
        tracks.RemoveAll(track => frame - track.LastFrame > Math.Min(GapPerPeak * track.Count, LongestGapS / frameS));
        HashSet<double> claimed = [];
        foreach (ChirpTrack track in bins.Count > 0 ? tracks : [])
        {
            // One peak gives no slope, so the second may lie wherever the fastest chirp would reach.
            double gap = frame - track.LastFrame, reach = track.Count > 1 ? 0 : gap * FastestHzS * frameS / binHz / 2;
            double expected = track.BinAt(frame) + reach, nearest = bins.MinBy(bin => Math.Abs(bin - expected));
            if (Math.Abs(nearest - expected) < GateBins + (track.Count > 1 ? gap / track.Frames : reach))
            {
                track.Add(frame, nearest);
                claimed.UnionWith(track.Count > GapPerPeak ? [nearest] : []);
                best = track.Count > (best?.Count ?? 0) && IsChirp(track) ? track : best;
            }
        }

        tracks.AddRange(bins.Except(claimed).Select(bin => new ChirpTrack(frame, bin)));
        frame++;
    }
}
