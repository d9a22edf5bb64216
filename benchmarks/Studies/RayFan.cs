using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Benchmarks;

/// <summary>Steep rays through the paper's model: the launches that meet k = 0, the Spitze and the radio window.</summary>
internal static class RayFan
{
    /// <summary>
    /// Dips 0 to 85° by 5°, elevations 75 to 90°, both modes, and the given number of azimuths, which start in the magnetic
    /// meridian. Each ray has a seeded random frequency. The drift is the Hamiltonian's on landing.
    /// </summary>
    public static (Dictionary<RayFate, int> Fates, double LargestDrift) Run(double elevationStepDeg, int azimuths)
    {
        Random random = new(2022);
        DensityField density = new(IonosphereModel.Paper);
        Dictionary<RayFate, int> fates = Enum.GetValues<RayFate>().ToDictionary(fate => fate, _ => 0);
        double largestDrift = 0;
        var launches =
            from dip in Enumerable.Range(0, 18)
            from elevation in Enumerable.Range(0, (int)(15 / elevationStepDeg) + 1)
            from azimuth in Enumerable.Range(0, azimuths)
            from mode in WaveModes.Both
            let launch = Vec2.Sines(90 - (elevation * elevationStepDeg), 45 + (360.0 * azimuth / azimuths))
            select (new GeomagneticField(46_500, 5 * dip, 45), mode, launch);
        foreach (var (field, mode, launch) in launches)
        {
            Wave wave = new(field, 1.4 + (6.4 * random.NextDouble()), mode);
            TracedRay ray = new RayTracer(density, wave).Trace(launch, RayOptions.Full);
            fates[ray.Fate]++;
            largestDrift = Math.Max(largestDrift, ray.Landed ? Math.Abs(wave.At(ray.End.P, 0).X) : 0);
        }

        return (fates, largestDrift);
    }
}
