using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>A node of a panel in each lane.</summary>
internal struct PathNodes
{
    /// <summary>s = √(z_r − z), and z.</summary>
    public Lanes Roots, HeightsKm;

    /// <summary>How far X lies below the value that would reflect there, and Y.</summary>
    public Lanes Gaps, Y;

    /// <summary>The density's slope, in cm⁻³ per km.</summary>
    public Lanes Slopes;
}
