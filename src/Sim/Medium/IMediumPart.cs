using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Medium;

/// <summary>A term of the medium N₀(z)(1 + Σ relative parts) + Σ other parts.</summary>
internal interface IMediumPart
{
    /// <summary>Whether it is a share of the background, and not a density.</summary>
    bool IsRelative { get; }

    /// <summary>The direction along which it changes, if it is the same all along the other horizontal one.</summary>
    Vec2? Heading { get; }

    void AddTo(in Lane3 placesKm, Lanes timesS, ref Jet sum);

    /// <summary>How many times a move from a place fits into the longest step that cannot pass over it.</summary>
    double Reach(Vec3 placeKm, Vec3 moveKm, double timeS);
}

internal static class MediumParts
{
    /// <summary>A step may cover one width of a feature, plus whatever lies more than three widths from it.</summary>
    public static double Reach(double widthsAway, double widthsMoved) => Math.Max(1, widthsAway - 2) / widthsMoved;

    /// <summary>exp(−x), kept clear of the slow arithmetic near underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Decay(Lanes x) => Vector.Exp(-Vector.MinNative(x, new(100)));

    /// <summary>The whole medium, from the background and its first two derivatives by height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sum(
        this IMediumPart[] parts, in Lane3 placesKm, Lanes timesS, Lanes background, Lanes slope, Lanes curvature, out Jet sum)
    {
        sum = default;
        foreach (IMediumPart part in parts)
        {
            if (part.IsRelative)
            {
                part.AddTo(placesKm, timesS, ref sum);
            }
        }

        sum.Modulate(background, slope, curvature);
        foreach (IMediumPart part in parts)
        {
            if (!part.IsRelative)
            {
                part.AddTo(placesKm, timesS, ref sum);
            }
        }
    }
}
