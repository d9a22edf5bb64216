using IonoHil.Core;
using IonoHil.Core.Calibrations;

namespace IonoHil.Driver.Processing;

/// <summary>What turns samples into fields.</summary>
/// <param name="AzimuthsDeg">The antenna on each channel, east of geographic north.</param>
/// <param name="FullScaleDb">The rms field along an antenna, over 1 µV/m, that gives a full-scale sine.</param>
internal sealed record Antennas(IReadOnlyList<double> AzimuthsDeg, double FullScaleDb);

/// <summary>Where echoes are looked for.</summary>
internal sealed record EchoGrid
{
    /// <summary>The most that can be asked for. A recording keeps this much, so that it can be processed again.</summary>
    public const double HighestKm = 3000;

    /// <summary>Below this is the ground wave.</summary>
    public double MinHeightKm { get; init; } = 80;

    public double MaxHeightKm { get; init; } = 1000;

    /// <summary>Echoes lie at whole multiples of this. At the default, neighbours have nearly independent errors.</summary>
    public double StepKhz { get; init; } = 25;
}

/// <summary>All that processing needs besides the recording.</summary>
/// <param name="Sweep">The sweep really made.</param>
/// <param name="Field">Gives the modes' ellipses.</param>
/// <param name="Antennas">The receiver.</param>
internal sealed record ProcessingSettings(Sweep Sweep, GeomagneticField Field, Antennas Antennas)
{
    public EchoGrid Grid { get; init; } = new();

    public Calibration? Calibration { get; init; }

    /// <summary>The distance to the transmitter, which the ground wave has come.</summary>
    public double PathKm { get; init; }

    /// <summary>The instrument's delay: the calibration's, unless the direct wave has given it.</summary>
    public double? MeasuredDelayUs { get; init; }
}
