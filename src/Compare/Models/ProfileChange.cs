using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>A function of height at whole kilometres, from <paramref name="First"/> up, and zero elsewhere.</summary>
internal sealed record ProfileChange(int First, double[] Values)
{
    /// <summary>Ends under this share of the largest value are left off. They would cost a product for every echo.</summary>
    private const double Negligible = 1e-5;

    /// <summary>From values that begin at the ground, without their negligible ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ProfileChange Trimmed(double[] values)
    {
        double least = Negligible * Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        int first = 0, end = values.Length;
        while (first < end && Math.Abs(values[first]) <= least)
        {
            first++;
        }

        while (first < end && Math.Abs(values[end - 1]) <= least)
        {
            end--;
        }

        return new(first, values[first..end]);
    }

    /// <summary>Of unit height.</summary>
    public static ProfileChange Gaussian(double heightKm, double halfWidthKm)
    {
        double reachKm = Math.Sqrt(-Math.Log(Negligible)) * halfWidthKm;
        int first = Math.Max(0, (int)(heightKm - reachKm));
        double[] values = new double[(int)(2 * reachKm) + 2];
        for (int i = 0; i < values.Length; i++)
        {
            double offset = (first + i - heightKm) / halfWidthKm;
            values[i] = Math.Exp(-offset * offset);
        }

        return new(first, values);
    }

    public double Dot(double[] kernel) => Math.Min(Values.Length, kernel.Length - First) is > 0 and var length
        ? Dots.Of(Values.AsSpan(0, length), kernel.AsSpan(First, length))
        : 0;

    public double At(int heightKm) => heightKm >= First && heightKm < First + Values.Length ? Values[heightKm - First] : 0;

    /// <summary>Times a function that is given from the ground up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ProfileChange Times(double[] factors)
    {
        double[] product = new double[Math.Clamp(factors.Length - First, 0, Values.Length)];
        TensorPrimitives.Multiply(
            Values.AsSpan(0, product.Length), factors.AsSpan(Math.Min(First, factors.Length), product.Length), product);
        return new(First, product);
    }
}
