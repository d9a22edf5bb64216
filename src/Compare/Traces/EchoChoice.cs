using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>Tells the overhead echo of each mode from the other candidates at its frequency, by the curves of a model.</summary>
internal sealed class EchoChoice
{
    /// <summary>How near to a curve an echo of a track must lie. Choosing no echo costs as much as one this far off.</summary>
    private const double FarKm = 150;

    /// <summary>How near to a curve an echo must lie that is part of no track.</summary>
    private const double StrayGateKm = 12;

    /// <summary>A trace that seems to jump by more than this has been left for something else.</summary>
    private const double LongestStepKm = 90;

    /// <summary>An E-region echo that lies this far under the curve, or more, is sporadic E.</summary>
    private const double SporadicKm = 50;

    private const int FewestTrackedInRun = 4;

    private readonly ModelCurves curves;
    private readonly HashSet<Echo> tracked;

    /// <summary>Where the end of the F trace begins.</summary>
    private readonly double tipMhz;

    /// <summary>Where one echo can be both modes at once, so that no slot is left for a far one.</summary>
    private readonly HashSet<double> accountedMhz;

    private EchoChoice(FirstHop hop, ModelCurves curves)
    {
        bool IsBoth(Echo echo) =>
            echo.Mode is null && WaveModes.Both.All(mode => curves.DistanceKm(echo, mode) < Labelling.AmbiguousKm);

        this.curves = curves;
        tracked = new(hop.Tracks.SelectMany(track => track), ReferenceEqualityComparer.Instance);
        tipMhz = 0.8 * tracked.Select(echo => echo.FrequencyMhz).DefaultIfEmpty().Max();
        accountedMhz = [.. hop.Candidates.Where(IsBoth).Select(echo => echo.FrequencyMhz)];
    }

    /// <summary>At each frequency the one echo of each mode that the sky best accounts for, without sporadic E.</summary>
    public static Observations Observe(FirstHop hop, Sky sky, GeomagneticField field)
    {
        ModelCurves curves = new(hop.Candidates.Select(echo => echo.FrequencyMhz), sky, field);
        if (hop.IsTrace)
        {
            return new(hop.Tracks[0].Where(echo => !IsSporadic(echo, echo.Mode ?? WaveMode.Ordinary, curves)), field);
        }

        EchoChoice choice = new(hop, curves);
        ILookup<WaveMode, Echo> chosen = hop.Candidates.GroupBy(echo => echo.FrequencyMhz)
            .SelectMany(column => choice.InColumn([.. column]))
            .ToLookup(pair => pair.Mode, pair => pair.Echo);
        double reachMhz = Math.Max(3.5 * Tracking.StepMhz(hop.Candidates), 0.1);
        IEnumerable<Echo> Labelled(WaveMode mode) =>
            choice.Attached([.. chosen[mode]], reachMhz).Select(echo => echo with { Mode = mode });
        return new(WaveModes.Both.SelectMany(Labelled), field);
    }

    private static bool IsSporadic(Echo echo, WaveMode mode, ModelCurves curves) => echo.VirtualHeightKm < FirstHop.FRegionKm
        && !(curves.HeightKm(echo.FrequencyMhz, mode) < echo.VirtualHeightKm + SporadicKm);

    /// <summary>The cheapest choice of an o and an x echo among those of one frequency. Either may be left out.</summary>
    private IEnumerable<(Echo Echo, WaveMode Mode)> InColumn(Echo[] column)
    {
        (Echo? Echo, double Cost)[] BestTwo(WaveMode mode) =>
            [.. column.Append(null).Select(echo => (Echo: echo, Cost: Cost(echo, mode))).OrderBy(option => option.Cost).Take(2)];

        var extraordinary = BestTwo(WaveMode.Extraordinary);
        var (o, x) = BestTwo(WaveMode.Ordinary).SelectMany(_ => extraordinary, (o, x) => (o, x))
            .Where(pair => pair.o.Echo is null || !ReferenceEquals(pair.o.Echo, pair.x.Echo))
            .MinBy(pair => pair.o.Cost + pair.x.Cost);

        // Where a trace splits into branches, picking the one nearer the model would draw structure that is not there.
        bool HasRival(Echo echo) => column.Any(other =>
            !ReferenceEquals(other, o.Echo) && !ReferenceEquals(other, x.Echo) && IsBranch(other, echo));
        if (o.Echo is not null && !HasRival(o.Echo))
        {
            yield return (o.Echo, WaveMode.Ordinary);
        }

        if (x.Echo is not null && !HasRival(x.Echo))
        {
            yield return (x.Echo, WaveMode.Extraordinary);
        }
    }

    private bool IsBranch(Echo other, Echo echo) =>
        tracked.Contains(other)
        && (other.Mode is null || echo.Mode is null || other.Mode == echo.Mode)
        && Math.Abs(other.VirtualHeightKm - echo.VirtualHeightKm ?? 0) is > 2.5 and < 15
        && echo.VirtualHeightKm < 300;

    /// <summary>The cost of taking this echo, or none, for a mode; infinite where that is barred.</summary>
    private double Cost(Echo? echo, WaveMode mode)
    {
        if (echo is null)
        {
            return Math.Log(2 + FarKm);
        }

        bool isTracked = tracked.Contains(echo);
        double distanceKm = curves.DistanceKm(echo, mode);
        if (isTracked && echo.FrequencyMhz > tipMhz)
        {
            // The end of the F trace must stay in the fit even when the model misses it altogether, or nothing pulls it there.
            distanceKm = Math.Min(distanceKm, FarKm / 3);
        }

        double gateKm = isTracked && !accountedMhz.Contains(echo.FrequencyMhz)
            ? FarKm
            : StrayGateKm + (0.15 * Math.Max(echo.VirtualHeightKm - 300 ?? 0, 0));

        // An unlabelled echo that hugs one curve is a split peak of that mode, not a far miss of the other.
        WaveMode? known = Labelling.Known(echo);
        double otherKm = known is null ? curves.DistanceKm(echo, mode.Other()) : FarKm;
        gateKm = Math.Min(gateKm, 6 + (3 * otherKm));

        bool isBarred = known == mode.Other() || IsSporadic(echo, mode, curves) || distanceKm >= gateKm;
        return isBarred ? double.PositiveInfinity : Labelling.Unlikeliness(echo, mode, distanceKm) + (isTracked ? 0 : 1);
    }

    /// <summary>The runs of one mode's echoes that hold part of a track. A stray counts only if it carries a trace on.</summary>
    private IEnumerable<Echo> Attached(Echo[] chosen, double reachMhz)
    {
        bool IsApart(Echo before, Echo echo) => echo.FrequencyMhz - before.FrequencyMhz > reachMhz
            || Math.Abs(echo.VirtualHeightKm - before.VirtualHeightKm ?? 0) > LongestStepKm;
        bool HoldsTrack(Echo[] run) => run.Count(tracked.Contains) >= FewestTrackedInRun;
        return Tracking.Runs(chosen, IsApart).Where(HoldsTrack).SelectMany(run => run);
    }
}
