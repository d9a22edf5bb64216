using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Station.Settings;

namespace IonoHil.Station.Sounder;

/// <summary>Turns a station file into the sweep that it is allowed to make.</summary>
internal static class TransmitPlan
{
    public static SweepRequest Of(StationFile station)
    {
        Sweep sweep = station.Sweep ?? throw station.Missing("the table [sweep]");
        TransmitterTable transmitter = station.Transmitter;
        SweepRequest request = new(sweep, transmitter.Enabled) { Level = transmitter.Level };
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
            : request with { Muted = muted };
    }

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
}
