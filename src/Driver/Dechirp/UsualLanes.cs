using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IonoHil.Driver.Dechirp;

/// <summary>The platform's usual vector.</summary>
internal readonly struct UsualLanes(Vector<float> values) : ILanes<UsualLanes>
{
    private readonly Vector<float> values = values;

    public static int Count => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes operator *(UsualLanes a, UsualLanes b) => new(a.values * b.values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes operator -(UsualLanes a) => new(-a.values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes Of(float value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes Load(ref float first, nuint offset) => new(Vector.LoadUnsafe(ref first, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes MultiplyAdd(UsualLanes a, UsualLanes b, UsualLanes c) =>
        new(Vector.MultiplyAddEstimate(a.values, b.values, c.values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes Max(UsualLanes a, UsualLanes b) => new(Vector.MaxNative(a.values, b.values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(UsualLanes a) => Vector.Sum(a.values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Reaches(UsualLanes a, float level) => Vector.GreaterThanOrEqualAny(a.values, Of(level).values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(UsualLanes a, Span<float> to) => a.values.CopyTo(to);

    /// <summary>An I and its Q are the two halves of one 64-bit word. x64 narrows slowly, so there they are shuffled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors<UsualLanes> Split(ref float pairs)
    {
        Vector<float> low = Vector.LoadUnsafe(ref pairs), high = Vector.LoadUnsafe(ref pairs, (nuint)Count);
        if (Avx2.IsSupported && Count == Vector256<float>.Count)
        {
            Vector256<double> i = Avx.Shuffle(low.AsVector256(), high.AsVector256(), 0b10_00_10_00).AsDouble();
            Vector256<double> q = Avx.Shuffle(low.AsVector256(), high.AsVector256(), 0b11_01_11_01).AsDouble();
            return new(
                new(Avx2.Permute4x64(i, 0b11_01_10_00).AsSingle().AsVector()),
                new(Avx2.Permute4x64(q, 0b11_01_10_00).AsSingle().AsVector()));
        }

        Vector<ulong> lower = Vector.AsVectorUInt64(low), upper = Vector.AsVectorUInt64(high);
        return new(
            new(Vector.AsVectorSingle(Vector.Narrow(lower, upper))),
            new(Vector.AsVectorSingle(Vector.Narrow(lower >>> 32, upper >>> 32))));
    }
}
