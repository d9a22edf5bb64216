using IonoHil.Compare.Models;
using MathNet.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>What counts as a disturbance, and how likely one is.</summary>
internal static class Odds
{
    /// <summary>A disturbance is at least this share of the local density. Real quiet profiles have bumps up to it.</summary>
    public const double LeastFittedShare = 0.05;

    /// <summary>Against "quiet", this much of the least share counts already, so that no fine line parts the verdicts.</summary>
    public const double QuietRatio = 0.7;

    /// <summary>The least share on a background that the user holds, which is taken to have those bumps already.</summary>
    private const double LeastGivenShare = 0.015;

    /// <summary>
    /// Among several surveys none counts as surer than these. Odds beyond them mostly mean that it has missed a rival.
    /// </summary>
    private const double LeastChance = 0.02, MostChance = 0.9997;

    public static double LeastShare(Origin origin) => origin.IsGiven() ? LeastGivenShare : LeastFittedShare;

    /// <summary>The chance that a Gaussian passes this multiple of the least share, wherever it lies.</summary>
    public static double Strong(Feature one, Origin origin, double ratio = 1) => one.Strength.Beyond(ratio * LeastShare(origin));

    /// <summary>The chance that a crest or a Gaussian passes this multiple of the least share.</summary>
    public static double Chance(Rival rival, double ratio = 1) => 1 - rival.Features.Where(one => !one.IsInValley).Aggregate(
        rival.Crests.Select(crest => crest.Below(ratio * LeastFittedShare)).Append(1).Min(),
        (calm, feature) => calm * (1 - Strong(feature, rival.Origin, ratio)));

    public static double Chance(Rival[] rivals, double ratio = 1) => rivals.Sum(rival => rival.Weight * Chance(rival, ratio));

    /// <summary>The chance at the geometric mean of the surveys' odds (Genest and Zidek 1986, the logarithmic pool).</summary>
    public static double Pooled(IEnumerable<Rival[]> surveys, double ratio = 1) =>
        SpecialFunctions.Logistic(surveys.Average(rivals => LogOdds(rivals, ratio)));

    /// <summary>The pooled chance, moved by what later stages have added to the chosen survey.</summary>
    /// <param name="final">Its rivals after those.</param>
    /// <param name="surveys">The rivals of each before them, the chosen one first.</param>
    /// <param name="ratio">A multiple of the least share.</param>
    public static double Pooled(Rival[] final, Rival[][] surveys, double ratio) => surveys.Length < 2 ? Chance(final, ratio)
        : SpecialFunctions.Logistic(
            SpecialFunctions.Logit(Pooled(surveys, ratio)) + LogOdds(final, ratio) - LogOdds(surveys[0], ratio));

    private static double LogOdds(Rival[] rivals, double ratio) =>
        SpecialFunctions.Logit(Math.Clamp(Chance(rivals, ratio), LeastChance, MostChance));
}
