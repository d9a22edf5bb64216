using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare.Models.Moving;

/// <summary>One echo of a sequence.</summary>
/// <param name="Frame">The index of its sounding.</param>
/// <param name="TimeS">Its own time, from the middle of the window.</param>
/// <param name="Echo">As measured.</param>
/// <param name="SteepnessKmPerMhz">Of the trace around it.</param>
internal readonly record struct TimedEcho(int Frame, double TimeS, Echo Echo, double SteepnessKmPerMhz)
{
    /// <inheritdoc cref="Moving.Frame.KmPerHz"/>
    public double KmPerHz { get; init; }

    public WaveMode Mode => Echo.Mode ?? WaveMode.Ordinary;
}

/// <summary>The echoes of a window of soundings as a fit reads them: by sounding, then by mode, then by frequency.</summary>
internal sealed class Sequence
{
    /// <summary>The channels that follow those of <see cref="Observable"/>. The last two are direction sines.</summary>
    public const int Doppler = 2, East = 3, North = 4;

    /// <summary>
    /// Echoes over this share of the usual top frequency come and go with a wave's crests, and one that a model lacks cannot pull
    /// on it.
    /// </summary>
    private const double TopShare = 0.96;

    /// <summary>The floors and priors of Doppler shifts, in Hz, and of direction sines.</summary>
    private static readonly Channel[] Channels =
        [.. Observable.Channels, new(0.01, 0.1, 4), new(0.003, 0.02, 1), new(0.003, 0.02, 1)];

    public Sequence(IReadOnlyList<double> frameTimesS, TimedEcho[] echoes, bool heightsOnly)
    {
        (FrameTimesS, Echoes, Trend) = (frameTimesS, echoes, new(echoes));
        static Vec2 Sines(Arrival? from) => from is not { } known ? new(double.NaN, double.NaN)
            : known.ZenithDeg == 0 ? default : Vec2.Sines(90 - known.ZenithDeg, known.AzimuthDeg);
        double[] Further(Func<Echo, double?> of) =>
            Trend.Removed([.. echoes.Select(one => heightsOnly ? double.NaN : of(one.Echo) ?? double.NaN)]);
        double[][] values =
        [
            [.. echoes.Select(one => one.Echo.VirtualHeightKm ?? double.NaN)],
            Further(echo => echo.Cautions == EchoCautions.None ? echo.AmplitudeDb : null),
            Further(echo => echo.DopplerHz),
            Further(echo => Sines(echo.Arrival).East),
            Further(echo => Sines(echo.Arrival).North),
        ];

        // A channel that never varies, such as a beam that is always the vertical one, measures nothing.
        foreach (double[] channel in values.Skip(1).Where(channel => !(Robust.Quantile(channel.Select(Math.Abs), 0.75) > 1e-6)))
        {
            Array.Fill(channel, double.NaN);
        }

        Samples = new(
            Channels, [.. echoes.Select(one => one.Echo.FrequencyMhz)],
            [.. echoes.Select(one => (((2 * one.Frame) + (int)one.Mode) * 1000) + one.Echo.Branch)], values,
            [.. echoes.Select(one => one.SteepnessKmPerMhz)], new double[echoes.Length],
            [.. echoes.Select(one => one.Echo.Kind == EchoKind.Extra)]);
    }

    /// <summary>Noise so wide that a disturbance which is not yet fitted is not written off as outliers.</summary>
    public static Assumptions Tolerant { get; } = new(
        new Noise(White: 3, Ratio: 1, Reach: 0.8, SteepSlope: 40), new Noise(2, 1, 0.3, 300), new Noise(0.1, 0, 0.3, 100),
        new Noise(0.03, 0, 0.3, 100), new Noise(0.03, 0, 0.3, 100));

    public IReadOnlyList<double> FrameTimesS { get; }

    public TimedEcho[] Echoes { get; }

    public Samples Samples { get; }

    /// <summary>What has been taken out of every channel but the heights.</summary>
    public Trend Trend { get; }

    public int Count => Echoes.Length;

    public bool HasDirections => Samples.Measured[East] > 0;

    public bool HasMoreThanHeights => Samples.Measured.Skip(1).Any(count => count > 0);

    /// <summary>The F echoes above the trace's foot, which follows the E layer, and under its top.</summary>
    public static Sequence Of(IReadOnlyList<Frame> frames, DateTimeOffset middle, int mostEchoes)
    {
        const int Reach = 7;
        IEnumerable<TimedEcho> Kept(Frame frame, int index)
        {
            Observations data = frame.Data;
            int reach = Math.Min(Reach, Math.Max(Math.Min(index, frames.Count - 1 - index), 2));
            double usualMhz = Robust.Median(frames.Skip(index - reach).Take(index + reach + 1 - Math.Max(index - reach, 0))
                .Select(near => near.TopMhz));
            int[] upper = [.. data.Rows.Where(data.IsFRegion)];
            int[] inner = [.. upper.Where(i => !data.Samples.IsRough[i] && data.PlasmaFrequencyMhz(i) < TopShare * usualMhz)];

            // A station that sounds only a few narrow bands has neither foot nor top.
            return (2 * inner.Length > upper.Length ? inner : upper).Select(i => Timed(frame, index, i, middle));
        }

        Sequence all = new([.. frames.Select(frame => (frame.Time - middle).TotalSeconds)], [.. frames.SelectMany(Kept)], true);
        return all.Thinned(mostEchoes);
    }

    /// <summary>Every F echo, with every channel.</summary>
    public static Sequence Whole(IReadOnlyList<Frame> frames, DateTimeOffset middle) => new(
        [.. frames.Select(frame => (frame.Time - middle).TotalSeconds)],
        [.. frames.SelectMany((frame, index) =>
            frame.Data.Rows.Where(frame.Data.IsFRegion).Select(i => Timed(frame, index, i, middle)))],
        heightsOnly: false);

    /// <summary>An even selection of the heights.</summary>
    public Sequence Thinned(int most) => Count <= most
        ? this
        : new(FrameTimesS, Observations.Spaced(Echoes, most), heightsOnly: true);

    public Sequence WithEveryChannel() => new(FrameTimesS, Echoes, heightsOnly: false);

    private static TimedEcho Timed(Frame frame, int index, int row, DateTimeOffset middle)
    {
        Echo echo = frame.Data.Echoes[row];
        return new(index, ((echo.Time ?? frame.Time) - middle).TotalSeconds, echo, frame.Data.SteepnessKmPerMhz[row])
        {
            KmPerHz = frame.KmPerHz,
        };
    }
}
