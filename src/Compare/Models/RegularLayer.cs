using System.Numerics;
using IonoHil.Compare.Inference;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Compare.Models;

/// <summary>
/// A Chapman layer with a free bottomside: N/Nm = (1 − qG)^(1/q), where G = (e^kθ − 1 − kθ)/2k² and θ = (h − z)/H. It is
/// Chapman's at k = 1 and q = 0. With k at 0 it is a bell, and at q = 1 a parabola. Negative values give the long foot of IRI's
/// and NeQuick's layers. The priors of k and q span what Boulder's profiles and those formulas need.
/// </summary>
internal sealed class RegularLayer : Formula
{
    public const double HighestEKm = 140;

    /// <summary>The F layers' feet fade out about this height and over this distance, where the E layer takes over.</summary>
    private const double FadeKm = 95, FadeScaleKm = 5;

    /// <summary>In ln N, how far past its last echo a layer may go unheard.</summary>
    private const double SilentSpread = 0.05;

    /// <summary>The share of 1 − qG over which a foot is rounded.</summary>
    private const double Rounding = 0.03;

    /// <summary>
    /// Of the logarithm of the topside's scale height over the bottomside's. Echoes show it only behind a disturbance at the
    /// peak.
    /// </summary>
    private const double TopsideSpread = 0.4;

    private readonly bool fades;

    private RegularLayer(bool fades, params Parameter[] parameters)
        : base(Role.Layer, parameters) => this.fades = fades;

    private double? CriticalCm3 { get; init; }

    /// <summary>It may be as thin as sporadic E, which a trace does not always tell from it.</summary>
    public static RegularLayer E(Landmarks marks) => new(
        fades: false,
        Parameter.Log(marks.ECm3, marks.ELogSpread, 0.1, marks.ECm3 / 300, marks.FirstCm3),
        new(108, 7, 3, 85, HighestEKm),
        Parameter.Log(9, 0.5, 0.15, 2, 25),
        new(1, 0.8, 0.3, -1.5, 4));

    /// <summary>
    /// It is kept too thick to pass for a disturbance. By night it stands for the ionization under the F layer.
    /// </summary>
    public static RegularLayer F1(Landmarks marks) => new(
        fades: true,
        Parameter.Log(double.Lerp(0.15, 0.6, marks.Dayness) * marks.ECm3, 1.2, 0.3, marks.ECm3 / 300, marks.TopCm3),
        new(180, 25, 8, 130, 240),
        Parameter.Log(32, 0.35, 0.15, 16, 90));

    public static RegularLayer F2(Landmarks marks, Family departures) => new(
        fades: true,
        Parameter.Log(marks.TopCm3, marks.CriticalCm3 is null ? 0.4 : 0.2, 0.05, marks.TopCm3 / 5, 20 * marks.TopCm3),
        new(marks.PeakKm, 60, 8, 150, 800),
        Parameter.Log(42, 0.5, 0.1, 10, 200),
        new(1, 0.85 / departures.Usual, 0.3, -3, 5, departures),
        new(0, 0.36 / departures.Usual, 0.15, -0.8, 1.1, departures),
        new(0, TopsideSpread / departures.Usual, 0.15, -1.5, 1.5, departures))
    {
        CriticalCm3 = marks.CriticalCm3,
    };

    /// <summary>A peak above the cusp that ends the trace would have returned echoes beyond it.</summary>
    public override double Surprise(ReadOnlySpan<double> values, SkyProfile profile) =>
        CriticalCm3 is { } mostCm3 ? Math.Pow(Math.Log(Math.Max(profile.Peak.DensityCm3 / mostCm3, 1)) / SilentSpread, 2) : 0;

    protected override Lanes At(Lanes heightsKm, ReadOnlySpan<double> values)
    {
        // The formula loses its digits at 0 itself.
        static double OffZero(double value) => Math.Abs(value) < 1e-3 ? value + 2e-3 : value;
        double shape = values.Length < 4 ? 1 : OffZero(values[3]);
        Lanes theta = (new Lanes(values[1]) - heightsKm) * Math.Exp(-values[2]);
        theta = values.Length > 5
            ? Vector.Max(theta, Lanes.Zero) + (Math.Exp(-values[5]) * Vector.Min(theta, Lanes.Zero))
            : theta;
        Lanes k = Vector.ConditionalSelect(Vector.GreaterThan(theta, Lanes.Zero), new Lanes(shape), Lanes.One);
        Lanes fall = (Exp(k * theta) - Lanes.One - (k * theta)) / (2 * k * k);
        if (values.Length > 4 && theta[0] > 0)
        {
            // The parabola's foot is rounded, so that a fit can move it.
            double q = OffZero(values[4]);
            Lanes left = Lanes.One - (q * fall);
            left = (left
                + Vector.SquareRoot((left * left) + (Rounding * Rounding * Vector.Min(q * q * fall * fall, Lanes.One)))) / 2;
            fall = Vector.ConditionalSelect(
                Vector.GreaterThan(theta, Lanes.Zero), -Vector.Log(left + new Lanes(1e-30)) / q, fall);
        }

        Lanes density = Exp(new Lanes(values[0]) - fall);
        return fades && heightsKm[0] < FadeKm + (20 * FadeScaleKm)
            ? density / (Lanes.One + Exp((new Lanes(FadeKm) - heightsKm) / FadeScaleKm))
            : density;
    }
}
