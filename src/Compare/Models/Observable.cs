using IonoHil.Compare.Inference;
using IonoHil.Core;

namespace IonoHil.Compare.Models;

/// <summary>The two things measured of an echo. Arrays of both are indexed by this.</summary>
internal static class Observable
{
    public const int Height = 0;
    public const int Amplitude = 1;
    public const int Count = 2;

    /// <summary>
    /// In km and dB. No real sky follows a model more closely than the least noise. Misfit and fading are the correlated part.
    /// One value in a hundred is taken to be stray, anywhere within 200 km or 30 dB.
    /// </summary>
    public static Channel[] Channels { get; } = [new(0.7, 1, 18), new(0.15, 3, 14)];

    /// <summary>Heights that are rounded to a step keep its error of step/√12, however smooth a run of them looks.</summary>
    public static Channel[] ChannelsOf(Echo[] echoes)
    {
        double[] heightsKm = [.. echoes.Select(echo => echo.VirtualHeightKm).OfType<double>().Order()];
        double[] gapsKm = [.. heightsKm.Zip(heightsKm.Skip(1), (low, high) => high - low)];
        double stepKm = gapsKm.Contains(0) ? gapsKm.Where(gapKm => gapKm > 0).DefaultIfEmpty().Min() : 0;
        Channel height = Channels[Height];
        return [height with { LeastNoise = Math.Max(height.LeastNoise, stepKm / Math.Sqrt(12)) }, Channels[Amplitude]];
    }

    /// <summary>Noise so wide that a fit's first errors are not written off as outliers.</summary>
    public static Assumptions Tolerant { get; } =
        new(new Noise(White: 2.5, Ratio: 0, Reach: 0.3, SteepSlope: 100) { RoughFactor = 1.8 }, new Noise(1.5, 0.6, 0.3, 300));
}
