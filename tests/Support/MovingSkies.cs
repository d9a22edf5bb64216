using IonoHil.Benchmarks.Studies;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Medium;

namespace IonoHil.Tests;

/// <summary>Soundings of the paper's layers under something that moves, with 1 km of noise.</summary>
internal static class MovingSkies
{
    public static DateTimeOffset Start { get; } = new(2027, 3, 1, 12, 0, 0, TimeSpan.Zero);

    public static GeomagneticField Field { get; } = new(46_500, 55, 0) { FallsWithHeight = true };

    public static TravellingWave Wave { get; } = new(0.05, 20, 250, 140, 230, 0, 220, 100);

    public static IonosphereModel With(params IMediumPart[] parts) =>
        IonosphereModel.Paper with { Field = Field, Disturbances = [], Travelling = parts };

    /// <summary>Heights, Doppler shifts and directions every 0.15 MHz.</summary>
    public static Sounding[] Sound(IonosphereModel sky, int count, double cadenceS)
    {
        RetracingEchoes rays = new(sky, 1e-4, 0.1);
        Random random = new(1);
        IEnumerable<Echo> Echoes(double timeS) =>
            from mode in WaveModes.Both
            from step in Enumerable.Range(0, 25)
            let mhz = (mode == WaveMode.Ordinary ? 3.3 : 4) + (0.15 * step)
            from ray in rays.At(mhz, mode, timeS).Take(1)
            let launch = ray.Shot.Launch
            select new Echo(mhz, mode, null, ray.VirtualHeightKm + random.Normal())
            {
                DopplerHz = (float)(ray.DopplerHz + (0.05 * random.Normal())),
                Arrival =
                    new((float)double.RadiansToDegrees(Math.Asin(launch.Length)),
                        (float)(launch.AzimuthDeg + (10 * random.Normal()))),
            };
        return [.. Enumerable.Range(0, count)
            .Select(i => new Sounding { Time = Start.AddSeconds(i * cadenceS), Echoes = [.. Echoes(i * cadenceS)] })];
    }

    /// <summary>With no Doppler shift or direction, and only the echoes that are wanted.</summary>
    public static Sounding[] Heights(this Sounding[] soundings, Func<Echo, bool> isWanted) => Array.ConvertAll(
        soundings, one =>
            one with { Echoes = [.. one.Echoes.Where(isWanted).Select(echo => echo with { DopplerHz = null, Arrival = null })] });

    public static Frame ToFrame(this Sounding sounding) => Frame.Of(sounding, Scaler.Scale(sounding, Field), Field);
}
