using System.Runtime.CompilerServices;

using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>A function of height at whole kilometres, from <paramref name="First"/> up, and zero elsewhere.</summary>
internal sealed record ProfileChange(int First, double[] Values)
{
    /// <summary>Of unit height, out to where it has fallen to 10⁻⁵.</summary>
    public static ProfileChange Gaussian(double heightKm, double halfWidthKm)
    {
        const double Reach = 3.4;
        int first = Math.Max(0, (int)(heightKm - (Reach * halfWidthKm)));
        double[] values = new double[(int)(2 * Reach * halfWidthKm) + 2];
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
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = Values[i] * factors[First + i];
        }

        return new(First, product);
    }
}
