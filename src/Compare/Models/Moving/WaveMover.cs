using IonoHil.Compare.Inference;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// A <see cref="TravellingWave"/>. The lag of x behind o gives its wavenumber along the magnetic meridian, and tilt and focusing
/// give the square of the whole, so the square of that across the meridian is the other unknown.
/// </summary>
internal sealed record WaveMover(Stage Stage) : Mover(Stage)
{
    /// <summary>The buoyancy period of the F region. No gravity wave is quicker.</summary>
    public const double ShortestPeriodMin = 8;

    private const int Cos = 0, Sin = 1, LogPeriod = 2, Up = 3, Along = 4, AcrossSquared = 5, Height = 6, LogWidth = 7, Bend = 8;
    private const int Swell = 9, Fade = 10;

    /// <summary>Wavenumbers are in cycles per this distance, and the phase's bend is in radians at a tenth of it.</summary>
    private const double UnitKm = 1000;

    /// <summary>A weaker wave beside it shifts the count of its cycles in a window by about this much.</summary>
    private const double CycleDoubt = 0.07;

    public override MoverKind Kind => MoverKind.Wave;

    public override int Strengths => 2;

    /// <summary>Medium-scale waves: 3 to 15%, 10 to 60 minutes, 100 to 500 km long and 80 to 300 km in height.</summary>
    public override Parameter[] Parameters { get; } =
    [
        new(0, 0.07, 0.02, -0.4, 0.4), new(0, 0.07, 0.02, -0.4, 0.4), Parameter.Log(25, 0.8, 0.03, 3, 400),
        new(5, 6, 1, -25, 25), new(0, 4, 1, -14, 14), new(8, 20, 6, 0.01, 150),
        new(Stage.PeakKm - 45, 40, 15, Stage.FootKm, Stage.PeakKm + 20), Parameter.Log(100, 0.4, 0.2, 35, 500),
        new(0, 0.7, 0.4, -6, 6), new(0, 0.15, 0.2, -4, 4), new(0, 0.2, 0.3, 0, 8),
    ];

    private double UnitS => Math.Max(Stage.HalfSpanS, 1);

    public override IMediumPart Part(double[] values) => Wave(values);

    public override IEnumerable<double[]> Trials()
    {
        double spanMin = 2 * Stage.HalfSpanS / 60, stepUp = Math.Min(0.25 * UnitKm / (Stage.PeakKm - Stage.FootKm), 3);
        double quickestMin = Math.Max(2.05 * Stage.CadenceS / 60, 0.6 * ShortestPeriodMin);
        double[] usual = [.. Parameters.Select(parameter => parameter.Mean)];
        return from perMin in Steps(0.9 / spanMin, 1 / quickestMin, 0.3 / spanMin)
               from up in Steps(-8, 18, stepUp)
               select With(usual, LogPeriod, -Math.Log(perMin), up, 0, 0.01);
    }

    public override IEnumerable<double[]> Headings(double[] values) =>
        [With(values, Along, 3, 4), With(values, Along, -3, 4), With(values, Along, 0, 25)];

    /// <summary>With a crest at this height in the window's middle, which sinks and slopes as a front does.</summary>
    public double[] WithCrest(
        double share, double wavelengthKm, double heightKm, double sinkingMS, (double Along, double AcrossSquared) slope)
    {
        double up = Math.CopySign(UnitKm / wavelengthKm, sinkingMS), periodMin = 1e3 * UnitKm / up / (60 * sinkingMS);
        var (sin, cos) = double.SinCosPi(2 * up * (heightKm - Stage.MiddleKm) / UnitKm);
        return With(
            [.. Parameters.Select(parameter => parameter.Mean)], Cos, share * cos, share * sin, Math.Log(periodMin), up,
            slope.Along * up, slope.AcrossSquared * up * up);
    }

    public override double[] Folding(Random random)
    {
        double share = Between(random, 0.06, 0.16), cycles = Between(random, 2.5, 8);
        var (sin, cos) = double.SinCosPi(Between(random, 0, 2));
        var (across, along) = double.SinCosPi(random.NextDouble());
        double[] values = With([.. Parameters.Select(parameter => parameter.Mean)], Cos, share * cos, share * sin);
        return With(values, Up, Between(random, 3, 9), cycles * along, Math.Pow(cycles * across, 2), Stage.PeakKm - 10);
    }

