using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>Tells o from x, and the overhead echo from the rest, by the curves of a model.</summary>
internal static class Labelling
{
    /// <summary>No distance counts as more than this when echoes are matched to curves.</summary>
    private const double FarKm = 150;

    /// <summary>How near to a curve an echo must lie that is part of no track.</summary>
    private const double StrayGateKm = 12;

    /// <summary>A trace that seems to jump by more than this has been left for something else.</summary>
    private const double LongestStepKm = 90;

    /// <summary>Every echo, those without a mode given the one whose curve is nearer.</summary>
    public static Observations Nearest(IReadOnlyList<Echo> echoes, Sky sky, GeomagneticField field)
    {
        if (echoes.All(echo => echo.Mode is not null))
        {
            return new(echoes, field);
        }

        var curves = Curves(echoes, sky, field);
        return new(echoes.Select(echo => echo with { Mode = Known(echo) ?? WaveModes.Both.MinBy(mode => Unlikeliness(echo, mode, DistanceKm(echo, mode, curves))) }), field);
    }

    /// <summary>At each frequency the one echo of each mode that the sky best accounts for, without sporadic E.</summary>
    public static List<(Echo Echo, WaveMode Mode)> Choose(FirstHop hop, Sky sky, GeomagneticField field)
    {
        var curves = Curves(hop.Candidates, sky, field);
        bool IsSporadic(Echo echo, WaveMode mode) =>
            echo.VirtualHeightKm < FirstHop.FRegionKm && !(curves[(echo.FrequencyMhz, mode)] < echo.VirtualHeightKm + 50);

        if (hop.IsTrace)
        {
            return [.. hop.Candidates.Select(echo => (Echo: echo, Mode: echo.Mode ?? WaveMode.Ordinary)).Where(pair => !IsSporadic(pair.Echo, pair.Mode))];
        }

        HashSet<Echo> tracked = new(hop.Tracks.SelectMany(track => track), ReferenceEqualityComparer.Instance);
        double tipMhz = 0.8 * tracked.Select(echo => echo.FrequencyMhz).DefaultIfEmpty().Max();

        // Where one echo can be both modes at once, no slot is left for a far one.
        HashSet<double> accounted = [.. hop.Candidates.Where(echo => echo.Mode is null && WaveModes.Both.All(mode => DistanceKm(echo, mode, curves) < 1.5 * StrayGateKm))
            .Select(echo => echo.FrequencyMhz)];
        double Cost(Echo? echo, WaveMode mode)
        {
            if (echo is null)
            {
                return Math.Log(2 + FarKm);
            }

            // An unlabelled echo that hugs one curve is a split peak of that mode, not a far miss of the other.
            double distanceKm = DistanceKm(echo, mode, curves), otherKm = Known(echo) is null ? DistanceKm(echo, mode.Other(), curves) : FarKm;

            // The end of the F trace must stay in the fit even when the model misses it altogether, or nothing pulls it there.
            distanceKm = tracked.Contains(echo) && echo.FrequencyMhz > tipMhz ? Math.Min(distanceKm, FarKm / 3) : distanceKm;
            double gateKm = tracked.Contains(echo) && !accounted.Contains(echo.FrequencyMhz) ? FarKm : StrayGateKm + (0.15 * Math.Max(echo.VirtualHeightKm - 300 ?? 0, 0));
            bool isBarred = (Known(echo) ?? mode) != mode || IsSporadic(echo, mode) || distanceKm >= Math.Min(gateKm, 6 + (3 * otherKm));

            return isBarred ? double.PositiveInfinity : Unlikeliness(echo, mode, distanceKm) + (tracked.Contains(echo) ? 0 : 1);
        }

        List<(Echo Echo, WaveMode Mode)> chosen = [];
        foreach (IGrouping<double, Echo> column in hop.Candidates.GroupBy(echo => echo.FrequencyMhz))
        {
            (Echo? Echo, double Cost)[] Best(WaveMode mode) =>
                [.. column.Append(null).Select(echo => (Echo: echo, Cost: Cost(echo, mode))).OrderBy(option => option.Cost).Take(2)];

            var extraordinary = Best(WaveMode.Extraordinary);
            var (o, x) = Best(WaveMode.Ordinary).SelectMany(_ => extraordinary, (o, x) => (o, x))
                .Where(pair => pair.o.Echo is null || !ReferenceEquals(pair.o.Echo, pair.x.Echo)).MinBy(pair => pair.o.Cost + pair.x.Cost);
            chosen.AddRange(new[] { (o.Echo, Mode: WaveMode.Ordinary), (x.Echo, Mode: WaveMode.Extraordinary) }
                .Where(pair => pair.Echo is not null && !HasRival(pair.Echo)).Select(pair => (pair.Echo!, pair.Mode)));

            // Where a trace splits into branches, picking the one nearer the model would draw structure that is not there.
            bool HasRival(Echo echo) => column.Any(other => tracked.Contains(other) && (other.Mode ?? echo.Mode) == (echo.Mode ?? other.Mode)
                && !ReferenceEquals(other, o.Echo) && !ReferenceEquals(other, x.Echo)
                && Math.Abs(other.VirtualHeightKm - echo.VirtualHeightKm ?? 0) is > 2.5 and < 15 && echo.VirtualHeightKm < 300);
        }

        double reachMhz = Math.Max(3.5 * Tracking.StepMhz(hop.Candidates), 0.1);
        return [.. WaveModes.Both.SelectMany(mode => Attached([.. chosen.Where(pair => pair.Mode == mode)], tracked, reachMhz))];
    }

