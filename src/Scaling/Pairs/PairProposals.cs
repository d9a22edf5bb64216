using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IonoHil.Core;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>
/// First guesses at layers, by a Hough transform: each peak votes for the layers whose upper traces run through it.
/// </summary>
internal static class PairProposals
{
    /// <summary>Above this share of the critical frequency, any layer is close to a parabola.</summary>
    private const double UpperShare = 0.7;

    private const float LowestBaseKm = 110, BaseStepKm = 6;

    /// <summary>The votes have a row for each thickness, which is a vector's eight lanes, with room for a last vector.</summary>
    private const int Bases = 120, Rows = 8, RowLength = Bases + Rows;

    /// <summary>Guesses nearer to each other than this, in e-folds of frequency and in height, would end as one.</summary>
    private const double SameFolds = 0.045, SameKm = 45;

    private const double LeastVotes = 4;

    private static readonly float[] ThicknessesKm = [18, 30, 45, 65, 90, 125, 175, 250];

    /// <summary>The best guesses among the peaks that are not taken, scored but not yet fitted.</summary>
    public static List<LayerPair> Best(PairScorer scorer, Setting setting, int count)
    {
        Bin[] filled = [.. WaveModes.Both.SelectMany(mode => scorer.BinsOf(mode).All)
            .Where(bin => bin.Slots.Any(slot => !setting.Taken[slot.Index]))];
        List<Guess> guesses = [];
        float[] votes = new float[Rows * RowLength];
        double firstMhz = filled.Select(bin => bin.PlasmaMhz).DefaultIfEmpty(1).Min();
        double lastMhz = filled.Select(bin => bin.PlasmaMhz).DefaultIfEmpty().Max() / Math.Sqrt(UpperShare);
        for (double criticalMhz = firstMhz; criticalMhz < lastMhz; criticalMhz *= 1 + Bins.Width)
        {
            Array.Clear(votes);
            LayerShape shape = new(UpperShare * criticalMhz, criticalMhz);
            foreach (WaveMode mode in WaveModes.Both)
            {
                Vote(scorer, shape, scorer.BinsOf(mode).Between(shape.FromMhz, criticalMhz), setting.Taken, votes);
            }

            var (row, best) = Most(votes);
            guesses.Add(new(shape, LowestBaseKm + (best * BaseStepKm), ThicknessesKm[row], votes[(row * RowLength) + best]));
        }

        List<Guess> kept = [];
        foreach (Guess guess in guesses.Where(guess => guess.Votes > LeastVotes).OrderByDescending(guess => guess.Votes))
        {
            kept.AddRange(kept.Count == count || kept.Exists(guess.IsLike) ? [] : [guess]);
        }

        return [.. kept.Select(guess => scorer.Score(guess.Shape, [guess.BaseKm, guess.ThicknessKm, 0, 0, 0], setting))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Row, int Base) Most(float[] votes)
    {
        var (best, most) = ((0, 0), float.NegativeInfinity);
        for (int row = 0; row < Rows; row++)
        {
            ReadOnlySpan<float> own = votes.AsSpan(row * RowLength, Bases);
            for (int i = 0; i < own.Length; i++)
            {
                if (own[i] > most)
                {
                    (best, most) = ((row, i), own[i]);
                }
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Vote(PairScorer scorer, LayerShape shape, ReadOnlySpan<Bin> bins, bool[] taken, float[] votes)
    {
        const int MostVotersPerBin = 5;
        const float WidthBases = 2.5f, WidestBases = 12;
        double levelKm2 = scorer.VarianceKm2(0), peakDensity = PairScorer.Density(0, levelKm2);
        Vector256<float> thicknessesKm = Vector256.Create(ThicknessesKm), squaresKm2 = thicknessesKm * thicknessesKm;
        foreach (Bin bin in bins)
        {
            int voters = 0;
            Wave? wave = null;
            Vector256<float> pathsKm = default, lowering = default, reaches = default;
            foreach (ref readonly Slot slot in bin.Slots.AsSpan())
            {
                if (taken[slot.Index] || voters++ >= MostVotersPerBin || slot.RarityKm * peakDensity <= 1)
                {
                    continue;
                }

                if (slot.Wave != wave)
                {
                    // A tent in place of the density's logarithm: lower and wider where the trace is steep.
                    var (path, slope) = (wave = slot.Wave).InParabola(shape.FromMhz, shape.CriticalMhz);
                    float steepness = (float)((scorer.VarianceKm2(slope) / levelKm2) - 1);
                    Vector256<float> widening = Vector256.Sqrt(Vector256<float>.One + (squaresKm2 * steepness));
                    (pathsKm, lowering) = (thicknessesKm * (float)path, Vector256.Sqrt(widening));
                    reaches = Vector256.MinNative(WidthBases * widening, Vector256.Create(WidestBases));
                }

                Vector256<float> tops = Vector256.Create(MathF.Log((float)(slot.RarityKm * peakDensity))) / lowering;
                Vector256<float> centres = (Vector256.Create((float)(slot.HeightKm - LowestBaseKm)) - pathsKm) / BaseStepKm;
                AddTents(votes, centres, reaches, tops);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTents(float[] votes, Vector256<float> centres, Vector256<float> reaches, Vector256<float> tops)
    {
        Vector256<float> falls = tops / reaches;
        Vector256<int> firsts = Vector256.Max(Vector256.ConvertToInt32Native(centres - reaches) + Vector256<int>.One, default);
        Vector256<int> lasts = Vector256.Min(Vector256.ConvertToInt32Native(centres + reaches), Vector256.Create(Bases - 1));
        for (uint left = Vector256.LessThanOrEqual(firsts, lasts).ExtractMostSignificantBits(); left != 0; left &= left - 1)
        {
            int row = BitOperations.TrailingZeroCount(left);
            var (centre, top, fall) = (Vector256.Create(centres[row]), Vector256.Create(tops[row]), Vector256.Create(falls[row]));
            for (int i = firsts[row], last = lasts[row]; i <= last; i += Rows)
            {
                Span<float> cells = votes.AsSpan((row * RowLength) + i, Rows);
                Vector256<float> away = Vector256.Abs(Vector256<float>.Indices + Vector256.Create((float)i) - centre);
                Vector256<float> tent = Vector256.MaxNative(top - (fall * away), default);
                (Vector256.Create<float>(cells) + tent).CopyTo(cells);
            }
        }
    }

    private sealed record Guess(LayerShape Shape, double BaseKm, double ThicknessKm, double Votes)
    {
        public bool IsLike(Guess other) => Math.Abs(Math.Log(Shape.CriticalMhz / other.Shape.CriticalMhz)) < SameFolds
            && Math.Abs(BaseKm + (ThicknessKm / 2) - other.BaseKm - (other.ThicknessKm / 2)) < SameKm;
    }
}
