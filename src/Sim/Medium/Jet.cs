using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Medium;

/// <summary>A density at a place in each lane, with its rate per second and its first two derivatives per km.</summary>
internal struct Jet
{
    public Lanes Value, Rate;
    public Lane3 Gradient;
    public Lanes EastEast, EastNorth, EastUp, NorthNorth, NorthUp, UpUp;

    /// <summary>N₀(1 + this), where N₀ depends on height alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Modulate(Lanes background, Lanes slope, Lanes curvature)
    {
        Lanes factor = Lanes.One + Value;
        UpUp = (UpUp * background) + (2 * slope * Gradient.Up) + (curvature * factor);
        EastUp = (EastUp * background) + (slope * Gradient.East);
        NorthUp = (NorthUp * background) + (slope * Gradient.North);
        EastEast *= background;
        EastNorth *= background;
        NorthNorth *= background;
        Gradient = new(background * Gradient.East, background * Gradient.North, (background * Gradient.Up) + (slope * factor));
        Rate *= background;
        Value = background * factor;
    }

    /// <summary>Adds a term that depends on height and on the distance s along a heading, given by its derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPlane(double east, double north, Lanes byS, Lanes byZ, Lanes bySS, Lanes bySZ, Lanes byZZ)
    {
        Gradient += new Lane3(east * byS, north * byS, byZ);
        EastEast += east * east * bySS;
        EastNorth += east * north * bySS;
        NorthNorth += north * north * bySS;
        EastUp += east * bySZ;
        NorthUp += north * bySZ;
        UpUp += byZZ;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lane3 GradientChange(in Lane3 move) => new(
        (EastEast * move.East) + (EastNorth * move.North) + (EastUp * move.Up),
        (EastNorth * move.East) + (NorthNorth * move.North) + (NorthUp * move.Up),
        (EastUp * move.East) + (NorthUp * move.North) + (UpUp * move.Up));
}
