using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Core.Recordings;
using static System.FormattableString;

namespace IonoHil.Driver.Processing.Timing;

/// <summary>Finds the sweep's start in a recording, from where the direct wave comes on and goes off.</summary>
internal sealed class SweepStart
{
    /// <summary>The wave counts from this many times the noise, and as on above this share of its usual amplitude.</summary>
    private const double LeastOverNoise = 10, OnShare = 0.05;

    /// <summary>It must be on and off as the sweep would have it for this share of the time.</summary>
    private const double Agreement = 0.85;

    /// <summary>An edge is this many times stronger on one side. A fade or a null of the beat is not so steep.</summary>
    private const double Contrast = 5;

    /// <summary>One edge further off than this may be the transmitter failing, and moves nothing.</summary>
    private const double FarthestLoneS = 5;

    /// <summary>Edges are looked for this far from the best fit, and the best of them is this good.</summary>
    private const double ReachS = 0.5, FinestS = 0.02;

    private const double NoticeableKhz = 10;

    private readonly DirectWave wave;
    private readonly int steps, window;
    private readonly (int From, int To)[] runs;
    private readonly double level;

    private SweepStart(Recording recording, Sweep sweep, DirectWave wave)
    {
        (this.wave, steps, window) = (wave, Steps(recording.DurationS, wave), Steps(DirectWave.WindowS, wave));
        bool[] isOn = [.. Enumerable.Repeat(true, Steps(sweep.DurationS, wave))];
        int Place(long frame) => Math.Clamp(Steps(frame / recording.Info.Format.SampleRateHz, wave), 0, isOn.Length);
        foreach (Stretch muted in recording.Info.Muted)
        {
            isOn.AsSpan(Place(muted.Start)..Place(muted.End)).Clear();
        }

        runs = [.. Dsp.Runs(isOn)];
        double onShare = Math.Min(1, runs.Sum(run => run.To - run.From) / (double)Math.Max(1, steps));
        level = Robust.Quantile(Enumerable.Range(0, steps).Select(k => wave[k]), 1 - (onShare / 4));
    }

    private bool IsHeard => level > LeastOverNoise * wave.Noise;

    /// <summary>Whether there is a direct wave at all.</summary>
    public static bool Hears(Recording recording, Sweep sweep, DirectWave wave) => new SweepStart(recording, sweep, wave).IsHeard;

    /// <summary>Whether a direct wave, in a recording that starts with the sweep, ends for good well before it should.</summary>
    public static bool EndsEarly(Recording recording, Sweep sweep, DirectWave wave)
    {
        SweepStart start = new(recording, sweep, wave);
        int[] due = [.. start.runs.SelectMany(run => Enumerable.Range(run.From, run.To - run.From)).Where(k => k < start.steps)];
        int last = Array.FindLastIndex(due, k => Around(k, 4 * start.window).All(start.IsOn));
        return start.IsHeard && last >= 0 && due.Length - last > (1 - Agreement) * due.Length
            && start.Edge(due[last] + (4 * start.window), -1) is not null;
    }

    /// <summary>The recording from the sweep's start on, with the least bound on that start that is known.</summary>
    public static Recording Align(Recording recording, Sweep sweep, DirectWave wave)
    {
        RecordingInfo info = recording.Info;
        if (new SweepStart(recording, sweep, wave).Find(recording, sweep) is not var (startS, withinS)
            || (withinS >= info.AlignmentS && Math.Abs(startS) < withinS + info.AlignmentS))
        {
            return recording;
        }

        string[] said = Math.Abs(startS) * sweep.RateKhzS < NoticeableKhz ? []
            : [Invariant(
                $"By the direct wave the receiver started {Math.Abs(startS):0.00} s {(startS > 0 ? "before" : "after")} ")
                + "the sweep. That is allowed for."];
        return (recording with { Info = info with { AlignmentS = withinS, Warnings = [.. info.Warnings, .. said] } })
            .From((int)Math.Round(startS * info.Format.SampleRateHz));
    }

    private static int Steps(double timeS, DirectWave wave) => (int)Math.Round(timeS / wave.StepS);

    private bool IsOn(int step) => wave[step] > Math.Max(OnShare * level, 3 * wave.Noise);

    private static IEnumerable<int> Around(int step, int reach) => Enumerable.Range(step - reach, (2 * reach) + 1);

