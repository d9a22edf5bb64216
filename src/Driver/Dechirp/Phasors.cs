using System.Numerics;
using System.Runtime.CompilerServices;

namespace IonoHil.Driver.Dechirp;

/// <summary>A complex number in each lane.</summary>
internal readonly struct Phasors<T>(T re, T im)
    where T : struct, ILanes<T>
{
    public readonly T Re = re, Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors(Complex value)
        : this(T.Of((float)value.Real), T.Of((float)value.Imaginary))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors<T> operator *(Phasors<T> a, Phasors<T> b) =>
        new(T.MultiplyAdd(-a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors<T> TimesConjugate(Phasors<T> other) =>
        new(T.MultiplyAdd(Re, other.Re, Im * other.Im), T.MultiplyAdd(-Re, other.Im, Im * other.Re));
}
