using System.Runtime.ExceptionServices;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;
using static System.FormattableString;

namespace IonoHil.Driver.Acquisition;

/// <summary>
/// Makes one sweep and records it. However that ends, the transmitter is switched off and the samples are kept.
/// </summary>
internal sealed class SweepRecorder(ISweepGenerator generator, IBeatReceiver receiver, TimeProvider clock)
{
    public const string OnlyListened = "The transmitter was not enabled, so this sweep only listened.";

    private const double BlockS = 0.1;
    private const double CheckEveryS = 1;

    /// <param name="request">The sweep to make.</param>
    /// <param name="sink">Gets the samples as they come.</param>
    /// <param name="progress">Gets the recording so far, which stays valid. It runs between reads, so it must not wait.</param>
    /// <param name="cancellation">Ends the sweep early.</param>
    public Recording Record(
        SweepRequest request, IRecordingSink sink, Action<Recording>? progress, CancellationToken cancellation)
    {
        RecordingBuilder? recorded = null;
        Exception? failure = null;
        QueuedSink queued = new(sink);
        string[] warnings;
        using (queued)
        {
            try
            {
                Capture(request, queued, progress, ref recorded, cancellation);
            }
            catch (Exception caught)
            {
                failure = caught;
            }

            failure = SwitchOff(request, failure);
            warnings = [.. receiver.Stop(), .. generator.Warnings];
        }

        failure ??= queued.Failure;
        if (recorded is not null)
        {
            recorded.Info = recorded.Info with { Warnings = [.. recorded.Info.Warnings.Union(warnings)] };
            try
            {
                sink.Describe(recorded.Info);
            }
            catch (IOException) when (failure is not null)
            {
                // The first failure is the one to report, and the earlier description still stands.
            }
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return recorded!.Finish();
    }

    /// <summary>Returns the failure to report, if there is one.</summary>
    private Exception? SwitchOff(SweepRequest request, Exception? failure)
    {
        try
        {
            generator.Stop();
        }
        catch (DeviceException stuck) when (request.Transmit)
        {
            string cause = failure switch
            {
                null => stuck.Message,
                OperationCanceledException => $"Interrupted. {stuck.Message}",
                _ => failure.Message,
            };
            failure = new DeviceException($"{cause} The transmitter could not be confirmed off: check it by hand.", stuck)
            {
                MayStillTransmit = true,
            };
        }
        catch (DeviceException stuck)
        {
            failure ??= stuck;
        }

        return failure;
    }

    private void Capture(
        SweepRequest request, QueuedSink sink, Action<Recording>? progress, ref RecordingBuilder? recorded,
        CancellationToken cancellation)
    {
        Sweep sweep = receiver.Prepare(generator.Prepare(request, cancellation), cancellation);
        BeatFormat format = receiver.Format;
        int width = format.ValuesPerFrame;
        double wanted = Math.Round(sweep.DurationS * format.SampleRateHz);
        if (wanted * width > Recording.MaxValues)
        {
            throw new InputException(Invariant(
                $"A sweep of {sweep.DurationS:0} s at {format.SampleRateHz:0} Hz is over 1 GiB. Lower the sample rate."));
        }

        cancellation.ThrowIfCancellationRequested();
        generator.Arm();
        long before = clock.GetTimestamp();
        generator.Start();
        receiver.Start();
        double alignmentS = clock.GetElapsedTime(before).TotalSeconds + receiver.LatencyS;
        recorded = new(receiver.Amend(Describe(request, sweep, alignmentS)), (long)wanted, sweep);
        sink.Describe(recorded.Info);

        int total = (int)wanted, block = (int)Math.Ceiling(BlockS * format.SampleRateHz), done = 0, nextCheck = 1;
        float[] buffer = new float[block * width];
        while (done < total && sink.Failure is null)
        {
            cancellation.ThrowIfCancellationRequested();
            BeatBlock read = receiver.Read(buffer.AsSpan(0, Math.Min(block, total - done) * width), cancellation);
            int lost = (int)Math.Min(read.LostFrames, total - done), frames = Math.Min(read.Frames, total - done - lost);
            if (lost > 0)
            {
                recorded.Info = recorded.Info with { Gaps = [.. recorded.Info.Gaps, new(done, lost)] };
                sink.Describe(recorded.Info);
            }

            float[] values = [.. new float[lost * width], .. buffer.AsSpan(0, frames * width)];
            sink.Append(values);
            recorded.Append(values);
            done += lost + frames;
            progress?.Invoke(recorded.SoFar);
            if (done >= nextCheck)
            {
                generator.Check(cancellation);
                nextCheck = done + (int)(CheckEveryS * format.SampleRateHz);
            }
        }
    }

    private RecordingInfo Describe(SweepRequest request, Sweep sweep, double alignmentS)
    {
        List<string> warnings = [.. generator.Warnings];
        if (!request.Transmit)
        {
            warnings.Add(OnlyListened);
        }
        else if (request.Muted.Count > 0)
        {
            warnings.Add($"The transmitter was muted at {FrequencyBand.Describe(request.Muted)}, so nothing is known there.");
        }

        ClockStatus time = StationClock.Of(clock).Status;
        warnings.AddRange(time.Warnings);
        return new(receiver.Format)
        {
            Sweep = sweep,
            Start = receiver.StartedAt ?? new(clock.GetUtcNow(), time.Source),
            TimeQuality = receiver.TimeQuality ?? time.Quality,
            LoopBack = request.LoopBack,
            AlignmentS = receiver.StartsWithSweep ? 0 : alignmentS,
            HoldsCarrier = !generator.IsSilentOutsideSweep && !receiver.StartsWithSweep,
            OffsetHz = generator.OffsetHz,
            Muted = FrequencyBand.Frames(request.Muted, sweep, receiver.Format),
            Hardware = $"{generator.Description}; {receiver.Description}",
            Warnings = warnings,
        };
    }
}
