using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing.Cleaning;

namespace IonoHil.Driver.Processing;

/// <summary>Gathers a recording in memory. A long one is decimated as it comes, to a rate that still holds every echo.</summary>
internal sealed class RecordingBuilder
{
    /// <summary>Up to 32 MB are kept as they are.</summary>
    private const int MostWholeValues = 1 << 23;

    private const double StopBandDb = 90, LeastRateHz = 2000;

    private readonly int factor, width;
    private readonly float[] taps, samples;
    private readonly List<float>[] pending;
    private readonly List<Stretch> clipped = [];
    private long taken;
    private int kept;

    /// <param name="info">Of the frames as they come.</param>
    /// <param name="frames">At most so many will.</param>
    /// <param name="sweep">Sets the band that is needed.</param>
    public RecordingBuilder(RecordingInfo info, long frames, Sweep sweep)
    {
        (Info, width) = (info, info.Format.ValuesPerFrame);
        double neededHz =
            Math.Max(LeastRateHz, ((EchoGrid.HighestKm * sweep.BeatHzPerKm) + info.OffsetHz) / SweepProcessor.UsableBand);
        factor = frames * width <= MostWholeValues ? 1 : Math.Max(1, (int)(info.Format.SampleRateHz / neededHz));
        taps = factor == 1 ? [1] : Dsp.LowPass(0.5 / factor, (1 - (2 * SweepProcessor.UsableBand)) / factor, StopBandDb);
        samples = (frames / factor * width) + width <= Recording.MaxValues
            ? new float[(frames + factor - 1) / factor * width]
            : throw new InputException(
                $"The recording has more than the limit of {Recording.MaxValues} samples in all channels.");
        pending = [.. Enumerable.Range(0, width).Select(_ => new List<float>(new float[taps.Length / 2]))];
    }

    public RecordingInfo Info { get; set; }

    /// <summary>It stays valid as more is added.</summary>
    public Recording SoFar => new(
        factor == 1 ? Info : Info with
        {
            Format = Info.Format with { SampleRateHz = Info.Format.SampleRateHz / factor },
            Gaps = Decimated(Info.Gaps),
            Muted = Decimated(Info.Muted),
            Clipped = Decimated(clipped),
        },
        samples.AsMemory(0, kept * width));

    public void Append(ReadOnlySpan<float> values)
    {
        if (factor == 1)
        {
            values.CopyTo(samples.AsSpan(kept * width));
            kept += values.Length / width;
            return;
        }

        clipped.AddRange(Decimated(Clipping.Find(values, width).Select(run => run with { Start = run.Start + taken }))
            .Distinct().Select(run => new Stretch(run.Start * factor, run.Count * factor)));
        taken += values.Length / width;
        Filter(values);
    }

    public Recording Finish()
    {
        if (factor > 1)
        {
            Filter(new float[taps.Length / 2 * width]);
        }

        return SoFar;
    }

    private Stretch[] Decimated(IEnumerable<Stretch> parts) =>
        [.. parts.Select(part => Stretch.Between(part.Start / factor, (part.End + factor - 1) / factor))];

    private void Filter(ReadOnlySpan<float> values)
    {
        int held = pending[0].Count, frames = values.Length / width;
        int steps = held + frames < taps.Length ? 0 : ((held + frames - taps.Length) / factor) + 1;
        for (int part = 0; part < width; part++)
        {
            CollectionsMarshal.SetCount(pending[part], held + frames);
            Span<float> series = CollectionsMarshal.AsSpan(pending[part]);
            for (int frame = 0; frame < frames; frame++)
            {
                series[held + frame] = values[(frame * width) + part];
            }

            for (int step = 0; step < steps; step++)
            {
                samples[((kept + step) * width) + part] =
                    TensorPrimitives.Dot<float>(series.Slice(step * factor, taps.Length), taps);
            }

            pending[part].RemoveRange(0, steps * factor);
        }

        kept += steps;
    }
}
