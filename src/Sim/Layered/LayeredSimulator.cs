using IonoHil.Core;

namespace IonoHil.Sim.Layered;

/// <summary>
/// Vertical echoes of a medium that depends on height alone. The wave normal then stays vertical, and the ray and ray-tube
/// equations (Kryukovsky et al. 2022, systems 5 and 17) reduce exactly to integrals over height. Thread-safe.
/// </summary>
internal sealed class LayeredSimulator
{
    /// <summary>
    /// On the difference of the two rules in one panel. The finer rule is then within 1 m in height, 0.01 dB in absorption and
    /// 10⁻⁵ in spreading on the paper's model.
    /// </summary>
    private const double ToleranceKm = 8e-3, AmplitudeSlack = 30;

    /// <summary>Users differentiate the phase by frequency, which magnifies its error.</summary>
    private const double PhaseWeight = 20;

    /// <summary>A tube narrowed to this share of the reflection height is at a focus, where rays give no amplitude.</summary>
    private const double CausticShare = 1e-3;

    private readonly IonosphereModel model;
    private readonly DensityGrid grid;
    private readonly double[] breaksKm;
    private readonly (double Sin, double Cos) meridian;

    /// <summary>A disturbance with a horizontal size counts with the profile that it has above the sounder.</summary>
    public LayeredSimulator(IonosphereModel model)
    {
        (this.model, meridian) = (model, double.SinCosPi(model.Field.DeclinationDeg / 180));
        grid = DensityGrid.Of(model);
        breaksKm = ProfileBreaks.Of(grid, ToleranceKm);
    }

    /// <summary>The highest frequency that the medium reflects.</summary>
    public double CriticalFrequencyMhz(WaveMode mode)
    {
        var (peakKm, peakCm3) = grid.Peaks.DefaultIfEmpty().MaxBy(peak => peak.DensityCm3);
        return Plasma.ReflectedFrequencyMhz(Plasma.FrequencyMhz(peakCm3), mode, model.Field.GyrofrequencyMhzAt(peakKm));
    }

    /// <summary>
    /// Null above the critical frequency, exactly at a cusp, for an x wave at or below the gyrofrequency, and for an o wave
    /// along a vertical field.
    /// </summary>
    public PredictedEcho? Echo(double frequencyMhz, WaveMode mode)
    {
        bool isAlongField = model.Field.StrengthNt > 0 && Math.Abs(model.Field.DipDeg) > VerticalWave.SteepestDipDeg;
        if (!(frequencyMhz > 0) || (isAlongField && mode == WaveMode.Ordinary)
            || VerticalPath.Find(grid, new(frequencyMhz, mode, model.Field)) is not { } path)
        {
            return null;
        }

        HeightIntegrals sums =
            (path with { AmplitudeSlack = AmplitudeSlack, PhaseWeight = PhaseWeight }).Integrate(breaksKm, ToleranceKm);
        double magneticNorthKm = Math.Sign(model.Field.DipDeg) * sums.PolewardKm;
        bool isFocused = Math.Min(Math.Abs(sums.MeridianKm), Math.Abs(sums.AcrossKm)) < CausticShare * path.ReflectionKm;
        return new()
        {
            FrequencyMhz = frequencyMhz,
            Mode = mode,
            ReflectionHeightKm = path.ReflectionKm,
            VirtualHeightKm = sums.VirtualKm,
            PhaseHeightKm = sums.PhaseKm,
            PolewardOffsetKm = sums.PolewardKm,
            ReflectionEastKm = magneticNorthKm * meridian.Sin,
            ReflectionNorthKm = magneticNorthKm * meridian.Cos,
            SpreadingDistanceKm = sums.SpreadingDistanceKm,
            AbsorptionDb = sums.AbsorptionDb,
            AbsorptionAlongRayDb = sums.AbsorptionAlongRayDb,
            LosslessAmplitudeDb = isFocused ? null : PredictedEcho.FreeSpaceAmplitudeDb(model.PowerW, sums.SpreadingDistanceKm),
            Polarization = JonesVector.EllipseOfMode(mode, frequencyMhz, model.Field),
        };
    }

    /// <summary>Every echo there is, the o wave's first, each mode in the order of the frequencies.</summary>
    public IReadOnlyList<PredictedEcho> Curves(
        IReadOnlyList<double> frequenciesMhz, int threads = -1, CancellationToken cancellation = default)
    {
        int count = frequenciesMhz.Count;
        var echoes = new PredictedEcho?[2 * count];
        ParallelOptions options = new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        Parallel.For(0, echoes.Length, options, i => echoes[i] = Echo(frequenciesMhz[i % count], WaveModes.Both[i / count]));
        return [.. echoes.OfType<PredictedEcho>()];
    }
}
