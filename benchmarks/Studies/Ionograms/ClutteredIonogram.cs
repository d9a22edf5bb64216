using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks.Studies;

/// <summary>
/// A whole ionogram with the faults that real files have, drawn from a seed. The traces come from the simulator, which shares no
/// profile or integral with the scaler.
/// </summary>
internal sealed class ClutteredIonogram
{
    /// <summary>The broadcast bands, in MHz.</summary>
    private static readonly (double From, double To)[] Bands =
        [(1, 1.62), (3.9, 4), (5.9, 6.2), (7.2, 7.45), (9.4, 9.9), (11.6, 12.1), (13.57, 13.87), (15.1, 15.8)];

    private readonly Random random;
    private readonly Canvas canvas;
    private readonly List<string> faults = [];

    private ClutteredIonogram(Sounder sounder, double stopMhz, Random random) =>
        (this.random, canvas) = (random, new(sounder, random.Between(1, 1.8), stopMhz, random.Between(700, 1100), random));

    /// <summary>The sounding, and what was put into it beside the sky's own traces.</summary>
    /// <param name="sky">Null for clutter alone.</param>
    /// <param name="sounder">The instrument.</param>
    /// <param name="random">Draws the rest.</param>
    /// <param name="isLayered">Leaves out spread F and oblique echoes, which a flat, smooth sky cannot give.</param>
    public static (Sounding Sounding, IReadOnlyList<string> Faults) Draw(
        IonosphereModel? sky, Sounder sounder, Random random, bool isLayered = false)
    {
        double topMhz = sky is null ? 6 : new LayeredSimulator(sky).CriticalFrequencyMhz(WaveMode.Extraordinary);
        ClutteredIonogram picture = new(sounder, topMhz + random.Between(1, 8), random);
        picture.AddInterference();
        picture.AddInstrument();
        if (sky is not null)
        {
            picture.AddSky(sky, isLayered);
        }

        return (new() { Ionograms = picture.canvas.Develop(thresholdsFollowNoise: random.NextDouble() < 0.6) }, picture.faults);
    }

    private bool Has(string fault, double chance)
    {
        bool has = random.NextDouble() < chance;
        faults.AddRange(has ? [fault] : []);
        return has;
    }

    private void AddInterference()
    {
        double carrierShare = random.Between(0.01, 0.07), bandsDb = Has("noisy bands", 0.6) ? random.Between(6, 20) : 0;
        for (int column = 0; column < canvas.Noise.Length; column++)
        {
            double mhz = canvas.FrequenciesMhz[column], raisedDb = 1.2 * random.Normal();
            raisedDb += Bands.Any(band => mhz >= band.From && mhz <= band.To) ? bandsDb * random.Between(0.3, 1) : 0;
            raisedDb += random.NextDouble() < carrierShare ? random.Between(8, 35) : 0;
            canvas.Noise[column] = double.Exp10(raisedDb / 10);
        }
    }

    private void AddInstrument()
    {
        void Line(double heightKm, double levelDb, double spreadKm = 0)
        {
            for (int column = 0; column < canvas.Noise.Length; column++)
            {
                canvas.Draw(column, null, heightKm, levelDb + (0.5 * random.Normal()), spreadKm);
            }
        }

        if (Has("ground wave", 0.6))
        {
            Line(0, random.Between(30, 55), random.Between(3, 12));
        }

        if (Has("spur", 0.25))
        {
            Line(random.Between(170, 650), random.Between(10, 25));
        }

        if (Has("hum", 0.15))
        {
            double spacingKm = random.Between(60, 160), levelDb = random.Between(10, 22);
            for (int harmonic = 1; harmonic <= 6; harmonic++)
            {
                Line(harmonic * spacingKm, levelDb - (1.5 * harmonic));
            }
        }
    }

