using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
        for (int i = 0; i < size; i++)
        {
            Span<double> row = lower.AsSpan(i * size, size);
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Dot(row[..j], lower.AsSpan(j * size, j))) / lower[(j * size) + j];
            }

            // The floor only meets rounding, where one direction is known 10⁷ times better than another.
            double pivot = Math.Max(row[i] - Dot(row[..i], row[..i]), 1e-14 * row[i]);
            row[i] = Math.Sqrt(pivot);
            LogDeterminant += Math.Log(pivot);
        }
    }

    public double LogDeterminant { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        ReadOnlySpan<Vector<double>> wideB = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        Vector<double> even = default, odd = default;
        int k = 0;
        for (; k + 1 < wideA.Length; k += 2)
        {
            even += wideA[k] * wideB[k];
            odd += wideA[k + 1] * wideB[k + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = k * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>L⁻¹ v, whose squared length is vᵀ A⁻¹ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Half(ReadOnlySpan<double> vector)
    {
        double[] result = new double[size];
        int first = Math.Max(vector.IndexOfAnyExcept(0.0), 0);
        for (int i = first; i < size; i++)
        {
            double known = Dot(lower.AsSpan((i * size) + first, i - first), result.AsSpan(first));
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
            for (int j = 0; j < i; j++)
            {
                result[j] -= lower[(i * size) + j] * value;
            }
        }

        return result;
    }

    /// <summary>L v, which turns independent unit draws into ones whose covariance is the matrix.</summary>
    public double[] Times(double[] vector) =>
        [.. Enumerable.Range(0, size).Select(i => Dot(lower.AsSpan(i * size, i + 1), vector))];

    /// <summary>gᵀ A⁻¹ g: the variance of a quantity with this gradient, when A is the posterior precision.</summary>
    public double Variance(ReadOnlySpan<double> gradient)
    {
        double[] half = Half(gradient);
        return Dot(half, half);
    }

    public double Variance(int index)
    {
        Span<double> unit = stackalloc double[size];
        unit[index] = 1;
        return Variance(unit);
    }
}
