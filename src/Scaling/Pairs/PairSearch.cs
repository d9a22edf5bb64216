using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>Finds the readings of a picture that have the most evidence: single layers first, and then stacks of them.</summary>
internal sealed class PairSearch
{
    private const int FirstGuesses = 7, FurtherGuesses = 5, MostLayers = 3;

    /// <summary>So many of the best readings are given a further layer.</summary>
    private const int Extended = 3;

    /// <summary>A top this far behind the best may serve on another layer, but is not worth following down.</summary>
    private const double HopelessEvidence = 60;

    private readonly Daylight daylight;
    private readonly PairScorer scorer;
    private readonly bool labelsSwapped;
    private readonly PairFitter fitter;
    private readonly Settings settings;
    private readonly Stacker stacker;
    private readonly List<LayerPair> tops, layers;

    private PairSearch(Picture picture, Daylight daylight, bool labelsSwapped)
    {
        (this.daylight, this.labelsSwapped, scorer) = (daylight, labelsSwapped, new(picture, labelsSwapped));
        (fitter, settings) = (new(scorer), new(picture, daylight, scorer));
        stacker = new(picture, daylight, scorer, settings, labelsSwapped);
        tops = fitter.Tops(settings.Alone, labelsSwapped ? 2 : FirstGuesses);
        double best = tops.Select(top => top.Evidence).DefaultIfEmpty().Max();
        layers = [.. tops.Select(top => top.Evidence > best - HopelessEvidence ? fitter.Grown(top, settings.Alone) : top)];
    }

    private double BestSingle =>
        layers.Select(layer => new Reading([layer], labelsSwapped, daylight).Evidence).DefaultIfEmpty().Max();

    /// <summary>With swapped labels, one mode of the best layer would find nothing near its top.</summary>
    private bool HasPairedTop => layers.MaxBy(layer => layer.Evidence) is { } best && WaveModes.Both.All(mode =>
        best.Claims.Count(claim =>
            claim.Wave.Mode == mode && claim.Peak.Mode == mode && claim.Wave.PlasmaMhz > 0.9 * best.Shape.CriticalMhz) >= 4);

    /// <summary>The readings that beat clutter alone, the best first.</summary>
    public static List<Reading> Run(Picture picture, Daylight daylight)
    {
        PairSearch search = new(picture, daylight, labelsSwapped: false);
        if (!search.HasPairedTop && WaveModes.Both.All(mode => picture.Peaks.Any(peak => peak.Mode == mode))
            && new PairSearch(picture, daylight, labelsSwapped: true) is var swapped && swapped.BestSingle > search.BestSingle)
        {
            search = swapped;
        }

        return [.. search.Stacks().Where(reading => reading.Evidence > 0).OrderByDescending(reading => reading.Evidence)];
    }

    private List<Reading> Stacks()
    {
        if (layers.Count == 0)
        {
            return [];
        }

        // A weak layer is lost among the guesses that a strong one's peaks vote for, so it gets a vote without them.
        Setting rest =
            settings.Alone with { Taken = settings.TakenBy([layers.MaxBy(layer => layer.Evidence)!], withNeighbours: true) };
        List<LayerPair> further = fitter.Tops(rest, FurtherGuesses);
        tops.AddRange(further.Select(top => scorer.Score(top.Shape, top.HeightsKm, settings.Alone)));
        layers.AddRange(further.Select(top => top.Evidence > 0 ? fitter.Grown(top, rest) : top));
        List<Reading> all =
            [.. layers.Select(
            layer => new Reading([scorer.Score(layer.Shape, layer.HeightsKm, settings.Alone)], labelsSwapped, daylight))];
        List<Reading> newest = all;
        for (int count = 2; count <= MostLayers; count++)
        {
            double toBeat = all.Max(reading => reading.Evidence) / 2;
            newest = [.. Leading(
                newest.Where(reading => reading.Evidence >= Math.Min(toBeat, 2 * toBeat)), count == 2 ? Extended : 1)
                .SelectMany(
                    reading => layers.Where(layer => stacker.Adds(layer, reading))
                        .Select(layer => stacker.Stacked([.. reading.Layers, layer])))];
            all = [.. all, .. newest];
        }

        all.AddRange([.. Leading(all, Extended).Select(stacker.Twin).OfType<Reading>()]);
        all.AddRange([.. Leading(all, Extended + 1).SelectMany(reading => stacker.WithTip(reading, tops))]);
        Reading[] topped = [.. stacker.Topped(all.MaxBy(reading => reading.Evidence)!)];
        all.AddRange([.. topped, .. Leading(topped, 1).Select(stacker.Twin).OfType<Reading>()]);

        // A layer may have been fitted better under another than alone.
        all.AddRange(
            [.. all.Where(reading => reading.Layers is [.., var under, _] && under.Shape.EndMhz == under.Shape.CriticalMhz)
            .Select(reading => new Reading(reading.Layers[..^1], labelsSwapped, daylight))]);
        return all;
    }

    /// <summary>The best readings that differ in their critical frequency.</summary>
    private static IEnumerable<Reading> Leading(IEnumerable<Reading> readings, int count) =>
        readings.OrderByDescending(reading => reading.Evidence)
        .DistinctBy(reading => Math.Round(Math.Log(reading.CriticalMhz) / Bins.Width / 2)).Take(count);
}
