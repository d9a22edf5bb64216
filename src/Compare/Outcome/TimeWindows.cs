using IonoHil.Compare.Models.Moving;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Outcome;

/// <summary>Cuts a series of any length into overlapping windows, holding no more than one at a time.</summary>
internal static class TimeWindows
{
    /// <summary>
    /// A real wave keeps its phase for two or three periods, so a window holds just enough soundings for a fit, but is never
    /// shorter or longer than these.
    /// </summary>
    private const int UsualSoundings = 16;
    private const double ShortestS = 3600, LongestS = 4 * 3600;

    /// <summary>
    /// A series up to this many windows long is fitted as one. Each next window begins this share of one later.
    /// </summary>
    private const double Slack = 1.35, HopShare = 0.67;

    /// <summary>A gap of this share of a window ends a series.</summary>
    private const double GapShare = 0.5;

    public static TimeSpan Length(double cadenceS) =>
        TimeSpan.FromSeconds(Math.Clamp(UsualSoundings * cadenceS, ShortestS, LongestS));

    /// <param name="frames">In order of time.</param>
    public static IEnumerable<Frame[]> Of(IEnumerable<Frame> frames)
    {
        List<Frame> held = [];
        foreach (Frame frame in frames.Where(frame => held.Count == 0 || frame.Time > held[^1].Time))
        {
            TimeSpan length = held.Count < 2 ? Length(LongestS)
                : Length(Robust.Median(held.Zip(held.Skip(1), (one, next) => (next.Time - one.Time).TotalSeconds)));
            if (held.Count > 0 && frame.Time - held[^1].Time > GapShare * length)
            {
                yield return [.. held];
                held.Clear();
            }
            else if (held.Count > 0 && held[0].Time is var first && frame.Time - first > (1 + HopShare) * length)
            {
                yield return [.. held.TakeWhile(one => one.Time - first <= length)];
                held.RemoveAll(one => one.Time - first < HopShare * length);
            }

            held.Add(frame);
        }

        TimeSpan last = held.Count < 2 ? default : Length((held[^1].Time - held[0].Time).TotalSeconds / (held.Count - 1));
        if (held.Count > 1 && held[^1].Time - held[0].Time > Slack * last)
        {
            yield return [.. held.TakeWhile(one => one.Time - held[0].Time <= last)];
            yield return [.. held.SkipWhile(one => held[^1].Time - one.Time > last)];
        }
        else if (held.Count > 0)
        {
            yield return [.. held];
        }
    }
}
