using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Inference;

/// <summary>One channel's least-squares problem, linearised about a fit and whitened. J is the whitened Jacobian.</summary>
internal sealed class NormalEquations
{
    private readonly double[][] jacobian;
    private readonly Whitener whitener;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NormalEquations(double[][] jacobian, double[] residuals, Whitener whitener)
    {
        (this.jacobian, this.whitener) = (jacobian, whitener);
        int size = jacobian.Length, count = residuals.Length;
        (Matrix, Gradient) = (new double[size * size], new double[size]);

        // The residuals are one column more, and fill the last group of four too.
        double[] whitened = ArrayPool<double>.Shared.Rent((size + Dots.Rows) * count);
        Span<int> starts = stackalloc int[size + Dots.Rows];
        double[] Column(int i) => i < size ? jacobian[i] : residuals;
        for (int i = 0; i <= size; i += Dots.Rows)
        {
            Span<double> group = whitened.AsSpan(i * count, Dots.Rows * count);
            int first = whitener.Apply(Column(i), Column(i + 1), Column(i + 2), Column(i + 3), group);
            starts.Slice(i, Dots.Rows).Fill(first);
            for (int j = 0; j < Math.Min(i + Dots.Rows, size + 1); j++)
            {
                int start = Math.Max(first, starts[j]);
                Vector256<double> products = Dots.Four(whitened.AsSpan((j * count) + start, count - start), group[start..], count);
                for (int k = Math.Max(i, j); k < Math.Min(i + Dots.Rows, size); k++)
                {
                    Matrix[(k * size) + j] = products[k - i];
                }

                if (i + Dots.Rows > size && j < size)
                {
                    Gradient[j] = products[size - i];
                }
            }
        }

        Squares = Dots.Of(whitened.AsSpan(size * count, count), whitened.AsSpan(size * count));
        ArrayPool<double>.Shared.Return(whitened);
    }

    /// <summary>The lower triangle of JᵀJ.</summary>
    public double[] Matrix { get; }

    /// <summary>Jᵀr.</summary>
    public double[] Gradient { get; }

    /// <summary>rᵀr.</summary>
    public double Squares { get; }

    /// <summary>Jᵀ times a whitened series.</summary>
    public double[] Project(double[] whitened)
    {
        double[] pulls = whitener.Transposed(whitened), projection = new double[jacobian.Length];
        for (int i = 0; i < projection.Length; i++)
        {
            // A column may be NaN at a sample that has no weight.
            projection[i] = Dots.Of(jacobian[i], pulls) is var sum && double.IsFinite(sum) ? sum
                : jacobian[i].Zip(pulls, (slope, pull) => pull == 0 ? 0 : slope * pull).Sum();
        }

        return projection;
    }
}
