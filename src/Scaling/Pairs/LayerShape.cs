using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>The frequencies that fix the form of one layer's o and x traces. All are plasma frequencies.</summary>
/// <param name="FromMhz">Where the layer takes over from the one below, which retards it.</param>
/// <param name="CriticalMhz">Its peak, as the o wave sees it.</param>
internal readonly record struct LayerShape(double FromMhz, double CriticalMhz)
{
    /// <summary>The number of heights that the traces are linear in; see <see cref="Terms"/>.</summary>
    public const int Count = 5;

    public const int Base = 0, Thickness = 1, Underlying = 2, Tail = 3, ExtraordinaryOffset = 4;

    /// <summary>Where a layer above takes over, short of the peak.</summary>
    public double UntilMhz { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The share by which the x wave sees all frequencies higher: it turns elsewhere, and the field is not exact.
    /// </summary>
    public double ExtraordinaryShift { get; init; }

    public double EndMhz => Math.Min(UntilMhz, CriticalMhz);

    public double Scale(WaveMode mode) => mode == WaveMode.Ordinary ? 1 : 1 + ExtraordinaryShift;

    /// <summary>
    /// The virtual height per km of: the height at which the layer begins, the half-thickness of its parabola, that of the layer
    /// below, a tail whose plasma frequency rises evenly, and an offset of the x trace.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LayerTerms Terms(Wave wave)
    {
        double scale = Scale(wave.Mode), fromMhz = scale * FromMhz, criticalMhz = scale * CriticalMhz;
        var (path, slope) = wave.InParabola(fromMhz, criticalMhz);
        double below = fromMhz * fromMhz, over = Math.Max((wave.PlasmaMhz * wave.PlasmaMhz) - below, 0);
        return new(
            path, wave.Retardation(fromMhz), Math.PI / 2 * (wave.PlasmaMhz - fromMhz) / criticalMhz,
            wave.Mode == WaveMode.Ordinary ? 0 : 1, slope, -below / (over + (0.02 * below)));
    }

    /// <summary>The true height at which the layer ends.</summary>
    public double TopKm(ReadOnlySpan<double> heightsKm) => heightsKm[Base]
        + (heightsKm[Thickness] * (Depth(FromMhz) - Depth(EndMhz))) + (heightsKm[Tail] * (EndMhz - FromMhz) / CriticalMhz);

    /// <summary>How many half-thicknesses under the peak a plasma frequency lies.</summary>
    public double Depth(double plasmaMhz) => Math.Sqrt(Math.Max(1 - (plasmaMhz * plasmaMhz / (CriticalMhz * CriticalMhz)), 0));
}

/// <summary>What each of a layer's heights adds to one wave's virtual height, and to its slope per e-fold of frequency.</summary>
internal readonly record struct LayerTerms(
    double Thickness, double Underlying, double Tail, double Offset, double ThicknessSlope, double UnderlyingSlope)
{
    public double HeightKm(ReadOnlySpan<double> km) => km[LayerShape.Base] + (km[LayerShape.Thickness] * Thickness)
        + (km[LayerShape.Underlying] * Underlying) + (km[LayerShape.Tail] * Tail) + (km[LayerShape.ExtraordinaryOffset] * Offset);

    public double SlopeKm(ReadOnlySpan<double> km) =>
        (km[LayerShape.Thickness] * ThicknessSlope) + (km[LayerShape.Underlying] * UnderlyingSlope);
}
