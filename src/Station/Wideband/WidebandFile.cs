using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Search;
using IonoHil.Formats.Recordings;
using static System.FormattableString;

namespace IonoHil.Station.Wideband;

/// <summary>
/// Searches and dechirps a recording of radio-frequency samples as it reads them, so the file may be of any size.
/// </summary>
internal sealed class WidebandFile(SampleFile file, Action<double>? progress, CancellationToken cancellation)
{
    private const double SurelyWideMhz = 0.2;

    /// <summary>A chirp's line is fixed well enough after this long, and it has gone after this much silence.</summary>
    private const double EnoughS = 8, GoneS = 2;

    private const int BlockSamples = 1 << 15;

    /// <summary>A beat recording may name a frequency too, but its band would hold next to none of the sweep.</summary>
    public static bool IsWideband(SampleFile file, Sweep? sweep) =>
        file.Info.Format.SampleRateHz > RecordingFile.HighestRateHz || file switch
        {
            { IsOurs: true } or { CentreHz: null } => false,
            { IsWav: true } => true,
            _ when sweep is null || file.Info.Format.IsComplex => file.Info.Format.SampleRateHz >= DechirpPlan.NarrowestMhz * 1e6,
            _ => DechirpPlan.InBand(sweep, file.Info.Format, file.CentreHz.Value) is { } part
                && part.StopMhz - part.StartMhz >= Math.Min(SurelyWideMhz, (sweep.StopMhz - sweep.StartMhz) / 2),
        };

    /// <summary>The first chirp in the file; null if there is none.</summary>
    public HeardChirp? Search()
    {
        BeatFormat format = file.Info.Format;
        ChirpSearch search = new(format.SampleRateHz, format.Channels);
        float[][] Buffers() => [.. Enumerable.Range(0, format.Channels).Select(_ => new float[2 * BlockSamples])];
        var (buffers, zeros) = (Buffers(), Buffers());
        using WidebandSource source = new(file, 0);
        for (long next = 0; !(search.Best?.LengthS > EnoughS || search.SilenceS > GoneS)
            && source.Read(buffers, cancellation) is { Count: > 0 } read; next = read.End)
        {
            for (; next < read.Start; next += BlockSamples)
            {
                search.Add(zeros, (int)Math.Min(BlockSamples, read.Start - next));
            }

            search.Add(buffers, (int)read.Count);
            progress?.Invoke((double)read.End / file.Frames);
        }

        search.Finish();
        return search.Best;
    }

    /// <param name="part">The chirp, as far as it lies in the file's band.</param>
    /// <param name="beginS">When it passes that part's start, from the first sample.</param>
    public Recording Dechirp(Sweep part, double beginS)
    {
        var (plan, origin) = DechirpPlan.From(part, beginS, 0, file.Info.Format, file.CentreHz ?? 0);
        if (origin >= file.Frames || plan.Sweep.StopMhz <= plan.Sweep.StartMhz)
        {
            throw new InputException(
                file.Path, null, Invariant($"the chirp is not in the band during the {file.DurationS:0.###} s recorded."));
        }

        long frames = Math.Min(plan.Frames, (file.Frames - origin) / plan.Decimation);
        float[] samples = RecordingFile.Allocate(file.DataPath, frames, plan.Format);
        using WidebandSource source = new(file, origin);
        using DechirpPipeline pipeline = new(plan);
        pipeline.Start(source);
        int width = plan.Format.ValuesPerFrame, block = (int)Math.Ceiling(plan.Format.SampleRateHz / 10);
        for (long done = 0; done < frames;)
        {
            BeatBlock read =
                pipeline.Read(samples.AsSpan((int)done * width, (int)Math.Min(block, frames - done) * width), cancellation);
            done += read != default ? read.Frames + read.LostFrames : throw new IOException($"{file.DataPath}: it ended early.");
            progress?.Invoke((double)done / frames);
        }

        pipeline.Dispose();
        long Frame(long sample) => Math.Clamp((sample - origin) / plan.Decimation, 0, frames);
        Stretch[] Decimated(IEnumerable<Stretch> parts) =>
            [.. parts.Select(one => Stretch.Between(Frame(one.Start), Frame(one.End + plan.Decimation - 1)))
                .Where(one => one.Count > 0)];
        RecordingInfo info = file.Info with
        {
            Format = plan.Format,
            Sweep = plan.Sweep,
            Start = file.Info.Start is { Utc.Year: < 9999 } start
                ? start with { Utc = start.Utc.AddSeconds(origin / plan.SampleRateHz) }
                : null,
            AlignmentS = 0,
            Gaps = Decimated(file.Info.Gaps),
            Muted = Decimated(file.Info.Muted),
            Warnings = [.. file.Info.Warnings, .. pipeline.Warnings],
        };
        return new(info, samples) { Truncation = file.Truncation };
    }
}
