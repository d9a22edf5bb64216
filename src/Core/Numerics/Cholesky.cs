using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IonoHil.Core.Numerics;

/// <summary>
/// The factor L of a symmetric positive matrix L Lᵀ. A fit factors thousands of matrices of some fifty rows, and at that
/// size a general library spends its time on set-up.
/// </summary>
internal sealed class Cholesky
{
    private readonly double[] lower;
    private readonly int size;

    /// <summary>Factors, in place, a matrix stored row by row. Only its lower triangle is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(double[] matrix, int size)
    {
        (lower, this.size) = (matrix, size);
        for (int j = 0; j < size; j++)
        {
            // The floor only meets rounding, where one direction is known 10⁷ times better than another.
            ReadOnlySpan<double> row = matrix.AsSpan(j * size, j);
            ref double diagonal = ref matrix[(j * size) + j];
            double pivot = Math.Max(diagonal - Dots.Of(row, row), 1e-14 * diagonal);
            diagonal = Math.Sqrt(pivot);
            LogDeterminant += Math.Log(pivot);

            double share = 1 / diagonal;
            int i = j + 1;
            for (; i + Dots.Rows <= size; i += Dots.Rows)
            {
                Vector256<double> known = Dots.Four(row, matrix.AsSpan(i * size), size);
                for (int k = 0; k < Dots.Rows; k++)
                {
                    ref double entry = ref matrix[((i + k) * size) + j];
                    entry = (entry - known[k]) * share;
                }
            }

            for (; i < size; i++)
            {
                matrix[(i * size) + j] = (matrix[(i * size) + j] - Dots.Of(row, matrix.AsSpan(i * size))) * share;
            }
        }
    }

    public double LogDeterminant { get; }

    /// <summary>L⁻¹ v, whose squared length is vᵀ A⁻¹ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Half(ReadOnlySpan<double> vector)
    {
        double[] result = new double[size];
        int first = Math.Max(vector.IndexOfAnyExcept(0.0), 0);
        for (int i = first; i < size; i++)
        {
            double known = Dots.Of(lower.AsSpan((i * size) + first, i - first), result.AsSpan(first));
            result[i] = (vector[i] - known) / lower[(i * size) + i];
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(ReadOnlySpan<double> vector)
    {
        double[] result = Half(vector);
        for (int i = size - 1; i >= 0; i--)
        {
            double value = result[i] /= lower[(i * size) + i];
            Dots.AddTo(result.AsSpan(0, i), -value, lower.AsSpan(i * size));
        }

        return result;
    }

    /// <summary>L v, which turns independent unit draws into ones whose covariance is the matrix.</summary>
    public double[] Times(double[] vector) =>
        [.. Enumerable.Range(0, size).Select(i => Dots.Of(lower.AsSpan(i * size, i + 1), vector))];

    /// <summary>gᵀ A⁻¹ g: the variance of a quantity with this gradient, when A is the posterior precision.</summary>
    public double Variance(ReadOnlySpan<double> gradient)
    {
        double[] half = Half(gradient);
        return Dots.Of(half, half);
    }

    public double Variance(int index)
    {
        Span<double> unit = stackalloc double[size];
        unit[index] = 1;
        return Variance(unit);
    }
}
