using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Rays;

/// <summary>Collisional loss at a point of a ray: (ω/c) χ, in dB per km along the wave normal.</summary>
internal static class RayAbsorption
{
    public static double DbPerKm(Wave wave, double x, double sinSquared, double heightKm) => DbPerKm(
        wave.Mode == WaveMode.Ordinary, new(wave.FrequencyMhz), new(x), new(wave.YAt(heightKm)), new(sinSquared),
            new(heightKm))[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes DbPerKm(bool isOrdinary, Lanes frequenciesMhz, Lanes x, Lanes y, Lanes sin2, Lanes heightsKm)
    {
        Lanes radiansPerS = 1e6 * Math.Tau * frequenciesMhz, z = CollisionProfile.PerSecond(heightsKm) / radiansPerS;
        Lanes chi = Extinction.Of(isOrdinary, x, Vector.MaxNative(Lanes.One - x, Lanes.Zero), y, z, sin2, Lanes.One - sin2);
        return Plasma.DbPerNeper / Plasma.LightSpeedKmS * radiansPerS * chi;
    }
}
