using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>
/// Makes new readings from old ones: with a further layer, with the top fitted apart, or with its modes exchanged.
/// </summary>
internal sealed class Stacker(Picture picture, Daylight daylight, PairScorer scorer, Settings settings, bool labelsSwapped)
{
    private const int UpperGuesses = 3;

    /// <summary>Two layers whose peaks are nearer than this ratio cannot be told from one.</summary>
    private const double LeastRatio = 1.035;

    private readonly PairFitter fitter = new(scorer);

    /// <summary>Whether a layer has a peak of its own, and a few echoes that the reading lacks.</summary>
    public bool Adds(LayerPair layer, Reading reading)
    {
        const int FewestNew = 2;
        bool[] taken = settings.TakenBy(reading.Layers, withNeighbours: false);
        return reading.Layers.All(
            other => Math.Abs(Math.Log(layer.Shape.CriticalMhz / other.Shape.CriticalMhz)) > Math.Log(LeastRatio))
            && layer.Claims.Count(claim => !taken[claim.Peak.Index]) >= Math.Max(FewestNew, layer.Claims.Count / 8);
    }

    /// <summary>
    /// Each layer ends at its peak, or as a ledge where the next one's echoes begin, whichever has more evidence.
    /// </summary>
    public Reading Stacked(LayerPair[] unordered)
    {
        LayerPair[] rising = [.. unordered.OrderBy(layer => layer.Shape.CriticalMhz)];
        List<LayerPair> stack = [scorer.Score(rising[0].Shape, rising[0].HeightsKm, settings.Alone)];
        foreach (LayerPair upper in rising.Skip(1))
        {
            LayerPair lower = stack[^1];
            Setting lowerSetting = stack.Count == 1 ? settings.Alone : settings.Over(stack[..^1]);
            List<LayerPair> Joined(double atMhz)
            {
                LayerPair cut = scorer.Refit(lower.Shape with { UntilMhz = atMhz }, lower.Claims, lowerSetting);
                return [cut, On([.. stack[..^1], cut], upper)];
            }

            double[] joinsMhz = [lower.Shape.CriticalMhz, Math.Max(upper.FirstMhz, 0.85 * lower.Shape.CriticalMhz)];
            stack = [.. stack[..^1], .. joinsMhz.Where(
                (atMhz, i) => i == 0 || (atMhz < 0.98 * joinsMhz[0] && atMhz > LeastRatio * lower.Shape.FromMhz))
                .Select(Joined).MaxBy(two => two.Sum(layer => layer.Evidence))!];
        }

        return new([.. stack], labelsSwapped, daylight);
    }

    /// <summary>A reading with one more layer, from a vote among the peaks beyond its own peak alone.</summary>
    public IEnumerable<Reading> Topped(Reading reading)
    {
        List<LayerPair> below = [.. reading.Layers];
        Setting beyond = settings.Over(below) with { Prior = LayerPrior.F2, IsLowest = true, HasExtraordinary = false };
        Array.ForEach(picture.Peaks, peak => beyond.Taken[peak.Index] |= peak.FrequencyMhz < reading.CriticalMhz);
        return
            from guess in PairProposals.Best(scorer, beyond, UpperGuesses)
            where guess.Shape.CriticalMhz > LeastRatio * reading.CriticalMhz && guess.Claims.Count > 1
            select new Reading([.. below, On(below, guess)], labelsSwapped, daylight);
    }

    /// <summary>
    /// A long trace that is not quite a layer's shape draws the fit away from its short top, which is what gives foF2. So the top
    /// is also fitted by itself: as the reading has it, and as each first guess nearby had it.
    /// </summary>
    public IEnumerable<Reading> WithTip(Reading reading, List<LayerPair> tops)
    {
        const double TipShare = 0.8, LowestRatio = 0.86, HighestRatio = 1.35;
        LayerPair top = reading.Layers[^1];
        List<LayerPair> below = [.. reading.Layers[..^1]];
        double splitMhz = TipShare * top.Claims.Select(claim => claim.Wave.PlasmaMhz).DefaultIfEmpty().Max();
        if (splitMhz < top.FirstMhz / TipShare)
        {
            return [];
        }

        Setting whole = below.Count > 0 ? settings.Over(below) : settings.Alone;
        below.Add(fitter.Settled(top.Shape with { UntilMhz = splitMhz }, top with { Evidence = double.NegativeInfinity }, whole));
        Setting setting = new(
            LayerPrior.F2, settings.TakenBy(below, withNeighbours: false), IsLowest: false)
        { HasExtraordinary = Settings.HasExtraordinary(below) };
        return
            from start in tops.Where(other => other.Shape.CriticalMhz / top.Shape.CriticalMhz is > LowestRatio and < HighestRatio)
                .OrderByDescending(other => other.Evidence).Take(2).Append(top)
            where start.Shape.CriticalMhz > LeastRatio * splitMhz
            let tip = fitter.Polished(scorer.Refit(start.Shape with { FromMhz = splitMhz }, start.Claims, setting), setting)
            select new Reading([.. below, tip with { IsTip = true }], labelsSwapped, daylight);
    }

    /// <summary>
    /// The likeliest mistake is to take the x cusp for the o cusp. This is the reading in which the top one is x's.
    /// </summary>
    public Reading? Twin(Reading reading)
    {
        LayerPair top = reading.Layers[^1];
        Claim[] ordinary = [.. top.Claims.Where(claim => claim.Wave.Mode == WaveMode.Ordinary && claim.Peak.Mode is null)];
        if (ordinary.FirstOrDefault().Peak?.Column.WaveOf(WaveMode.Extraordinary) is not { } last)
        {
            return null;
        }

        double criticalMhz = last.PlasmaMhz * Math.Min(top.Shape.CriticalMhz / ordinary[0].Wave.PlasmaMhz, 1 + (3 * Bins.Width));
        List<LayerPair> below = [.. reading.Layers[..^1].Where(layer => LeastRatio * layer.Shape.EndMhz < criticalMhz)];
        Setting setting = below.Count > 0 ? settings.Over(below) : settings.Alone;
        LayerShape shape =
            new(below.Count > 0 ? below[^1].Shape.EndMhz : Math.Min(top.Shape.FromMhz, 0.8 * criticalMhz), criticalMhz);
        List<Claim> claims = [.. ordinary.Select(claim => claim.Wave.PlasmaMhz < criticalMhz
            ? claim with { Weight = claim.Weight / 10 }
            : claim with { Wave = claim.Peak.Column.WaveOf(WaveMode.Extraordinary) ?? claim.Wave })];
        LayerPair twin = scorer.Refit(shape, claims, setting);
        return new([.. below, fitter.Polished(fitter.Settled(shape, twin, setting), setting)], labelsSwapped, daylight);
    }

    private LayerPair On(List<LayerPair> below, LayerPair upper)
    {
        Setting setting = settings.Over(below);
        double fromMhz = below[^1].Shape.EndMhz,
            lastMhz = upper.Claims.Select(claim => claim.Wave.PlasmaMhz).DefaultIfEmpty().Max();

        // Fitted alone, without the retardation from below, its peak may have run off.
        LayerPair on = new[] { upper.Shape.CriticalMhz, Math.Max((1 + Bins.Width) * lastMhz, LeastRatio * fromMhz) }
            .Select(criticalMhz =>
                fitter.Settled(new(fromMhz, criticalMhz), upper with { Evidence = double.NegativeInfinity }, setting))
            .MaxBy(pair => pair.Evidence)!;
        return on.Claims.Count > 0 ? fitter.Polished(on, setting) : on;
    }
}
