using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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

        double sum = Vector.Sum(even + odd + (k < wideA.Length ? wideA[k] * wideB[k] : default));
        for (int i = wideA.Length * Lanes.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of the first terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(Span<double> sum, double factor, ReadOnlySpan<double> terms)
    {
        Span<Lanes> wide = MemoryMarshal.Cast<double, Lanes>(sum);
        ReadOnlySpan<Lanes> wideTerms = MemoryMarshal.Cast<double, Lanes>(terms[..sum.Length]);
        for (int k = 0; k < wide.Length; k++)
        {
            wide[k] += factor * wideTerms[k];
        }

        for (int i = wide.Length * Lanes.Count; i < sum.Length; i++)
        {
            sum[i] += factor * terms[i];
        }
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
        if (Vector512.IsHardwareAccelerated && length >= 16)
        {
            Vector512<double> e = default, f = default, g = default, h = default;
            for (; k + 8 <= length; k += 8)
            {
                Vector512<double> part = Vector512.LoadUnsafe(ref own, k);
                e = Vector512.MultiplyAddEstimate(part, Vector512.LoadUnsafe(ref first, k), e);
                f = Vector512.MultiplyAddEstimate(part, Vector512.LoadUnsafe(ref first, k + step), f);
                g = Vector512.MultiplyAddEstimate(part, Vector512.LoadUnsafe(ref first, k + (2 * step)), g);
                h = Vector512.MultiplyAddEstimate(part, Vector512.LoadUnsafe(ref first, k + (3 * step)), h);
            }

            (a, b) = (e.GetLower() + e.GetUpper(), f.GetLower() + f.GetUpper());
            (c, d) = (g.GetLower() + g.GetUpper(), h.GetLower() + h.GetUpper());
        }

        for (; k + 4 <= length; k += 4)
        {
            Vector256<double> part = Vector256.LoadUnsafe(ref own, k);
            a = Vector256.MultiplyAddEstimate(part, Vector256.LoadUnsafe(ref first, k), a);
            b = Vector256.MultiplyAddEstimate(part, Vector256.LoadUnsafe(ref first, k + step), b);
            c = Vector256.MultiplyAddEstimate(part, Vector256.LoadUnsafe(ref first, k + (2 * step)), c);
            d = Vector256.MultiplyAddEstimate(part, Vector256.LoadUnsafe(ref first, k + (3 * step)), d);
        }

        Vector256<double> sums = Sums(a, b, c, d);
        for (; k < length; k++)
        {
            sums += Unsafe.Add(ref own, k) * Vector256.Create(
                Unsafe.Add(ref first, k), Unsafe.Add(ref first, k + step),
                Unsafe.Add(ref first, k + (2 * step)), Unsafe.Add(ref first, k + (3 * step)));
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sums(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
    {
        if (!Avx.IsSupported)
        {
            return Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), Vector256.Sum(d));
        }

        Vector256<double> ab = Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b), cd = Avx.UnpackLow(c, d) + Avx.UnpackHigh(c, d);
        return Avx.Permute2x128(ab, cd, 0x20) + Avx.Permute2x128(ab, cd, 0x31);
    }
}
