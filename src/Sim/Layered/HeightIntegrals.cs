using System.Runtime.CompilerServices;

namespace IonoHil.Sim.Layered;

/// <summary>The integrals from the ground to the reflection that make up an echo.</summary>
internal struct HeightIntegrals
{
    public double VirtualKm;
    public double PhaseKm;
    public double PolewardKm;

    /// <summary>Half the ray tube's width per radian, in the magnetic meridian.</summary>
    public double MeridianKm;

    /// <summary>Half the ray tube's width per radian, across the meridian.</summary>
    public double AcrossKm;
    public double AbsorptionDb;
    public double AbsorptionAlongRayDb;

    public readonly double SpreadingDistanceKm => 2 * Math.Sqrt(Math.Abs(MeridianKm * AcrossKm));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in HeightIntegrals part)
    {
        VirtualKm += part.VirtualKm;
        PhaseKm += part.PhaseKm;
        PolewardKm += part.PolewardKm;
        MeridianKm += part.MeridianKm;
        AcrossKm += part.AcrossKm;
        AbsorptionDb += part.AbsorptionDb;
        AbsorptionAlongRayDb += part.AbsorptionAlongRayDb;
    }
}
