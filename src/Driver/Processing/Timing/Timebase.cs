using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing.Cleaning;

namespace IonoHil.Driver.Processing.Timing;

/// <summary>
/// Fixes a recording's two axes from the signal, as far as that shows them: the sweep's start and the zero of range.
/// </summary>
internal static class Timebase
{
    /// <summary>Under this offset a real direct wave overlaps its own image, and a sound card turns its phase.</summary>
    private const double LeastOffsetHz = 10;

    public static (Recording Recording, ProcessingSettings Settings, SoundingFlaws Flaws) Set(
        Recording recording, ProcessingSettings settings)
    {
        Sweep sweep = settings.Sweep;
        if (recording.Info.Zero != RangeZero.Known)
        {
            recording = GroundWave.Lock(recording, sweep, settings.PathKm);
            return recording.Info.Zero == RangeZero.Known
                ? (recording, settings with { MeasuredDelayUs = 0 }, SoundingFlaws.None)
                : (recording, settings, SoundingFlaws.RelativeHeights);
        }

        double directHz = recording.Info.OffsetHz + (settings.PathKm / 2 * sweep.BeatHzPerKm);
        DirectWave wave = new(recording, directHz);
        if (recording.Info is { StartIsGiven: false, Format.IsDechirped: false })
        {
            Recording aligned = SweepStart.Align(recording, sweep, wave);
            (recording, wave) = (aligned, aligned.Frames == recording.Frames ? wave : new(aligned, directHz));
        }

        if (recording.Info.OffsetHz >= LeastOffsetHz && SweepStart.Hears(recording, sweep, wave))
        {
            settings = settings with { MeasuredDelayUs = (wave.MeanBeatHz() - directHz) / sweep.RateKhzS * 1e3 };
        }

        Stretch[] silences = Silences.Find(recording, sweep);
        bool wentSilent = silences.Length > 0 || SweepStart.EndsEarly(recording, sweep, wave);
        return (
            recording with { Info = recording.Info with { Gaps = [.. recording.Info.Gaps, .. silences] } },
            settings,
            (recording.Info.AlignmentS is null ? SoundingFlaws.StartAssumed : 0) | (wentSilent ? SoundingFlaws.WentSilent : 0));
    }
}
