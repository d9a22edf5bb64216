using IonoHil.Compare.Inference;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search.Moving;

/// <summary>Draws of a mover's sizes from a fit's posterior.</summary>
internal static class MoverDraws
{
    /// <summary>How many the rivals share among them.</summary>
    public const int Count = 600;

    /// <summary>Without end. The posterior's variances are multiplied by <paramref name="inflation"/>.</summary>
    public static IEnumerable<Size[]> Of(MovingSky sky, LinearPosterior posterior, int index, double inflation, Random random)
    {
        var (mover, first, values) = (sky.Movers[index], sky.IndexOf(index), sky.ValuesOf(index));
        IEnumerable<double> Covariances(int k) =>
            posterior.Precision.Solve([.. sky.Values.Select((_, i) => i == first + k ? inflation : 0)]).Skip(first)
                .Take(values.Length);
        Cholesky root = new([.. Enumerable.Range(0, values.Length).SelectMany(Covariances)], values.Length);
        double Within(double move, int k) => Math.Clamp(values[k] + move, mover.Parameters[k].Min, mover.Parameters[k].Max);
        while (true)
        {
            yield return mover.Sizes([.. root.Times([.. values.Select(_ => Normal.Draw(random))]).Select(Within)]);
        }
    }
}
