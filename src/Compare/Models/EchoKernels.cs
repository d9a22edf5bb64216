using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>For four neighbouring echoes, how one observable changes with the density at each kilometre.</summary>
/// <param name="heights">The most kilometres that a kernel spans.</param>
internal sealed class EchoKernels(int heights)
{
    private readonly double[] weights = new double[Dots.Rows * heights];
    private int longest;

    /// <summary>Empties all four.</summary>
    public void Clear()
    {
        for (int echo = 0; echo < Dots.Rows; echo++)
        {
            weights.AsSpan(echo * heights, longest).Clear();
        }

        longest = 0;
    }

    /// <summary>One echo's, to be filled from the ground up.</summary>
    public Span<double> Of(int echo, int length)
    {
        longest = Math.Max(longest, length);
        return weights.AsSpan(echo * heights, length);
    }

    /// <summary>Writes each change's effect on the echoes from <paramref name="first"/> on. None counts under a height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(List<ProfileChange> changes, int bottomKm, double[][] effects, int first)
    {
        for (int k = 0; k < changes.Count; k++)
        {
            var (fromKm, values) = changes[k];
            int startKm = Math.Max(fromKm, bottomKm), overlap = Math.Min(fromKm + values.Length, longest) - startKm;
            if (overlap > 0)
            {
                Vector256<double> four = Dots.Four(values.AsSpan(startKm - fromKm, overlap), weights.AsSpan(startKm), heights);
                Span<double> own = effects[k].AsSpan(first);
                for (int i = four.TryCopyTo(own) ? own.Length : 0; i < own.Length; i++)
                {
                    own[i] = four[i];
                }
            }
        }
    }
}
