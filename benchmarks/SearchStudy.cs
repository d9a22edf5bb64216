using IonoHil.Core;
using IonoHil.Driver.Search;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Benchmarks;

internal sealed class SearchStudy : IBenchmarkCommand
{
    public string Name => "search";

    public string Description =>
        "'speed'; 'noise MINUTES SEED' without a chirp; or 'COUNT SEED': I/Q files with a chirp 10 dB under the noise.";

    public Task RunAsync(string[] args)
    {
        if (args is ["speed"])
        {
            Speed(2.4e6);
            Speed(25e6);
        }
        else if (args is ["noise", var minutes, var seed])
        {
            Noise(192e3, double.Parse(minutes, null), int.Parse(seed, null));
            Noise(2.4e6, double.Parse(minutes, null) / 20, int.Parse(seed, null));
        }
        else
        {
            Array.ForEach([192e3, 768e3, 2.4e6], rateHz => Files(rateHz, int.Parse(args[0], null), int.Parse(args[1], null)));
        }

        return Task.CompletedTask;
    }

    private static void Speed(double rateHz)
    {
        float[][] samples = [[.. new IqScene(rateHz, 100e3, 1).Blocks(1e7 / rateHz).SelectMany(block => block)]];
        ChirpSearch search = new(rateHz, 1);
        var (bestMs, medianMs) = Timing.Of(() => search.Add(samples, samples[0].Length / 2), 9);
        Console.WriteLine(
            $"{rateHz / 1e6} MS/s: median {samples[0].Length / 2e3 / medianMs:F0} MS/s, best {samples[0].Length / 2e3 / bestMs:F0}");
    }

    private static void Noise(double rateHz, double minutes, int seed)
    {
        const int Parts = 12;
        int found = Enumerable.Range(seed, Parts).AsParallel().Count(own =>
        {
            ChirpSearch search = new(rateHz, 1);
            foreach (float[] block in new IqScene(rateHz, 100e3, own)
            {
                GroundDb = null,
                EchoDb =
                null
            }.Blocks(60 * minutes / Parts))
            {
                search.Add([block], block.Length / 2);
            }

            return search.Best is not null;
        });
        Console.WriteLine($"{minutes} minutes at {rateHz / 1e6} MS/s: {found} chirps found");
    }

    private static void Files(double rateHz, int count, int firstSeed)
    {
        StationFile station = StationFile.Parse(
            "field = { strength_nt = 0, dip_deg = 90, declination_deg = 0 }\nreceiver.antenna_azimuths_deg = [0]",
            "station.toml");
        double[] worstKm = [.. Enumerable.Range(firstSeed, count).AsParallel().Select(seed =>
        {
            double[] ratesHzS = rateHz > 1e6 ? [125e3, 500e3, 250e3] : [50e3, 100e3, 125e3];
            IqScene scene = new(rateHz, ratesHzS[seed % 3], seed) { ClockPpm = seed % 2 == 0 ? 20 : -20, EchoDb = -10 };
            string path = scene.WriteWav(Path.Combine(Path.GetTempPath(), $"SDRSharp_{Guid.NewGuid():N}_5000000Hz_IQ.wav"));
            try
            {
                Sounding sounding = StationProcessing.Process(new RecordingSource(path, station).Read(), station);
                return sounding is { Doubts.Flaws: SoundingFlaws.None, Echoes.Count: > 2 }
                    ? sounding.Echoes.Max(echo => Math.Abs(echo.VirtualHeightKm!.Value - IqScene.MirrorKm))
                    : double.NaN;
            }
            catch (InputException)
            {
                return double.NaN;
            }
            finally
            {
                File.Delete(path);
            }
        })];
        Console.WriteLine(
            $"{rateHz / 1e6} MS/s: heights from {worstKm.Count(double.IsFinite)} of {count}; every echo within 1 km in "
            + $"{worstKm.Count(km => km < 1)}; the worst {worstKm.Max():F2} km");
    }
}
