using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Station.Settings;

namespace IonoHil.Station.Sounder;

/// <summary>Turns a station file into the sweep that it is allowed to make.</summary>
internal static class TransmitPlan
{
    /// <summary>A sweep that skips stays this long beside each band, muted, to measure the hum without echoes.</summary>
    private const double PauseS = 0.5;

    public static SweepRequest Of(StationFile station)
    {
        Sweep sweep = station.Sweep ?? throw station.Missing("the table [sweep]");
        TransmitterTable transmitter = station.Transmitter;
        SweepRequest request = new(sweep, transmitter.Enabled)
        {
            Level = transmitter.Level,
            OffsetHz = station.Generator?.OffsetHz ?? 0,
        };
        if (!transmitter.Enabled)
        {
            return request;
        }

        if (transmitter.LicensedBands.Count == 0)
        {
            throw new InputException(station.Path, null, "the transmitter is enabled, but no licensed band is listed. Add "
                + $"{TransmitterTable.BandsKey} = [[low, high], ...] to [transmitter], or set enabled = false.");
        }

        IReadOnlyList<FrequencyBand> muted = Outside(transmitter.LicensedBands, sweep);
        return muted is [var only] && only == new FrequencyBand(sweep.StartMhz, sweep.StopMhz)
            ? throw new InputException(station.Path, null, $"no part of the sweep lies in {TransmitterTable.BandsKey}.")
            : request with { Muted = muted, Sweep = station.SweepsOnlyBands ? Skipping(sweep, muted, station) : sweep };
    }

    /// <summary>With its jumps; null for a station that sweeps nothing itself.</summary>
    public static Sweep? SweepOf(StationFile station) => station.SweepsOnlyBands ? Of(station).Sweep : station.Sweep;

    /// <summary>The parts of a sweep that no band covers, in order.</summary>
    public static IReadOnlyList<FrequencyBand> Outside(IEnumerable<FrequencyBand> bands, Sweep sweep)
    {
        List<FrequencyBand> outside = [];
        double coveredMhz = sweep.StartMhz;
        foreach (FrequencyBand band in bands.Append(new(sweep.StopMhz, sweep.StopMhz)).OrderBy(band => band.LowMhz))
        {
            if (band.LowMhz > coveredMhz && band.LowMhz <= sweep.StopMhz)
            {
                outside.Add(new(coveredMhz, band.LowMhz));
            }

            coveredMhz = Math.Max(coveredMhz, band.HighMhz);
        }

        return outside;
    }

    private static Sweep Skipping(Sweep sweep, IReadOnlyList<FrequencyBand> muted, StationFile station)
    {
        if (station.Sdr is not null || !(station.Generator ?? GeneratorTable.Usual).Kind.HasTwoOutputs)
        {
            throw new InputException(
                station.Path, null, $"{SweepTable.OnlyBandsKey} needs a generator that can jump, such as the "
                + "DDS-Sweeper. With this one, sweep within one band.");
        }

        double pauseMhz = PauseS * sweep.RateKhzS / 1e3;
        FrequencyBand[] wide = [.. muted.Where(band => band.HighMhz - band.LowMhz > 3 * pauseMhz)];
        return new(
            wide is [var first, ..] && first.LowMhz == sweep.StartMhz ? first.HighMhz - pauseMhz : sweep.StartMhz,
            wide is [.., var last] && last.HighMhz == sweep.StopMhz ? last.LowMhz + pauseMhz : sweep.StopMhz,
            sweep.RateKhzS)
        {
            Skipped = [.. wide.Where(band => band.LowMhz > sweep.StartMhz && band.HighMhz < sweep.StopMhz)
                .Select(band => (band.LowMhz + pauseMhz, band.HighMhz - pauseMhz))],
        };
    }
}
