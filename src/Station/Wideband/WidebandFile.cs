using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Formats.Recordings;
using static System.FormattableString;

namespace IonoHil.Station.Wideband;

/// <summary>Dechirps a SigMF recording of radio-frequency samples as it reads them, so the file may be of any size.</summary>
internal static class WidebandFile
{
    private const double NarrowestMhz = 0.1, SurelyWideMhz = 0.2, EarliestYear = 1971, LatestYear = 2200;

    /// <summary>A beat recording may name a frequency too, but its band would hold next to none of the sweep.</summary>
    public static bool IsWideband(SigMfMeta meta, Sweep? sweep) =>
        meta.Info.Format.SampleRateHz > RecordingFile.HighestRateHz
        || (meta.CentreHz is not null && !meta.IsOurs && sweep is not null && InBand(meta, sweep) is var (lowMhz, highMhz)
            && highMhz - lowMhz >= Math.Max(NarrowestMhz - 1e-9, Math.Min(SurelyWideMhz, (sweep.StopMhz - sweep.StartMhz) / 2)));

    /// <param name="meta">The recording's metadata.</param>
    /// <param name="sweep">The chirp. What lies outside the recording's band or time is left out.</param>
    /// <param name="schedule">When it passes. Without one, it starts at the first sample.</param>
    /// <param name="progress">Gets the share that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Recording Dechirp(
        SigMfMeta meta, Sweep sweep, ChirpSchedule? schedule, Action<double>? progress, CancellationToken cancellation)
    {
        if (meta.Discontinuity is { } discontinuity)
        {
            throw new InputException(meta.Path, "captures", discontinuity);
        }

        using WidebandReader reader = new(meta);
        var (plan, firstS) = Plan(meta, sweep, schedule, reader.Length / meta.Info.Format.SampleRateHz);
        reader.Origin = (long)Math.Round(firstS * plan.SampleRateHz);
        long frames = Math.Min(plan.Frames, (reader.Length - reader.Origin) / plan.Decimation);
        float[] samples = RecordingFile.Allocate(meta.DataPath, frames, plan.Format);
        Stretch[] Decimated(IEnumerable<Stretch> stretches) =>
        [
            .. from part in stretches
               let start = Math.Clamp((reader.Place(part.Start) - reader.Origin) / plan.Decimation, 0, frames)
               let end = Math.Clamp((reader.Place(part.End) - reader.Origin + plan.Decimation - 1) / plan.Decimation, 0, frames)
               where end > start
               select new Stretch(start, end - start),
        ];

        List<Stretch> gaps = [.. Decimated(meta.Info.Gaps)];
        using DechirpPipeline pipeline = new(plan);
        pipeline.Start(reader);
        int width = plan.Format.ValuesPerFrame, block = (int)Math.Ceiling(plan.Format.SampleRateHz / 10);
        for (long done = 0; done < frames;)
        {
            BeatBlock read =
                pipeline.Read(samples.AsSpan((int)done * width, (int)Math.Min(block, frames - done) * width), cancellation);
            gaps.AddRange(read.LostFrames > 0 ? [new(done, Math.Min(read.LostFrames, frames - done))] : []);
            done += read != default ? read.Frames + read.LostFrames : throw new IOException($"{meta.DataPath}: it ended early.");
            progress?.Invoke((double)done / frames);
        }

        pipeline.Dispose();
        if (Array.FindIndex(samples, value => !float.IsFinite(value)) is >= 0 and var bad)
        {
            long near = reader.Origin + ((long)bad / width * plan.Decimation);
            throw new InputException(meta.DataPath, Invariant($"after sample {near}"), "not a finite number.");
        }

        string[] cut = plan.Sweep.DurationS > sweep.DurationS - (1 / sweep.RateKhzS) ? [] :
            [Invariant($"The file holds the sweep only from {plan.Sweep.StartMhz:0.###} to {plan.Sweep.StopMhz:0.###} MHz.")];
        RecordingInfo info = meta.Info with
        {
            Format = plan.Format,
            Sweep = plan.Sweep,
            Start = meta.Info.Start is { Utc.Year: < 9999 } start ? start with { Utc = start.Utc.AddSeconds(firstS) } : null,
            Gaps = gaps,
            Muted = Decimated(meta.Info.Muted),
            Warnings = [.. meta.Info.Warnings, .. cut, .. pipeline.Warnings],
        };
        return new(info, samples) { Truncation = RecordingFile.Truncation(reader.Stored, meta.Frames ?? 0, meta.Info.Format) };
    }

    private static (double LowMhz, double HighMhz) InBand(SigMfMeta meta, Sweep sweep)
    {
        double centreMhz = (meta.CentreHz ?? 0) / 1e6, halfMhz = meta.Info.Format.SampleRateHz / 2e6;
        return (
            Math.Max(sweep.StartMhz, centreMhz - (meta.Encoding.IsComplex ? halfMhz : 0)),
            Math.Min(sweep.StopMhz, centreMhz + halfMhz));
    }

    /// <summary>The part of the sweep that the file holds, and the time in the file of its first sample.</summary>
    private static (DechirpPlan Plan, double FirstS) Plan(SigMfMeta meta, Sweep sweep, ChirpSchedule? schedule, double lengthS)
    {
        double rateHz = meta.Info.Format.SampleRateHz;
        double centreHz = meta.CentreHz ?? (meta.Encoding.IsComplex
            ? throw new InputException(meta.Path, "captures", "core:frequency is missing, and a wideband recording needs it.")
            : 0);
        var (lowMhz, highMhz) = InBand(meta, sweep);
        if (highMhz - lowMhz < NarrowestMhz - 1e-9)
        {
            throw new InputException(meta.Path, null, Invariant(
                $"{rateHz / 1e6:0.###} MS/s at {centreHz / 1e6:0.###} MHz does not hold the sweep in the station file."));
        }

        Sweep part = new(lowMhz, highMhz, sweep.RateKhzS);
        double beginS = schedule is null
            ? (lowMhz - sweep.StartMhz) * 1e3 / sweep.RateKhzS
            : ScheduledS(meta, part, schedule with { OffsetMhz = schedule.OffsetMhz ?? sweep.StartMhz }, lengthS);
        if (beginS < 0)
        {
            (part, beginS) = (part with { StartMhz = part.FrequencyMhzAt(-beginS) }, 0);
        }

        if (beginS >= lengthS || part.StopMhz <= part.StartMhz)
        {
            throw new InputException(
                meta.Path, null, Invariant($"the chirp is not in the band during the {lengthS:0.###} s recorded."));
        }

        double firstS = Math.Ceiling((beginS * rateHz) - 1e-3) / rateHz;
        return (new(part, rateHz, centreHz, meta.Info.Format.Channels) { FirstS = firstS - beginS }, firstS);
    }

    /// <summary>
    /// When the chirp starts, from the first sample: the one then in progress or the next, whichever is held more of.
    /// </summary>
    private static double ScheduledS(SigMfMeta meta, Sweep sweep, ChirpSchedule schedule, double lengthS)
    {
        long firstNs = meta.Info.Start?.Utc is { } utc && utc.Year >= EarliestYear && utc.Year <= LatestYear
            ? ChirpSchedule.UnixNs(utc)
            : throw new InputException(meta.Path, "captures", "core:datetime is missing or absurd, and a timed chirp needs it.");
        double nextS = (schedule.NextStartNs(sweep, firstNs) - firstNs) / 1e9;
        return new[] { nextS, nextS - schedule.PeriodS }
            .MaxBy(beginS => Math.Round(Math.Min(lengthS, beginS + sweep.DurationS) - Math.Max(0, beginS), 3));
    }
}
