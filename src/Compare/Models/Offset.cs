using IonoHil.Compare.Inference;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare.Models;

/// <summary>
/// Makes a Gaussian a blob off to one side: the logarithm of its horizontal half-width, and its centre's distance along and
/// across the magnetic meridian, in half-widths. The Gaussian's density stays that above the sounder.
/// </summary>
internal sealed class Offset(Gaussian gaussian) : IPart
{
    public Gaussian Gaussian => gaussian;

    public Role Role => Role.Excess;

    /// <summary>
    /// A blob that is seen lies within about a half-width. East and west of the meridian look alike, so one stands for both.
    /// </summary>
    public Parameter[] Parameters { get; } =
        [Parameter.Log(55, 0.4, 0.15, 20, 200), new(0, 0.55, 0.15, -1.5, 1.5), new(0.5, 0.3, 0.15, 0, 1.5)];

    public Disturbance Of(Sky sky)
    {
        double[] own = sky.ValuesOf(this);
        double sizeKm = Math.Exp(own[0]), north = sky.Field.DeclinationDeg;
        var (eastKm, northKm) = sizeKm * ((own[1] * Vec2.Sines(0, north)) + (own[2] * Vec2.Sines(0, north + 90)));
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
