namespace IonoHil.Core;

/// <summary>Constants and conversions of a cold electron plasma (CODATA 2018).</summary>
internal static class Plasma
{
    public const double LightSpeedKmS = 299_792.458;

    /// <summary>Squared plasma frequency, in MHz², of one electron per cm³.</summary>
    public const double Mhz2PerCm3 = 80.61638604e-6;

    public const double GyroMhzPerNt = 27.99248987e-6;

    /// <summary>20 lg e.</summary>
    public const double DbPerNeper = 8.685889638065037;

    public static double FrequencyMhz(double densityCm3) => Math.Sqrt(Mhz2PerCm3 * Math.Max(densityCm3, 0));

    public static double DensityCm3(double plasmaFrequencyMhz) => plasmaFrequencyMhz * plasmaFrequencyMhz / Mhz2PerCm3;

    /// <summary>The density that reflects a vertical wave; not positive for an x wave at or below the gyrofrequency.</summary>
    public static double ReflectingDensityCm3(double frequencyMhz, WaveMode mode, double gyrofrequencyMhz) =>
        frequencyMhz * (mode == WaveMode.Ordinary ? frequencyMhz : frequencyMhz - gyrofrequencyMhz) / Mhz2PerCm3;

    /// <summary>The plasma frequency that reflects a vertical wave; zero for an x wave at or below the gyrofrequency.</summary>
    public static double ReflectingMhz(double frequencyMhz, WaveMode mode, double gyrofrequencyMhz) =>
        FrequencyMhz(ReflectingDensityCm3(frequencyMhz, mode, gyrofrequencyMhz));

    /// <summary>The frequency that reflects at a given plasma frequency: f_o² = f_x (f_x − f_H).</summary>
    public static double ReflectedFrequencyMhz(double plasmaFrequencyMhz, WaveMode mode, double gyrofrequencyMhz) =>
        mode == WaveMode.Ordinary
            ? plasmaFrequencyMhz
            : (gyrofrequencyMhz / 2) + double.Hypot(plasmaFrequencyMhz, gyrofrequencyMhz / 2);
}
