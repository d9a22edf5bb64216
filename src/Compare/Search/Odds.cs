using IonoHil.Compare.Models;
using MathNet.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>What counts as a disturbance, and how likely one is.</summary>
internal static class Odds
{
    /// <summary>A disturbance is at least this share of the local density. Real quiet profiles have bumps up to it.</summary>
    public const double LeastFittedShare = 0.05;

    /// <summary>A sky is disturbed from this probability, the level of the intervals. A size needs as much weight.</summary>
    public const double SureChance = 0.95;

    /// <summary>Against "quiet", this much of the least share counts already, so that no fine line parts the verdicts.</summary>
    public const double QuietRatio = 0.7;

    /// <summary>The least share on a background that the user holds, which is taken to have those bumps already.</summary>
    private const double LeastGivenShare = 0.015;

    /// <summary>
    /// Among several surveys none counts as surer than these. Odds beyond them mostly mean that it has missed a rival.
    /// </summary>
    private const double LeastChance = 0.02, MostChance = 0.9997;

    public static double LeastShare(Origin origin) => origin.IsGiven() ? LeastGivenShare : LeastFittedShare;

    /// <summary>The chance that a Gaussian is a disturbance. In the valley none can be told from the background.</summary>
    public static double Standing(Feature one, Origin origin) => one.IsInValley ? 0 : Strong(one, origin);

    /// <summary>The chance of a disturbance.</summary>
    public static double Disturbed(Rival rival) => Any(rival, 1, one => Standing(one, rival.Origin));

    /// <summary>The chance of what bars "quiet": a somewhat weaker one, or a Gaussian of the full share in the valley.</summary>
    public static double Unquiet(Rival rival) =>
        Any(rival, QuietRatio, one => Strong(one, rival.Origin, one.IsInValley ? 1 : QuietRatio));

    /// <summary>The part of that which lies in the valley or under the first F echo.</summary>
    public static double Hidden(Rival rival) =>
        rival.Features.Where(one => one.IsInValley).Select(one => Strong(one, rival.Origin)).DefaultIfEmpty().Max();

    public static double Chance(Rival[] rivals, Func<Rival, double> of) => rivals.Sum(rival => rival.Weight * of(rival));

    /// <summary>The chance at the geometric mean of the surveys' odds (Genest and Zidek 1986, the logarithmic pool).</summary>
    public static double Pooled(Rival[][] surveys, Func<Rival, double> of) => surveys is [var only] ? Chance(only, of)
        : SpecialFunctions.Logistic(
            surveys.Average(rivals => SpecialFunctions.Logit(Math.Clamp(Chance(rivals, of), LeastChance, MostChance))));

    /// <summary>The chance that a Gaussian passes this multiple of the least share, wherever it lies.</summary>
    private static double Strong(Feature one, Origin origin, double ratio = 1) => one.Strength.Beyond(ratio * LeastShare(origin));

    /// <summary>The chance that a crest passes this multiple of the least share, or that a Gaussian counts.</summary>
    private static double Any(Rival rival, double ratio, Func<Feature, double> counts) => 1 - rival.Features.Aggregate(
        rival.Crests.Select(crest => crest.Below(ratio * LeastFittedShare)).Append(1).Min(),
        (calm, feature) => calm * (1 - counts(feature)));
}
