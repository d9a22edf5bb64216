using System.Runtime.CompilerServices;
using IonoHil.Core;

namespace IonoHil.Scaling.Pairs;

/// <summary>
/// First guesses at layers, by a Hough transform: each peak votes for the layers whose upper traces run through it.
/// </summary>
internal static class PairProposals
{
    /// <summary>Above this share of the critical frequency, any layer is close to a parabola.</summary>
    private const double UpperShare = 0.7;

    private const double LowestBaseKm = 110, BaseStepKm = 6;
    private const int Bases = 120;

    /// <summary>Guesses nearer to each other than this, in e-folds of frequency and in height, would end as one.</summary>
    private const double SameFolds = 0.045, SameKm = 45;

    private const double LeastVotes = 4;

    private static readonly double[] ThicknessesKm = [18, 30, 45, 65, 90, 125, 175, 250];

    /// <summary>The best guesses among the peaks that are not taken, scored but not yet fitted.</summary>
    public static List<LayerPair> Best(PairScorer scorer, Setting setting, int count)
    {
        Bin[] filled = [.. WaveModes.Both.SelectMany(mode => scorer.BinsOf(mode).All)
            .Where(bin => bin.Slots.Any(slot => !setting.Taken[slot.Peak.Index]))];
        List<Guess> guesses = [];
        float[] votes = new float[ThicknessesKm.Length * Bases];
        double lastMhz = filled.Select(bin => bin.PlasmaMhz).DefaultIfEmpty().Max() / Math.Sqrt(UpperShare);
        for (double criticalMhz = filled.Select(bin => bin.PlasmaMhz).DefaultIfEmpty(1)
            .Min(); criticalMhz < lastMhz; criticalMhz *= 1 + Bins.Width)
        {
            Array.Clear(votes);
            LayerShape shape = new(UpperShare * criticalMhz, criticalMhz);
            foreach (WaveMode mode in WaveModes.Both)
            {
                Vote(scorer, shape, scorer.BinsOf(mode).Between(shape.FromMhz, criticalMhz), setting.Taken, votes);
            }

            int best = IndexOfMost(votes);
            guesses.Add(new(shape, LowestBaseKm + (best % Bases * BaseStepKm), ThicknessesKm[best / Bases], votes[best]));
        }

        List<Guess> kept = [];
        foreach (Guess guess in guesses.Where(guess => guess.Votes > LeastVotes).OrderByDescending(guess => guess.Votes))
        {
            kept.AddRange(kept.Count == count || kept.Exists(guess.IsLike) ? [] : [guess]);
        }

        return [.. kept.Select(guess => scorer.Score(guess.Shape, [guess.BaseKm, guess.ThicknessKm, 0, 0, 0], setting))];
    }

    private static int IndexOfMost(float[] votes) => Array.IndexOf(votes, votes.Max());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Vote(PairScorer scorer, LayerShape shape, ReadOnlySpan<Bin> bins, bool[] taken, float[] votes)
    {
        const int MostVotersPerBin = 5;
        double levelKm2 = scorer.VarianceKm2(0), peakDensity = PairScorer.Density(0, levelKm2);
        foreach (Bin bin in bins)
        {
            int voters = 0;
            foreach (Slot slot in bin.Slots)
            {
                if (taken[slot.Peak.Index] || voters++ >= MostVotersPerBin)
                {
                    continue;
                }

                float height = MathF.Max(MathF.Log((float)(slot.RarityKm * peakDensity)), 0);
                var (path, slope) = slot.Wave.InParabola(shape.FromMhz, shape.CriticalMhz);
                for (int row = 0; row < ThicknessesKm.Length; row++)
                {
                    // A tent in place of the density's logarithm: lower and wider where the trace is steep.
                    float widening = MathF.Sqrt((float)(scorer.VarianceKm2(ThicknessesKm[row] * slope) / levelKm2));
                    float top = height / MathF.Sqrt(widening), reach = Math.Min(2.5f * widening, 12);
                    float centre = (float)((slot.Peak.HeightKm - (ThicknessesKm[row] * path) - LowestBaseKm) / BaseStepKm);
                    float fall = top / reach;
                    for (int i = Math.Max((int)(centre - reach) + 1, 0),
                        last = Math.Min((int)(centre + reach), Bases - 1); i <= last; i++)
                    {
                        votes[(row * Bases) + i] += top - (fall * Math.Abs(i - centre));
                    }
                }
            }
        }
    }

    private sealed record Guess(LayerShape Shape, double BaseKm, double ThicknessKm, double Votes)
    {
        public bool IsLike(Guess other) => Math.Abs(Math.Log(Shape.CriticalMhz / other.Shape.CriticalMhz)) < SameFolds
            && Math.Abs(BaseKm + (ThicknessKm / 2) - other.BaseKm - (other.ThicknessKm / 2)) < SameKm;
    }
}
