using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>Tells o from x by the curves of a model.</summary>
internal static class Labelling
{
    /// <summary>Within this distance an echo may be either mode's.</summary>
    public const double AmbiguousKm = 18;

    /// <summary>The x wave is the more absorbed, so a lone echo that could be either is taken for o.</summary>
    private const double ExtraordinaryPrice = 0.9;

    /// <summary>Every echo, those without a mode given the one whose curve is nearer.</summary>
    public static Observations Nearest(IReadOnlyList<Echo> echoes, Sky sky, GeomagneticField field)
    {
        if (echoes.All(echo => echo.Mode is not null))
        {
            return new(echoes, field);
        }

        ModelCurves curves = new(echoes.Select(echo => echo.FrequencyMhz), sky, field);
        WaveMode Likelier(Echo echo) => WaveModes.Both.MinBy(mode => Unlikeliness(echo, mode, curves.DistanceKm(echo, mode)));
        return new(echoes.Select(echo => echo with { Mode = Known(echo) ?? Likelier(echo) }), field);
    }

    /// <summary>With o and x exchanged wherever their echoes lie close together.</summary>
    public static Observations Crossed(Observations data)
    {
        static bool IsClosePair(IEnumerable<Echo> column) => column.Count() == 2
            && column.Max(echo => echo.VirtualHeightKm) - column.Min(echo => echo.VirtualHeightKm) < AmbiguousKm;
        static IEnumerable<Echo> Cross(IEnumerable<Echo> column) =>
            IsClosePair(column) ? column.Select(echo => echo with { Mode = echo.Mode?.Other() }) : column;
        return new(data.Echoes.GroupBy(echo => echo.FrequencyMhz).SelectMany(Cross), data.Field);
    }

    /// <summary>An unlabelled E-region echo is taken for o: the x wave is absorbed whenever that region is dense.</summary>
    public static WaveMode? Known(Echo echo) =>
        echo.Mode ?? (echo.VirtualHeightKm < FirstHop.FRegionKm ? WaveMode.Ordinary : null);

    /// <summary>Concave, so that one good match is not given up for two poor ones.</summary>
    public static double Unlikeliness(Echo echo, WaveMode mode, double distanceKm) =>
        Math.Log(2 + distanceKm) + (echo.Mode is null && mode == WaveMode.Extraordinary ? ExtraordinaryPrice : 0);
}
