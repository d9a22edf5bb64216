using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IonoHil.Core.Numerics;

namespace IonoHil.Scaling.Pairs;

/// <summary>Weighted least squares for a layer's heights, starting from their prior.</summary>
internal sealed class LayerEquations
{
    private const int Count = LayerShape.Count;

    /// <summary>The weight, per km², that holds a height at its limit.</summary>
    private const double Held = 1e4;

    private readonly LayerPrior prior;
    private readonly double[] matrix = new double[Count * Count], right = new double[Count];

    public LayerEquations(LayerPrior prior)
    {
        this.prior = prior;
        for (int i = 0; i < Count; i++)
        {
            Pull(i, prior.MeansKm[i], 1 / (prior.SpreadsKm[i] * prior.SpreadsKm[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in LayerTerms terms, double heightKm, double weight)
    {
        ReadOnlySpan<double> row = [1, terms.Thickness, terms.Underlying, terms.Tail, terms.Offset];
        Vector256<double> firstFour = Vector256.Create(1, terms.Thickness, terms.Underlying, terms.Tail);
        for (int i = 0; i < Count; i++)
        {
            Span<double> cells = matrix.AsSpan(i * Count, Count);
            double weighed = weight * row[i];
            (Vector256.Create<double>(cells) + (weighed * firstFour)).CopyTo(cells);
            cells[^1] += weighed * terms.Offset;
            right[i] += weighed * heightKm;
        }
    }

    /// <summary>A height that passes one of its limits is held there, and the others are solved again.</summary>
    public double[] Solve()
    {
        for (int round = 0; ; round++)
        {
            double[] heightsKm = new Cholesky([.. matrix], Count).Solve(right);
            double Limited(int i) => Math.Clamp(heightsKm[i], prior.LeastKm[i], prior.MostKm[i]);
            int outside = Count - 1;
            while (outside >= 0 && !(Math.Abs(heightsKm[outside] - Limited(outside)) > 0.5))
            {
                outside--;
            }

            if (outside < 0 || round == Count)
            {
                return heightsKm;
            }

            Pull(outside, Limited(outside), Held);
        }
    }

    private void Pull(int index, double towardsKm, double weight)
    {
        matrix[(index * Count) + index] += weight;
        right[index] += weight * towardsKm;
    }
}
