using System.Runtime.InteropServices;
using IonoHil.Sim.Medium;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Bundles;

/// <summary>How a ray's place and refractive index vector change with something.</summary>
internal struct Tube
{
    public Lane3 R, P;
}

/// <summary>Everything that is integrated along the rays of a bundle, one to a lane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct BundleState
{
    /// <summary>How many vectors it is: without its tubes, without <see cref="ByFrequency"/>, and whole.</summary>
    public const int Bare = 11, Short = 23, Whole = 29;

    public Lane3 R, P;
    public Lanes GroupKm, PhaseKm, XRate, AbsorptionDb, AbsorptionAlongRayDb;

    /// <summary>By the eastward and the northward launch sine, and by ln f.</summary>
    public Tube ByEast, ByNorth, ByFrequency;
}
