using IonoHil.Compare.Models;
using IonoHil.Core;

namespace IonoHil.Compare.Search;

/// <summary>The echoes of hooks, U traces and forks.</summary>
/// <param name="Echoes">Those that no layered fit explains.</param>
/// <param name="AreUpper">Most stand where the F trace turns up. No layered sky can then be sized.</param>
internal sealed record ExtraTraces(Echo[] Echoes, bool AreUpper)
{
    /// <summary>The F trace turns up above this share of its highest frequency.</summary>
    private const double UpperShare = 0.7;

    public static ExtraTraces None { get; } = new([], false);

    /// <summary>
    /// The scaler's layers are smooth, so beside a flat disturbance's cusp it can take a piece of the regular trace for an extra
    /// one. Such a piece lies on the curves of the layered fit, where no regular echo does.
    /// </summary>
    public static ExtraTraces Beside(Sky layered, FirstHop hop, GeomagneticField field)
    {
        Echo[] extra = [.. hop.Scaled.Echoes.Where(echo => echo.Kind == EchoKind.Extra)];
        if (extra.Length == 0)
        {
            return None;
        }

        Observations probes = Observations.Probes(extra.Select(echo => echo.FrequencyMhz).Distinct(), field);
        double[] curvesKm = new EchoPrediction(layered, probes).Values[Observable.Height];
        bool LiesOn(Echo echo, int i) => echo.FrequencyMhz == probes.FrequenciesMhz[i]
            && (echo.Mode ?? probes.Modes[i]) == probes.Modes[i]
            && Math.Abs(echo.VirtualHeightKm - curvesKm[i] ?? double.NaN) < FitCheck.NearKm;
        int[] vacant = [.. probes.Rows.Where(i => !hop.Echoes.Any(echo => LiesOn(echo, i)))];
        bool IsRegular(Echo echo) => vacant.Any(i => LiesOn(echo, i));
        Echo[] left =
        [
            .. extra.GroupBy(echo => echo.Branch).Where(trace => 2 * trace.Count(IsRegular) <= trace.Count())
                .SelectMany(trace => trace),
        ];
        return new(left, 2 * left.Count(echo => echo.FrequencyMhz > UpperShare * hop.Echoes[^1].FrequencyMhz) > left.Length);
    }
}