    private void AddSky(IonosphereModel sky, bool isLayered)
    {
        LayeredSimulator simulator = new(sky);
        double[] columnsMhz = canvas.FrequenciesMhz;
        double foF2Mhz = simulator.CriticalFrequencyMhz(WaveMode.Ordinary), absorption = random.Between(0.3, 1.2);
        PredictedEcho?[][] echoes =
            [.. WaveModes.Both.Select(mode => columnsMhz.Select(mhz => simulator.Echo(mhz, mode)).ToArray())];
        double Level(PredictedEcho echo) => (echo.LosslessAmplitudeDb ?? 0) - (absorption * echo.AbsorptionDb);
        double gainDb = random.Between(28, 45) - echoes[0].OfType<PredictedEcho>().Max(Level);
        double groundLossDb = random.Between(6, 18), antennaPhase = random.Between(0, Math.Tau);
        var (sheetMhz, sheetKm) = Has("sporadic E", 0.35) ? (random.Between(2, 9), random.Between(95, 130)) : (0, 0);
        double blanketedMhz = Math.Min(random.Between(0.4, 0.9) * sheetMhz, 0.6 * foF2Mhz), sheetDb = random.Between(18, 38);
        double spreadKm = !isLayered && Has("spread F", 0.15) ? random.Between(20, 70) : 0;
        double obliqueRatio = !isLayered && Has("oblique", 0.15) ? random.Between(1.12, 1.4) : 0;
        for (int column = 0; column < columnsMhz.Length; column++)
        {
            double mhz = columnsMhz[column], antennaDb = 3 * Math.Sin(antennaPhase + (4 * Math.Log(mhz)));
            double Faded(double levelDb) => levelDb + antennaDb + (3 * random.Normal());
            for (int hop = 1; hop <= 3 && mhz < sheetMhz && mhz > 1.6; hop++)
            {
                canvas.Draw(column, null, hop * sheetKm,
                    Faded(sheetDb - ((hop - 1) * (groundLossDb + 3)) - (12 * Math.Pow(mhz / sheetMhz, 4))));
            }

            foreach (PredictedEcho echo in echoes.Select(mode => mode[column]).OfType<PredictedEcho>()
                .Where(echo => mhz > blanketedMhz || echo.ReflectionHeightKm < sheetKm))
            {
                // A steep trace is smeared by the pulse's own bandwidth, some 15 kHz.
                double smearKm = Math.Abs(echo.VirtualHeightKm - simulator.Echo(mhz - 0.005, echo.Mode)?.VirtualHeightKm ?? 0);
                double levelDb = gainDb + Level(echo), heightKm = echo.VirtualHeightKm;
                canvas.Draw(column, echo.Mode, heightKm + (0.7 * random.Normal()), Faded(levelDb), smearKm);
                for (int hop = 2; hop <= 3; hop++)
                {
                    canvas.Draw(column, echo.Mode, hop * heightKm,
                        Faded(levelDb - ((hop - 1) * (groundLossDb + (absorption * echo.AbsorptionDb)))), hop * (smearKm + 1));
                }

                if (heightKm > 180 && mhz < sheetMhz)
                {
                    canvas.Draw(column, echo.Mode, heightKm + sheetKm, Faded(levelDb - groundLossDb - 8), smearKm);
                    canvas.Draw(column, echo.Mode, (2 * heightKm) - sheetKm, Faded(levelDb - 18), smearKm);
                }

                for (int scatterer = 0; scatterer < 6 && spreadKm > 0 && heightKm > 180; scatterer++)
                {
                    double behindKm = -spreadKm * Math.Log(1 - random.NextDouble()) / 2;
                    canvas.Draw(column, echo.Mode, heightKm + behindKm, Faded(levelDb - 5 - (8 * behindKm / spreadKm)), smearKm);
                }

                if (obliqueRatio > 0 && heightKm > 180 && mhz > 0.55 * foF2Mhz && mhz < 0.95 * foF2Mhz)
                {
                    canvas.Draw(column, echo.Mode, obliqueRatio * heightKm, Faded(levelDb - 12), smearKm + 2);
                }
            }
        }
    }
}