    public override Size[] Sizes(double[] values)
    {
        TravellingWave wave = Wave(values);
        const Needs Across = Needs.Heights | Needs.Baseline;
        double firstDeg = wave.PhaseDeg - (360 * Stage.HalfSpanS / (60 * wave.PeriodMin));
        return
        [
            new("relative_amplitude", Share(values), Needs.Heights) { Doubt = 0.16 },
            new("period_min", wave.PeriodMin, Needs.Motion) { Doubt = CycleDoubt * wave.PeriodMin * 30 / UnitS },
            new("horizontal_wavelength_km", wave.HorizontalWavelengthKm, Across) { Doubt = 0.07, IsOpenEnded = true },
            new("vertical_wavelength_km", Math.Abs(UnitKm / values[Up]), Needs.Heights) { Doubt = 0.1, IsOpenEnded = true },
            new("azimuth_deg", wave.AzimuthDeg, Across) { Doubt = 8 },
            new("phase_deg", firstDeg, Needs.Heights) { Doubt = 10 },
            new("height_km", wave.HeightKm, Needs.Heights) { Doubt = 0.03 },
            new("half_width_km", wave.HalfWidthKm, Needs.Heights) { Doubt = 0.1, IsOpenEnded = true },
            new("speed_m_s", wave.SpeedMS, Across | Needs.Motion) { Doubt = 0.07, IsOpenEnded = true },
            new("vertical_speed_m_s", -1e3 * UnitKm / values[Up] / (60 * wave.PeriodMin), Needs.Heights | Needs.Motion)
            {
                Doubt = 0.08,
                IsOpenEnded = true,
            },
        ];
    }

    public override double Share(double[] values) =>
        double.Hypot(values[Cos], values[Sin]) * Math.Exp(LogSwell(values, Strongest(values)));

    public override (double FromS, double ToS) Passage(double[] values)
    {
        double most = LogSwell(values, Strongest(values));
        double[] strong = [.. Steps(-1, 1.001, 0.02).Where(x => LogSwell(values, x) > most - 1)];
        return (strong[0] * Stage.HalfSpanS, strong[^1] * Stage.HalfSpanS);
    }

    public static double PeriodMin(double[] values) => Math.Exp(values[LogPeriod]);

    public static bool CrestsRise(double[] values) => values[Up] < 0;

    private static double LogSwell(double[] values, double x) => x * (values[Swell] - (values[Fade] * x));

    /// <summary>Within the middle half of the window, so that a slight trend is not carried to its ends.</summary>
    private double Strongest(double[] values) =>
        Stage.HalfSpanS == 0 ? 0 : Math.Clamp(values[Swell] / (2 * Math.Max(values[Fade], 0.5)), -0.5, 0.5);

    private TravellingWave Wave(double[] values)
    {
        double across = Side * Math.Sqrt(values[AcrossSquared]), up = Math.Abs(values[Up]) < 1e-6 ? 1e-6 : values[Up];

        // The phase and the vertical wavenumber are those at the middle height, whatever the envelope does.
        double bend = values[Bend] * Math.Pow(10 / UnitKm, 2);
        double riseKm = values[Height] - Stage.MiddleKm, kz = Math.Tau * up / UnitKm;
        double phase = Math.Atan2(-values[Sin], values[Cos]) + (riseKm * (kz + (bend * riseKm)));
        return new(
            double.Hypot(values[Cos], values[Sin]), PeriodMin(values), UnitKm / double.Hypot(values[Along], across),
            Math.Tau / (kz + (2 * bend * riseKm)), Stage.AzimuthDeg(values[Along], across), double.RadiansToDegrees(phase),
            values[Height], Math.Exp(values[LogWidth]))
        {
            PhaseBend = bend,
            Swell = values[Swell] / UnitS,
            Fade = values[Fade] / (UnitS * UnitS),
        };
    }
}
