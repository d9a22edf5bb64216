using IonoHil.Compare.Inference;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// A <see cref="Disturbance"/> that drifts past, by what it does overhead: its strength at its nearest, when that is, and how
/// long it takes. Its horizontal size, its heading from the magnetic meridian and its miss in half-widths come after.
/// </summary>
/// <param name="Stage">Places its priors.</param>
/// <param name="Mean">The background, of which its strength is a share.</param>
internal sealed record BlobMover(Stage Stage, DensityGrid Mean) : Mover(Stage)
{
    private const int Strength = 0, Height = 1, LogWidth = 2, Nearest = 3;
    private const int LogDuration = 4, Rise = 5, LogSize = 6, Heading = 7, Miss = 8;

    private static readonly double[] HalfWidthsKm = [8, 15], DurationsS = [350, 800];

    public override MoverKind Kind => MoverKind.Blob;

    /// <summary>As a <see cref="Gaussian"/> with an <see cref="Offset"/>, carried by a wind of some 80 m/s.</summary>
    public override Parameter[] Parameters { get; } =
    [
        new(0, Gaussian.ShareSpread, 0.03, -0.9, 2), new(Stage.MiddleKm, 60, 3, Stage.FootKm - 10, Stage.PeakKm + 10),
        Parameter.Log(11, 0.5, 0.15, 4, 45), new(0, Stage.HalfSpanS + 1, 120, -Stage.HalfSpanS, Stage.HalfSpanS),
        Parameter.Log(700, 0.7, 0.15, 100, 4000), new(0, 5, 4, -40, 40), Parameter.Log(55, 0.55, 0.15, 15, 400),
        new(90, 70, 15, -60, 240), new(0, 0.45, 0.2, -1.5, 1.5),
    ];

    public override IMediumPart Part(double[] values) => Blob(values);

    public override IEnumerable<double[]> Trials() =>
        from halfWidthKm in HalfWidthsKm
        from durationS in DurationsS.Select(durationS => Math.Max(durationS, 1.5 * Stage.CadenceS)).Distinct()
        from nearestS in Steps(-0.8 * Stage.HalfSpanS, 0.8 * Stage.HalfSpanS, 0.9 * durationS)
        from heightKm in Steps(Stage.FootKm, Stage.PeakKm, 0.8 * halfWidthKm)
        select new[] { 0, heightKm, Math.Log(halfWidthKm), nearestS, Math.Log(durationS), 0, Math.Log(400), 90, 0 };

    public override IEnumerable<double[]> Headings(double[] values) =>
        ((double[])[35, 145]).Select(headingDeg => With(values, LogSize, Parameters[LogSize].Mean, headingDeg));

    public override Size[] Sizes(double[] values)
    {
        Disturbance blob = Blob(values).After(-Stage.HalfSpanS);
        const Needs Across = Needs.Heights | Needs.Baseline, Moving = Across | Needs.Motion;
        return
        [
            new("density_cm3", blob.DensityCm3, Across) { Doubt = 0.1 },
            new("height_km", blob.HeightKm, Needs.Heights) { Doubt = 0.025 },
            new("half_width_km", blob.HalfWidthKm, Needs.Heights) { Doubt = 0.06 },
            new("horizontal_half_width_km", Math.Exp(values[LogSize]), Across) { Doubt = 0.08, IsOpenEnded = true },
            new("east_km", blob.EastKm, Across) { Doubt = 0.1 },
            new("north_km", blob.NorthKm, Across) { Doubt = 0.1 },
            new("east_speed_m_s", blob.VelocityMS.East, Moving) { Doubt = 0.1 },
            new("north_speed_m_s", blob.VelocityMS.North, Moving) { Doubt = 0.1 },
            new("vertical_speed_m_s", values[Rise], Needs.Heights | Needs.Motion),
            new("azimuth_deg", blob.VelocityMS.Horizontal.AzimuthDeg, Moving) { Doubt = 6 },
            new("speed_m_s", blob.VelocityMS.Horizontal.Length, Moving) { Doubt = 0.08, IsOpenEnded = true },
            new("relative_amplitude", values[Strength], Needs.Heights) { Doubt = 0.1 },
        ];
    }

    public override double Share(double[] values) => Math.Abs(values[Strength]);

    public override (double FromS, double ToS) Passage(double[] values) => (
        Math.Max(values[Nearest] - (1.5 * Math.Exp(values[LogDuration])), -Stage.HalfSpanS),
        Math.Min(values[Nearest] + (1.5 * Math.Exp(values[LogDuration])), Stage.HalfSpanS));

    private Disturbance Blob(double[] values)
    {
        double sizeKm = Math.Exp(values[LogSize]), north = Stage.Field.DeclinationDeg;
        Vec2 velocityMS = 1e3 * sizeKm / Math.Exp(values[LogDuration]) * Vec2.Sines(0, north + (Side * values[Heading]));
        Vec2 asideKm = sizeKm * values[Miss] * Vec2.Sines(0, north + (Side * (values[Heading] + 90)));
        double densityCm3 = values[Strength] * Mean.DensityCm3(values[Height]) * Math.Exp(values[Miss] * values[Miss]);
        Disturbance nearest = new(densityCm3, values[Height], Math.Exp(values[LogWidth]))
        {
            HorizontalHalfWidthKm = sizeKm,
            EastKm = asideKm.East,
            NorthKm = asideKm.North,
            VelocityMS = new(velocityMS.East, velocityMS.North, values[Rise]),
        };
        return nearest.After(-values[Nearest]);
    }
}
