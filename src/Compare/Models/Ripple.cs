using System.Numerics;
using IonoHil.Compare.Inference;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Compare.Models;

/// <summary>
/// A wave as one sounding sees it: a sinusoid in ln N, whose amplitude and phase change slowly with height. It fades out
/// towards the valley, as the ionosphere's response does.
/// </summary>
/// <param name="marks">Place it.</param>
/// <param name="wavelengthKm">The vertical wavelength to start from.</param>
internal sealed class Ripple(Landmarks marks, double wavelengthKm)
    : Formula(Role.Bend, Parameter.Log(wavelengthKm, 0.5, 0.08, ShortestKm, LongestKm), Swing, Swing, SwingChange, SwingChange)
{
    /// <summary>A longer wave shows less than a cycle under the peak, and cannot be told from the layer's own shape.</summary>
    public const double LongestKm = 130;

    private const double ShortestKm = 22;

    /// <summary>The distance over which the swing changes by <see cref="SwingChange"/>.</summary>
    private const double EnvelopeKm = 60;

    private const double FadeKm = 135, FadeScaleKm = 10;

    /// <summary>Travelling waves move the density by 3 to 15%.</summary>
    private static Parameter Swing => new(0, 0.06, 0.03, -0.5, 0.5);

    private static Parameter SwingChange => new(0, 0.03, 0.03, -0.3, 0.3);

    /// <summary>Its amplitude midway between the foot and the peak.</summary>
    public static double Share(double[] values) => double.Hypot(values[1], values[2]);

    /// <summary>Waves are taken to be as common as Gaussians.</summary>
    public override double Surprise(ReadOnlySpan<double> values, SkyProfile profile) => Gaussian.PriorDeviance;

    protected override Lanes At(Lanes heightsKm, ReadOnlySpan<double> values)
    {
        Lanes fromMiddleKm = heightsKm - new Lanes((marks.FootKm + marks.PeakKm) / 2);
        Lanes u = Vector.ClampNative(fromMiddleKm / EnvelopeKm, new(-2), new(2));
        var (sin, cos) = Vector.SinCos(Math.Tau * Math.Exp(-values[0]) * fromMiddleKm);
        Lanes wave = ((new Lanes(values[1]) + (values[3] * u)) * cos) + ((new Lanes(values[2]) + (values[4] * u)) * sin);
        return wave / (Lanes.One + Exp((new Lanes(FadeKm) - heightsKm) / FadeScaleKm));
    }
}
