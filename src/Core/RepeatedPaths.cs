namespace IonoHil.Core;

/// <summary>An echo as far as its path can be told from it.</summary>
/// <param name="HeightKm">Its virtual height.</param>
/// <param name="ExtentKm">How far to either side of that its power reaches.</param>
/// <param name="LevelDb">In any logarithmic unit; NaN where it was not measured.</param>
/// <param name="Mode">Null where the instrument cannot tell.</param>
internal readonly record struct RangedEcho(double HeightKm, double ExtentKm, double LevelDb, WaveMode? Mode);

/// <summary>The one rule for echoes that were reflected more than once.</summary>
internal static class RepeatedPaths
{
    private const int MostHops = 6;

    /// <summary>
    /// A receiver's own delay counts once in every hop, and a tilt shortens the later ones by a share of the height.
    /// </summary>
    private const double DelayKm = 2, TiltShare = 0.01;

    /// <summary>Where the modes are not separated, a first hop may be hidden under the other mode's, this far off.</summary>
    private const double HiddenKm = 6;

    /// <summary>
    /// The ground mostly keeps the mode, so an echo of the other mode must be this much stronger to be the source.
    /// </summary>
    private const double CrossModeDb = 10;

    /// <summary>Sporadic E lies between the first two, and the F trace above the third.</summary>
    public const double LowestSporadicKm = 85, HighestSporadicKm = 150, LowestFKm = 180;

    public static bool IsLaterHop(in RangedEcho echo, in RangedEcho first) => Closeness(echo, first) > 0;

    /// <summary>1 for an echo at a multiple of the height of one that is no weaker, falling to 0 at the tolerance.</summary>
    public static double Closeness(in RangedEcho echo, in RangedEcho first)
    {
        double hops = Math.Round(echo.HeightKm / first.HeightKm);
        if (hops is not (>= 2 and <= MostHops) || first.LevelDb < echo.LevelDb + (first.Mode == echo.Mode ? 0 : CrossModeDb))
        {
            return 0;
        }

        double reachKm =
            ReachKm(first) + (echo.ExtentKm / hops) + (first is { Mode: null, HeightKm: > HighestSporadicKm } ? HiddenKm : 0);
        return Math.Max(1 - (Math.Abs((echo.HeightKm / hops) - first.HeightKm) / reachKm), 0);
    }

    /// <summary>
    /// The height of the sporadic E that would make an echo an F echo's companion: as F + Es, which makes a hop to each, and
    /// as 2F − Es, which turns on the layer's top.
    /// </summary>
    public static (double AddedKm, double TakenKm) SheetsKm(double echoKm, double upperKm) =>
        (echoKm - upperKm, (2 * upperKm) - echoKm);

    /// <summary>Such a companion is the weaker. The layer reflects both modes at one height, so its echo may be of either.</summary>
    public static bool IsMixedPath(in RangedEcho echo, in RangedEcho upper, in RangedEcho lower) =>
        lower.HeightKm < HighestSporadicKm && upper.HeightKm > LowestFKm && upper.Mode == echo.Mode
        && !(upper.LevelDb < echo.LevelDb) && SheetsKm(echo.HeightKm, upper.HeightKm) is var (addedKm, takenKm)
        && Math.Min(Math.Abs(addedKm - lower.HeightKm), Math.Abs(takenKm - lower.HeightKm))
            < ReachKm(upper) + ReachKm(lower) + (echo.ExtentKm / 2);

    private static double ReachKm(in RangedEcho echo) => DelayKm + (TiltShare * echo.HeightKm) + echo.ExtentKm;
}
