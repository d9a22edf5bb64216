using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Processing;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Settings;
using IonoHil.Station.Wideband;

namespace IonoHil.Station.Sounder;

/// <summary>Reads any recording as beat, with what the station file and the user add to it.</summary>
internal sealed record RecordingSource(string Path, StationFile Station)
{
    /// <summary>When the sweep starts, from the first sample; negative if that is before it.</summary>
    public double? StartS { get; init; }

    /// <summary>The tuning of a wideband file, in place of its own.</summary>
    public double? CentreHz { get; init; }

    /// <param name="progress">Gets the share of each pass over a wideband file that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Recording Read(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        SampleFile file = RecordingFile.Open(Path);
        double? centreHz = CentreHz ?? (file is { IsWav: true, CentreHz: null } ? Station.Sdr?.Radio.CentreHz : null);
        file = centreHz is { } given ? file.TunedTo(given) : file;
        Sweep? sweep = file.Info.Sweep ?? Station.Sweep;
        return WidebandFile.IsWideband(file, sweep)
            ? new ChirpTiming(file, Station, new(file, progress, cancellation)).Dechirp(StartS)
            : ReadBeat(file, sweep ?? throw Station.Missing("the table [sweep]"), cancellation);
    }

    /// <summary>Throws if a stereo WAV file, in which no echo was found, holds a chirp when read as I and Q.</summary>
    public void RefuseUntunedChirp(CancellationToken cancellation)
    {
        if (RecordingFile.Open(Path) is { IsWav: true, CentreHz: null, Info.Format.Channels: 2 } file && CentreHz is null
            && new WidebandFile(file.TunedTo(0), null, cancellation).Search() is not null)
        {
            throw new InputException(
                Path, null, "this is I/Q with a chirp in it, and not beat. Neither the file nor its name gives "
                + "the tuning, so give --centre-mhz.");
        }
    }

    private Recording ReadBeat(SampleFile file, Sweep sweep, CancellationToken cancellation)
    {
        RecordingInfo info = file.Info;
        if (info.Sweep is null)
        {
            // Another program recorded it, so the station file is all that says how the generator swept.
            SweepRequest request = Station.Transmitter is { Enabled: true, LicensedBands.Count: > 0 }
                ? TransmitPlan.Of(Station)
                : new(sweep, false);
            info = info with
            {
                Sweep = sweep = request.Sweep,
                OffsetHz = Station.Generator?.OffsetHz ?? 0,
                Muted = [.. info.Muted, .. FrequencyBand.Frames(request.Muted, sweep, info.Format)],
                HoldsCarrier = Station.Generator is { Kind.HasTwoOutputs: false },
            };
        }

        RecordingBuilder builder = new(info, file.Frames, sweep);
        SampleReader.Copy(file, block =>
        {
            cancellation.ThrowIfCancellationRequested();
            builder.Append(block);
        });
        Recording recording = builder.Finish() with { Truncation = file.Truncation };
        return StartS is not { } startS ? recording
            : startS < recording.DurationS && startS > -sweep.DurationS
                ? (recording with { Info = recording.Info with { AlignmentS = 0, StartIsGiven = true } })
                    .From((int)Math.Round(startS * recording.Info.Format.SampleRateHz))
            : throw new InputException(Path, null, "with this --start-s, none of the sweep lies in the recording.");
    }
}
