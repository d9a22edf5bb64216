using IonoHil.Compare.Inference;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare.Models;

/// <summary>
/// Makes a Gaussian a blob off to one side: the logarithm of its horizontal half-width, its centre's distance along the
/// magnetic meridian in half-widths, and the square of that across it. The Gaussian's density stays that above the sounder.
/// </summary>
internal sealed class Offset(Gaussian gaussian) : IPart
{
    /// <summary>The usual half-width, and squared distance across the meridian.</summary>
    private const double UsualKm = 55, UsualAcross = 0.3;

    public Gaussian Gaussian => gaussian;

    public Role Role => Role.Excess;

    /// <summary>
    /// A blob that is seen lies within about a half-width. East and west of the meridian look alike, so echoes change with the
    /// square of that distance. By the distance itself, a linearised error would vanish on the meridian.
    /// </summary>
    public Parameter[] Parameters { get; } =
        [Parameter.Log(UsualKm, 0.4, 0.15, 20, 200), new(0, 0.55, 0.15, -1.5, 1.5), new(UsualAcross, 0.35, 0.15, 0.01, 2)];

    /// <summary>
    /// A flat sky with one Gaussian as a blob in four places, the usual one first. A cusp keeps a descent near where it began.
    /// Rays turn towards a distant blob, so it is weaker overhead than the flat Gaussian that imitates it.
    /// </summary>
    public static IEnumerable<Sky> Starts(Sky flat, Gaussian gaussian) =>
        from start in ((double SizeKm, double Along, double Across, double Share)[])
        [
            (UsualKm, 0, UsualAcross, 1), (UsualKm, 0.6, UsualAcross, 0.85), (UsualKm, -0.6, UsualAcross, 0.85),
            (42, 0, 0.7, 0.65),
        ]
        let density = flat.IndexOf(gaussian)
        select flat.With(density, start.Share * flat.Values[density])
            .With(new Offset(gaussian), [Math.Log(start.SizeKm), start.Along, start.Across]);

    public Disturbance Of(Sky sky)
    {
        double[] own = sky.ValuesOf(this);
        double sizeKm = Math.Exp(own[0]), north = sky.Field.DeclinationDeg;
        var (eastKm, northKm) = sizeKm * ((own[1] * Vec2.Sines(0, north)) + (Math.Sqrt(own[2]) * Vec2.Sines(0, north + 90)));
        Disturbance blob = Gaussian.Of(sky.ValuesOf(gaussian)) with
        {
            HorizontalHalfWidthKm = sizeKm,
            EastKm = eastKm,
            NorthKm = northKm,
        };
        return blob with { DensityCm3 = blob.DensityCm3 / blob.OverheadShare };
    }

    public void AddTo(Span<double> sum, ReadOnlySpan<double> values)
    {
        // It changes nothing above the sounder.
    }

    public IEnumerable<ProfileChange> Changes(double[] values, SkyProfile profile) =>
        values.Select(_ => new ProfileChange(0, []));
}
