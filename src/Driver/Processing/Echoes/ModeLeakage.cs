using System.Numerics;
using IonoHil.Core;

namespace IonoHil.Driver.Processing.Echoes;

/// <summary>
/// How much of each mode shows in the other, as it does with unequal channels or a wrong field. A leak keeps its phase
/// against its source from one frequency to the next, whereas a true echo of the other mode at the same height turns.
/// </summary>
internal sealed class ModeLeakage
{
    private const double ReachMhz = 0.5;
    private const double StrongSnr = 100;
    private const int FewestEchoes = 5;

    // -45 dB: no real pair of antennas does better.
    private const double Least = 0.0056;

    private readonly Detection[] strong;

    public ModeLeakage(IEnumerable<Detection> detections)
    {
        strong = [.. detections.Where(echo => echo.IsMeasured && echo.Snr > StrongSnr && echo.Power > echo.OtherPower / 4)];
        Typical = strong.Length == 0 ? 0 : Dsp.Median(strong.Select(echo => Of(echo.Track, echo.FrequencyMhz)));
    }

    /// <summary>The median leak, as a ratio of amplitudes.</summary>
    public double Typical { get; }

    /// <summary>Drops what is only the other mode's leak, and marks echoes that a leak may shift by half a decibel.</summary>
    public IEnumerable<Detection> Sift(IEnumerable<Detection> detections) =>
        from echo in detections
        let leak = Of(1 - echo.Track, echo.FrequencyMhz)
        let ratio = Math.Sqrt(echo.OtherPower / echo.Power)
        where Math.Max(Least, leak) * ratio < 0.5 || ratio < 1
        select echo.With(EchoCautions.Blended, leak * ratio > 0.06);

    /// <summary>
    /// The share to give an echo's ellipse by. Where a true echo of the other mode overlaps it, the antennas see their sum,
    /// so the share is that of the nearest echoes of its trace that stand alone; null if there are none.
    /// </summary>
    public static Func<Detection, Complex?> CleanShares(IReadOnlyCollection<Detection> echoes)
    {
        ILookup<int, Detection> columns = echoes.ToLookup(echo => echo.Column);
        HashSet<Detection> alone = [.. echoes.Where(echo =>
            !columns[echo.Column].Any(other => other.Track != echo.Track && Overlap(echo, other) > 0.03))];
        return echo => alone.Contains(echo) ? echo.CrossShare
            : alone.Where(near => near.Track == echo.Track && Math.Abs(near.FrequencyMhz - echo.FrequencyMhz) < ReachMhz)
                .OrderBy(near => Math.Abs(near.FrequencyMhz - echo.FrequencyMhz)).Take(FewestEchoes)
                .Select(near => near.CrossShare).ToList() is { Count: > 0 } shares ? Dsp.Median(shares)
            : null;
    }

    // The correlation of two Gaussian peaks, times their ratio of amplitudes.
    private static double Overlap(Detection echo, Detection other)
    {
        double widthKm = double.Hypot(echo.ResolutionKm, Math.Max(echo.SpreadKm, other.SpreadKm));
        double widths = (echo.HeightKm - other.HeightKm) / widthKm;
        return Math.Sqrt(other.Power / echo.Power) * Math.Exp(-widths * widths / 8);
    }

    /// <summary>Unequal ripple in the channels changes the leak within the reach, so it is also taken close by.</summary>
    private double Of(int track, double frequencyMhz)
    {
        Complex[] shares = [.. strong
            .Where(echo => echo.Track == track && Math.Abs(echo.FrequencyMhz - frequencyMhz) <= ReachMhz)
            .OrderBy(echo => Math.Abs(echo.FrequencyMhz - frequencyMhz))
            .Select(echo => echo.CrossShare)];
        if (shares.Length < FewestEchoes)
        {
            return 0;
        }

        // Two true traces also keep their phase just where they cross, but a leak is there all along.
        double throughout = shares.Select(share => share.Magnitude).Order().ElementAt(shares.Length / 4);
        return Math.Max(Steady(shares, 1.5), Math.Min(Steady(shares[..3], 2), 4 * throughout));
    }

    /// <summary>The size of the median share if it is so many times their scatter, and otherwise 0.</summary>
    private static double Steady(Complex[] shares, double leastRatio)
    {
        Complex usual = Dsp.Median(shares);
        double scatter = Dsp.Median(shares.Select(share => (share - usual).Magnitude));
        return usual.Magnitude > leastRatio * scatter ? usual.Magnitude : 0;
    }
}
