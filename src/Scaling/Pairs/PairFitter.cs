namespace IonoHil.Scaling.Pairs;

/// <summary>Moves one layer's traces to where they have the most evidence.</summary>
internal sealed class PairFitter(PairScorer scorer)
{
    /// <summary>The first guesses, fitted. Those that end as one count once.</summary>
    public List<LayerPair> Tops(Setting setting, int count) => [.. PairProposals.Best(scorer, setting, count)
        .Select(guess => Polished(guess, setting)).OrderByDescending(top => top.Evidence)
        .DistinctBy(top =>
            (Math.Round(Math.Log(top.Shape.CriticalMhz) / Bins.Width / 1.5), Math.Round(top.Shape.TopKm(top.HeightsKm) / 50)))];

    /// <summary>A layer's top, followed down for as long as that pays.</summary>
    public LayerPair Grown(LayerPair top, Setting setting)
    {
        const double LongStep = 0.8, LowestShare = 0.1;
        LayerPair best = top, pair = top;
        for (int idle = 0; idle < 2 && pair.Shape.FromMhz > LowestShare * pair.Shape.CriticalMhz;)
        {
            pair = Settled(pair.Shape with { FromMhz = LongStep * pair.Shape.FromMhz }, pair, setting);
            (best, idle) = pair.Evidence > best.Evidence ? (pair, 0) : (best, idle + 1);
        }

        return Polished(best, setting);
    }

    /// <summary>A pattern search over the layer's frequencies.</summary>
    public LayerPair Polished(LayerPair start, Setting setting)
    {
        const int MostMoves = 6;
        LayerPair best = start;
        void Walk(Func<LayerShape, double, LayerShape> move, double step)
        {
            foreach (double signed in (ReadOnlySpan<double>)[step, -step])
            {
                int moves = 0;
                while (moves < MostMoves && move(best.Shape, signed) is var shape
                    && shape.EndMhz > (1 + Bins.Width) * shape.FromMhz
                    && Settled(shape, best, setting) is var next && next.Evidence > best.Evidence)
                {
                    (best, moves) = (next, moves + 1);
                }

                if (moves > 0)
                {
                    return;
                }
            }
        }

        foreach (double step in (ReadOnlySpan<double>)[0.02, 0.007])
        {
            Walk((shape, share) => shape with { CriticalMhz = shape.CriticalMhz * (1 + share) }, step);
            Walk((shape, share) => shape with { ExtraordinaryShift = shape.ExtraordinaryShift + share }, 0.7 * step);
            if (setting.IsLowest)
            {
                Walk((shape, share) => shape with { FromMhz = shape.FromMhz * (1 + share) }, 4 * step);
            }
        }

        return best;
    }

    /// <summary>Fits to the old claims, and again to the new ones unless the first fit was plainly worse.</summary>
    public LayerPair Settled(LayerShape shape, LayerPair from, Setting setting)
    {
        const double PlainlyWorse = 4;
        LayerPair first = scorer.Refit(shape, from.Claims, setting);
        return first.Evidence > from.Evidence - PlainlyWorse && scorer.Refit(shape, first.Claims, setting) is var second
            && second.Evidence > first.Evidence ? second : first;
    }
}
