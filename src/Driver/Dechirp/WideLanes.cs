using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IonoHil.Driver.Dechirp;

/// <summary>AVX-512's vector, which .NET does not take for its usual one.</summary>
internal readonly struct WideLanes(Vector512<float> values) : ILanes<WideLanes>
{
    private readonly Vector512<float> values = values;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.values * b.values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes a) => new(-a.values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Of(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(ref float first, nuint offset) => new(Vector512.LoadUnsafe(ref first, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.values, b.values, c.values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.values, b.values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(WideLanes a) => Vector512.Sum(a.values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Reaches(WideLanes a, float level) => Vector512.GreaterThanOrEqualAny(a.values, Of(level).values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(WideLanes a, Span<float> to) => a.values.CopyTo(to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors<WideLanes> Split(ref float pairs)
    {
        Vector512<float> low = Vector512.LoadUnsafe(ref pairs), high = Vector512.LoadUnsafe(ref pairs, (nuint)Count);
        return new(
            new(Avx512F.PermuteVar16x32x2(low, Vector512.CreateSequence(0, 2), high)),
            new(Avx512F.PermuteVar16x32x2(low, Vector512.CreateSequence(1, 2), high)));
    }
}
