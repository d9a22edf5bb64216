using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Core.Numerics;

/// <summary>Scalar products of some tens to hundreds of terms, where a general library spends its time on set-up.</summary>
internal static class Dots
{
    /// <summary>How many rows <see cref="Four"/> takes.</summary>
    public const int Rows = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> wideA = MemoryMarshal.Cast<double, Lanes>(a), wideB = MemoryMarshal.Cast<double, Lanes>(b[..a.Length]);
        Lanes even = default, odd = default;
        int k = 0;
        for (; k + 1 < wideA.Length; k += 2)
        {
            even += wideA[k] * wideB[k];
            odd += wideA[k + 1] * wideB[k + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = k * Lanes.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The products of one vector with four rows that begin <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ReadOnlySpan<double> vector, ReadOnlySpan<double> rows, int stride)
    {
        // This slice is the one check of bounds.
        ref double first = ref MemoryMarshal.GetReference(rows[..((3 * stride) + vector.Length)]);
        ref double own = ref MemoryMarshal.GetReference(vector);
        Vector256<double> a = default, b = default, c = default, d = default;
        nuint k = 0, step = (nuint)stride, length = (nuint)vector.Length;
        for (; k + 4 <= length; k += 4)
        {
            Vector256<double> part = Vector256.LoadUnsafe(ref own, k);
            a += part * Vector256.LoadUnsafe(ref first, k);
            b += part * Vector256.LoadUnsafe(ref first, k + step);
            c += part * Vector256.LoadUnsafe(ref first, k + (2 * step));
            d += part * Vector256.LoadUnsafe(ref first, k + (3 * step));
        }

        Vector256<double> sums = Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), Vector256.Sum(d));
        for (; k < length; k++)
        {
            sums += Unsafe.Add(ref own, k) * Vector256.Create(
                Unsafe.Add(ref first, k), Unsafe.Add(ref first, k + step),
                Unsafe.Add(ref first, k + (2 * step)), Unsafe.Add(ref first, k + (3 * step)));
        }

        return sums;
    }
}