    public static Observations Observe(FirstHop hop, Sky sky, GeomagneticField field) =>
        new(Choose(hop, sky, field).Select(pair => pair.Echo with { Mode = pair.Mode }), field);

    /// <summary>With o and x exchanged wherever their echoes lie close together.</summary>
    public static Observations Crossed(Observations data) => new(
        data.Echoes.GroupBy(echo => echo.FrequencyMhz).SelectMany(column =>
            column.Count() == 2 && column.Max(echo => echo.VirtualHeightKm) - column.Min(echo => echo.VirtualHeightKm) < 1.5 * StrayGateKm
                ? column.Select(echo => echo with { Mode = echo.Mode?.Other() }) : column),
        data.Field);

    /// <summary>Both modes' virtual heights at the echoes' frequencies; NaN where there is no echo.</summary>
    public static Dictionary<(double FrequencyMhz, WaveMode Mode), double> Curves(IEnumerable<Echo> echoes, Sky sky, GeomagneticField field)
    {
        Observations slots = new(
            echoes.Select(echo => echo.FrequencyMhz).Distinct().SelectMany(_ => WaveModes.Both, (frequencyMhz, mode) => new Echo(frequencyMhz, mode, null, null)),
            field);
        double[] heightsKm = new Prediction(sky, slots).Values[Observable.Height];
        return Enumerable.Range(0, slots.Count).ToDictionary(i => (slots.FrequenciesMhz[i], slots.Modes[i]), i => heightsKm[i]);
    }

    /// <summary>The runs of one mode's echoes that hold part of a track. A stray counts only where it carries a trace on.</summary>
    private static IEnumerable<(Echo, WaveMode)> Attached((Echo Echo, WaveMode Mode)[] chosen, HashSet<Echo> tracked, double reachMhz)
    {
        int run = 0;
        bool IsApart(Echo echo, Echo before) =>
            echo.FrequencyMhz - before.FrequencyMhz > reachMhz || Math.Abs(echo.VirtualHeightKm - before.VirtualHeightKm ?? 0) > LongestStepKm;
        return chosen.Select((pair, i) => (Pair: pair, Run: run += i > 0 && IsApart(pair.Echo, chosen[i - 1].Echo) ? 1 : 0))
            .GroupBy(entry => entry.Run, entry => entry.Pair).Where(pairs => pairs.Count(pair => tracked.Contains(pair.Echo)) >= 4).SelectMany(pairs => pairs);
    }

    /// <summary>An unlabelled echo of the E region is taken for o: the x wave is absorbed whenever that region is dense.</summary>
    private static WaveMode? Known(Echo echo) => echo.Mode ?? (echo.VirtualHeightKm < FirstHop.FRegionKm ? WaveMode.Ordinary : null);

    /// <summary>
    /// Concave, so that one good match is not given up for two poor ones. The x wave is the more absorbed, so a lone echo
    /// that could be either is taken for o.
    /// </summary>
    private static double Unlikeliness(Echo echo, WaveMode mode, double distanceKm) =>
        Math.Log(2 + distanceKm) + (echo.Mode is null && mode == WaveMode.Extraordinary ? 0.9 : 0);

    private static double DistanceKm(Echo echo, WaveMode mode, Dictionary<(double, WaveMode), double> curves) =>
        double.MinNumber(Math.Abs(echo.VirtualHeightKm - curves[(echo.FrequencyMhz, mode)] ?? double.NaN), 10 * FarKm);
}
