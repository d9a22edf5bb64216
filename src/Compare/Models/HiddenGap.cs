using IonoHil.Compare.Inference;
using IonoHil.Core;

namespace IonoHil.Compare.Models;

/// <summary>
/// The ambiguity of every true height. By Abel's inversion, if the unseen levels under a plasma frequency f₀ rise by t, and each
/// level f above by t (2/π) arcsin(f₀/f), no o echo above f₀ changes. A fit cannot find this direction by itself: the layers'
/// assumed shapes would seem to measure the valley.
/// </summary>
internal sealed class HiddenGap
{
    /// <summary>The gap's spread where only the o trace is seen: by night, and by day without an E trace.</summary>
    private const double NightKm = 26, UnseenDayKm = 32;

    /// <summary>
    /// By day with one, the valley lies between the E layer's peak and the F trace's least virtual height. On quiet real profiles
    /// the spread is this share of that room, and no less than the third.
    /// </summary>
    private const double RoomShare = 0.15, EPeakKm = 110, LeastKm = 9;

    /// <summary>It opens behind this share of the first F echo's density.</summary>
    private const double ShieldShare = 0.8;

    /// <summary>
    /// A gap of a kilometre moves the x trace at the foot by about this many times Y, so a misfit can hide one.
    /// </summary>
    private const double MovesXKm = 0.18;

    private readonly double shieldCm3, delayKm, spreadKm;

    /// <summary>A background that the user holds has no such doubt.</summary>
    public HiddenGap(Fit fit)
    {
        if (fit.Sky.Marks is not { } marks)
        {
            return;
        }

        (shieldCm3, delayKm) = (ShieldShare * marks.FirstCm3, Instrument.DelayKm);
        double dayKm = marks.ShowsE ? double.MaxNumber(RoomShare * (marks.LeastVirtualKm - EPeakKm), LeastKm) : UnseenDayKm;
        double usualKm = double.Lerp(NightKm, dayKm, marks.Dayness);
        double gyroMhz = fit.Sky.Field.GyrofrequencyMhz;

        // What a kilometre of gap does to each x echo. It grows with Y, by which the x wave's path differs from the o wave's.
        double[] moves =
        [
            .. from i in Enumerable.Range(0, fit.Samples.Count)
               where fit.Samples.Series[i] == (int)WaveMode.Extraordinary && fit.Prediction.SourceKm(i) > 0
               let densityCm3 = fit.Profile.DensityCm3(fit.Prediction.SourceKm(i))
               where densityCm3 > shieldCm3
               select MovesXKm * Rise(densityCm3) * gyroMhz / fit.Samples.Positions[i],
        ];

        Noise noise = fit.Assumptions.Noise[Observable.Height];
        double hiddenKm = moves.Length == 0 ? double.NaN
            : double.Hypot(noise.Correlated / moves.Max(), noise.White / Math.Sqrt(moves.Sum(move => move * move)));

        // The fit's own posterior holds what the x trace measures. The shapes mislead it only by the share that they decide.
        double assumedShare = double.IsFinite(hiddenKm) ? Math.Pow(hiddenKm / double.Hypot(usualKm, hiddenKm), 2) : 1;
        (AllowedKm, spreadKm) = (usualKm * Math.Sqrt(assumedShare), usualKm * assumedShare);
    }

    /// <summary>The standard deviation of the gap that the echoes allow.</summary>
    public double AllowedKm { get; }

    /// <summary>By how many kilometres a level rises for each kilometre of gap.</summary>
    public static double Rise(double shieldCm3, double densityCm3) =>
        2 / Math.PI * Math.Asin(Math.Sqrt(Math.Min(shieldCm3 / densityCm3, 1)));

    public double Rise(double densityCm3) => Rise(shieldCm3, densityCm3);

    /// <summary>The standard deviation that this and the instrument's delay add to the height of a level.</summary>
    public double SigmaKm(double densityCm3) =>
        double.Hypot(delayKm, densityCm3 > shieldCm3 ? spreadKm * Rise(densityCm3) : 0);

    /// <summary>The same for the distance between two levels over the gap, the lower of which rises the more.</summary>
    public double StretchKm(double lowerCm3, double upperCm3) => spreadKm * Math.Abs(Rise(lowerCm3) - Rise(upperCm3));
}
