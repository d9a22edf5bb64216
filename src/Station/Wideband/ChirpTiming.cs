using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Processing.Timing;
using IonoHil.Driver.Search;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Text;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Wideband;

/// <summary>Decides what a wideband file's heights count from: GPS time, the ground wave, a stated time, or nothing.</summary>
internal sealed class ChirpTiming(SampleFile file, StationFile station, WidebandFile reader)
{
    private const int EarliestYear = 1971, LatestYear = 2200;

    /// <summary>A stated time is believed only if the chirp then arrives from these heights.</summary>
    private const double NearestKm = -20, FarthestKm = 1500;

    /// <summary>A straight first arrival from up to this stated height is as likely sporadic E as the ground wave.</summary>
    private const double HighestSheetKm = 135;

    /// <summary>A rate further than this share from the station file's is another transmitter's.</summary>
    private const double SameRateShare = 0.01;

    private const double KmPerS = Plasma.LightSpeedKmS / 2;

    private Sweep? Stated => file.Info.Sweep ?? station.Sweep;

    private ChirpSchedule? Schedule => station.Sdr?.Radio.Schedule;

    /// <param name="startS">When the user says that the sweep starts, from the first sample.</param>
    public Recording Dechirp(double? startS)
    {
        Sweep part = Part(Stated ?? new(Limits.LowestMhz, Limits.HighestMhz, 1));
        double? statedS = Stated is null ? null : StatedS(part, startS);
        if (statedS is { } exactS && Schedule is not null && station.Sdr is { Radio: { HasPulse: true, HasReference: true } })
        {
            return With(reader.Dechirp(part, exactS));
        }

        if (reader.Search() is not { } heard)
        {
            return statedS is { } assumedS && (startS is not null || !file.IsWav)
                ? With(reader.Dechirp(part, assumedS),
                    "No chirp was found in the file, so its start was assumed to be as stated.")
                : throw new InputException(file.Path, null, Invariant(
                    $"no chirp of {ChirpSearch.SlowestHzS / 1e3} to {ChirpSearch.FastestHzS / 1e3} kHz/s was found in these {file.DurationS:0.#} s."));
        }

        bool isStated = Math.Abs((heard.RateHzS / 1e3 / Stated?.RateKhzS) - 1 ?? 1) < SameRateShare;
        Sweep own = part with { RateKhzS = heard.RateHzS / 1e3 };
        Recording found = reader.Dechirp(own, heard.TimeSAt((own.StartMhz * 1e6) - CentreHz));
        double middleMhz = (CentreHz + heard.MiddleHz) / 1e6;
        double? heardKm = isStated ? KmPerS * (heard.MiddleS - statedS - part.TimeSAt(middleMhz)) : null;
        double? groundKm = new GroundWave(found, found.Info.Sweep!, station.PathKm ?? 0).Line is var (startKm, driftKmS)
            ? startKm + (driftKmS * found.Info.Sweep!.TimeSAt(middleMhz))
            : null;
        if (heardKm is > NearestKm and < FarthestKm
            && (groundKm is null || heardKm + groundKm is > RepeatedPaths.LowestSporadicKm and < HighestSheetKm))
        {
            return AsStated(reader.Dechirp(part, statedS!.Value), startS);
        }

        found = found with { Info = found.Info with { Zero = RangeZero.Sought } };
        return isStated ? With(found) : With(found, Invariant($"The chirp in the file rises by {own.RateKhzS:0.###} kHz/s."));
    }

    private double CentreHz => file.CentreHz ?? 0;

    private Recording AsStated(Recording recording, double? startS)
    {
        const string Unless = "Without a ground wave, heights are only relative unless that is right to microseconds.";
        if (Schedule is null && startS is null)
        {
            return With(recording, $"The sweep's start was assumed to be the file's first sample. {Unless}");
        }

        // A radio on GPS starts on a whole second, and a computer's clock is written to the millisecond.
        bool isRounded = startS is null && file.Info.Start?.Utc is { Millisecond: > 0 } utc
            && utc.Ticks % TimeSpan.TicksPerMillisecond == 0;
        return isRounded
            ? With(recording with { Info = recording.Info with { RangeDoubtKm = KmPerS * 1e-3 } },
                $"The file's time is given to a millisecond. {Unless}")
            : With(recording);
    }

    private Recording With(Recording recording, params string[] warnings)
    {
        Sweep held = recording.Info.Sweep!;
        string[] cut = Stated is null || held.StopMhz - held.StartMhz > Stated.StopMhz - Stated.StartMhz - 0.01 ? []
            : [Invariant($"The file holds the sweep only from {held.StartMhz:0.###} to {held.StopMhz:0.###} MHz.")];
        return recording with { Info = recording.Info with { Warnings = [.. recording.Info.Warnings, .. cut, .. warnings] } };
    }

    private Sweep Part(Sweep sweep)
    {
        BeatFormat format = file.Info.Format;
        return file.Discontinuity is { } cause ? throw new InputException(file.Path, "captures", cause)
            : file is { CentreHz: null, IsWav: true, Info.Format.Channels: 2 }
                ? throw new InputException(
                    file.Path, null, "neither this I/Q file nor its name gives the tuning. Give --centre-mhz.")
            : file.CentreHz is null && format.IsComplex
                ? throw new InputException(
                    file.Path, "captures", "core:frequency is missing, and a wideband recording needs it or --centre-mhz.")
            : DechirpPlan.InBand(sweep, format, CentreHz)
                ?? throw new InputException(file.Path, null, format.SampleRateHz < DechirpPlan.NarrowestMhz * 1e6
                ? Invariant(
                    $"it holds {format.SampleRateHz / 1e3:0.##} kHz around {CentreHz / 1e6:0.###} MHz, and an ionogram needs 100 kHz of the chirp.")
                : Invariant(
                    $"{format.SampleRateHz / 1e6:0.###} MS/s at {CentreHz / 1e6:0.###} MHz does not hold the sweep in the station file."));
    }

    /// <summary>
    /// When the part is said to start, from the first sample; null if nothing says. Of a timed chirp it is the one then in
    /// progress or the next, whichever is held more of.
    /// </summary>
    private double? StatedS(Sweep part, double? startS)
    {
        if (startS is not null || Schedule is not { } schedule || file.IsWav)
        {
            return (startS ?? (file.IsWav ? null : 0)) + Stated!.TimeSAt(part.StartMhz);
        }

        if (file.Info.Start?.Utc is not { Year: >= EarliestYear and <= LatestYear } utc)
        {
            return null;
        }

        long firstNs = ChirpSchedule.UnixNs(utc);
        double nextS =
            ((schedule with { OffsetMhz = schedule.OffsetMhz ?? Stated!.StartMhz }).NextStartNs(part, firstNs) - firstNs) / 1e9;
        return new[] { nextS, nextS - schedule.PeriodS }
            .MaxBy(beginS => Math.Round(Math.Min(file.DurationS, beginS + part.DurationS) - Math.Max(0, beginS), 3));
    }
}
