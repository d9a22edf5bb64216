using System.Runtime.CompilerServices;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Medium;

/// <summary>As many vectors along east, north and up as a processor's vector has lanes.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct Lane3(Lanes east, Lanes north, Lanes up)
{
    public Lanes East = east, North = north, Up = up;

    /// <summary>The same in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lane3(Vec3 all)
        : this(new(all.East), new(all.North), new(all.Up))
    {
    }

    public readonly Vec3 this[int lane] => new(East[lane], North[lane], Up[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane3 operator +(in Lane3 a, in Lane3 b) => new(a.East + b.East, a.North + b.North, a.Up + b.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane3 operator -(in Lane3 a, in Lane3 b) => new(a.East - b.East, a.North - b.North, a.Up - b.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane3 operator *(Lanes k, in Lane3 a) => new(k * a.East, k * a.North, k * a.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lanes Dot(in Lane3 other) => (East * other.East) + (North * other.North) + (Up * other.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lane3 Cross(in Lane3 other) => new(
        (North * other.Up) - (Up * other.North),
        (Up * other.East) - (East * other.Up),
        (East * other.North) - (North * other.East));
}
