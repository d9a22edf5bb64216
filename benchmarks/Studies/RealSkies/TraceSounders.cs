using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Rays;

namespace IonoHil.Benchmarks.Studies;

/// <summary>Picked traces as two kinds of instrument give them.</summary>
internal static class TraceSounders
{
    /// <summary>Echoes absorbed by more than this, or delayed by more, are lost.</summary>
    private const double LostDb = 45, LastGateKm = 900;

    /// <summary>Both modes every 20 kHz, with 1 km of noise, and 1 dB with 3 dB of fading.</summary>
    public static Sounding Clean(IonosphereModel sky, Random random) => new()
    {
        Echoes =
        [
            .. from one in Faded(sky, sky.IsLayered ? 0.02 : 0.05, WaveModes.Both, random)
               select new Echo(one.Echo.FrequencyMhz, one.Echo.Mode, one.LevelDb, one.Echo.VirtualHeightKm + random.Normal()),
        ],
    };

    /// <summary>
    /// The o trace alone, in steps of 5 km and of 3 or 6 dB. The level is the pulse's peak, which a cusp draws out.
    /// </summary>
    public static Sounding Digisonde(IonosphereModel sky, Random random)
    {
        double stepMhz = random.Next(2) == 0 ? 0.05
            : 0.075, quantumDb = 3 * random.Next(1, 3), bandMhz = random.Between(0.015, 0.04);
        var all = Faded(sky, stepMhz, [WaveMode.Ordinary], random);
        Echo Picked((PredictedEcho Echo, double LevelDb) one, int i)
        {
            double spreadKm =
                Math.Abs(one.Echo.VirtualHeightKm - all[Math.Max(i - 1, 0)].Echo.VirtualHeightKm) * bandMhz / stepMhz;
            double levelDb = one.LevelDb - Math.Min(10 * Math.Log10(1 + (spreadKm / 5)), 13);
            double heightKm = one.Echo.VirtualHeightKm + (1.2 * random.Normal());
            return new(
                one.Echo.FrequencyMhz, one.Echo.Mode, quantumDb * Math.Round(levelDb / quantumDb), 5 * Math.Round(heightKm / 5));
        }

        return new() { Echoes = [.. all.Select(Picked)] };
    }

    /// <summary>With a thin sporadic E layer, which hides all below its critical frequency.</summary>
    public static IonosphereModel Blanketed(IonosphereModel sky, Random random)
    {
        double heightKm = random.Between(98, 120), peakCm3 = DensityGrid.Of(sky).Peaks.Max(peak => peak.DensityCm3);
        double addedCm3 = Math.Max((Math.Pow(random.Between(0.4, 0.7), 2) * peakCm3) - sky.DensityCm3(heightKm), 0);
        return sky with { Disturbances = [.. sky.Disturbances, new(addedCm3, heightKm, random.Between(0.7, 1.5))] };
    }

    private static List<(PredictedEcho Echo, double LevelDb)> Faded(
        IonosphereModel sky, double stepMhz, IEnumerable<WaveMode> modes, Random random)
    {
        LayeredSimulator layers = new(sky);
        RaySimulator? rays = sky.IsLayered ? null : new(sky);
        double memory = Math.Exp(-stepMhz / random.Between(0.05, 0.4)), fading = random.Normal(), absorption =
            random.Between(0.6, 1.3);
        List<(PredictedEcho, double)> echoes = [];
        foreach (WaveMode mode in modes)
        {
            for (double mhz = 1.6; mhz < layers.CriticalFrequencyMhz(mode); mhz += stepMhz)
            {
                fading = (memory * fading) + (Math.Sqrt(1 - (memory * memory)) * random.Normal());
                PredictedEcho? echo = rays is null ? layers.Echo(mhz, mode)
                    : rays.MainRay(mhz, mode).Rays is [var ray, ..] ? ray.Echo : null;
                if (echo is { LosslessAmplitudeDb: { } levelDb, AbsorptionDb: < LostDb, VirtualHeightKm: < LastGateKm })
                {
                    echoes.Add((echo, levelDb - (absorption * echo.AbsorptionDb) + (3 * fading) + random.Normal()));
                }
            }
        }

        return echoes;
    }
}