    private (double StartS, double WithinS)? Find(Recording recording, Sweep sweep)
    {
        if (!IsHeard || runs.Length == 0 || BestShift() is not { } shift)
        {
            return null;
        }

        (double StartS, double WithinS, int Sign)[] edges =
        [
            .. from run in runs
               where run.To - run.From > 3 * window
               from end in new[] { (Step: run.From, Sign: 1), (Step: run.To, Sign: -1) }
               where end.Sign > 0 || run != runs[^1] || !recording.Info.HoldsCarrier
               let edge = Edge(end.Step + shift, end.Sign)
               where edge is { } found && found.TimeS > found.WithinS && found.TimeS < recording.DurationS - found.WithinS
               select (edge.Value.TimeS - (end.Step * wave.StepS), edge.Value.WithinS, end.Sign),
        ];
        if (edges.Length == 0)
        {
            // On from the first frame to the last, it can hide only as much as the recording is short.
            double slackS = sweep.DurationS - recording.DurationS;
            bool fills = runs is [{ From: 0 }] && Edge(0, 1) is { } first && first.TimeS <= first.WithinS
                && Edge(steps, -1) is { } last && last.TimeS >= recording.DurationS - last.WithinS;
            return fills && !recording.Info.HoldsCarrier && slackS is > -ReachS and < FarthestLoneS
                ? (0, Math.Abs(slackS) + FinestS)
                : null;
        }

        var best = edges.MinBy(edge => edge.WithinS);
        double startS = Dsp.Median(edges.Where(edge => edge.WithinS < 2 * best.WithinS).Select(edge => edge.StartS));
        bool isLoneAndDoubtful = edges.Length == 1 && (Math.Abs(startS) > Math.Max(FarthestLoneS, recording.Info.AlignmentS ?? 0)
            || (best.Sign < 0 && recording.Info.AlignmentS == 0));
        return isLoneAndDoubtful ? null : (startS, best.WithinS + Math.Abs(best.StartS - startS));
    }

    /// <summary>The shift at which the sweep's on and off fit the wave's best; null if they do not fit.</summary>
    private int? BestShift()
    {
        int[] before = new int[steps + 1];
        for (int k = 0; k < steps; k++)
        {
            before[k + 1] = before[k] + (IsOn(k) ? 1 : 0);
        }

        (int On, int Due) Count(int shift)
        {
            (int on, int due) = (0, 0);
            foreach (var run in runs)
            {
                var (from, to) = (Math.Clamp(run.From + shift, 0, steps), Math.Clamp(run.To + shift, 0, steps));
                (on, due) = (on + before[to] - before[from], due + to - from);
            }

            return (on, due);
        }

        int best = Enumerable.Range(-runs[^1].To, steps + runs[^1].To)
            .MaxBy(shift => Count(shift) is var (on, due) ? ((2 * on) - due, -Math.Abs(shift)) : default);
        return Count(best).On > Agreement * Math.Max(Count(best).Due, before[steps] - (2 * window * runs.Length)) ? best : null;
    }

    /// <summary>
    /// Where the wave passes half its amplitude, rising (1) or falling (−1), near a step; null without a sharp edge.
    /// </summary>
    private (double TimeS, double WithinS)? Edge(int near, int sign)
    {
        int half = window / 2, reach = Steps(ReachS, wave);
        double[] Side(int step, int direction, int count) =>
            [.. Enumerable.Range(half, count).Select(k => wave[step + (direction * k)])];
        int at = Around(near, reach).MaxBy(k => wave[k + (sign * half)] - (Contrast * Side(k, -sign, window).Average()));
        double[] inside = Side(at, sign, 2 * window);
        double top = inside.Max();
        if (top < Contrast * Dsp.Median(Side(at, -sign, reach)) || top < LeastOverNoise * wave.Noise)
        {
            return null;
        }

        int past = Enumerable.Range(-window, 4 * window).Select(k => at + (sign * k)).First(k => wave[k] >= top / 2);
        double share = Math.Clamp((wave[past] - (top / 2)) / (wave[past] - wave[past - sign]), 0, 1);

        // A slow beat in a real signal swells and fades, and moves the halfway point.
        double unevenness = 1 - (Side(past, sign, window).Min() / top);
        return ((past - (sign * share)) * wave.StepS, FinestS + (2 * DirectWave.WindowS * unevenness));
    }
}
