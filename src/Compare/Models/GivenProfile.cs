using IonoHil.Compare.Inference;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Models;

/// <summary>
/// A background that is known. With a family it may drift: the logarithm of its scale, and how far it is raised.
/// </summary>
internal sealed class GivenProfile(DensityGrid grid, Family? drift = null, double surprise = 0) : IPart
{
    private const double HighestKm = 1100;

    public Role Role => Role.Layer;

    public Parameter[] Parameters { get; } = drift is null ? []
        : [new(0, 3, 0.05, -2, 2, drift), new(0, 200, 5, -150, 150, drift)];

    public static DensityGrid GridOf(IonosphereModel model) => new(model.BackgroundAt, HighestKm, 0.5);

    public double Surprise(ReadOnlySpan<double> values, SkyProfile profile) => surprise;

    public void AddTo(Span<double> sum, ReadOnlySpan<double> values)
    {
        var (scale, shiftKm) = values.IsEmpty ? (1, 0) : (Math.Exp(values[0]), values[1]);
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += scale * grid.DensityCm3(Within(i - shiftKm));
        }
    }

    public IEnumerable<ProfileChange> Changes(double[] values, SkyProfile profile)
    {
        if (values is not [var logScale, var shiftKm])
        {
            return [];
        }

        double[] scaled = new double[profile.Heights];
        AddTo(scaled, values);
        double scale = Math.Exp(logScale);
        return [new(0, scaled), new(0, [.. scaled.Select((_, i) => -scale * grid.SlopePerKm(Within(i - shiftKm)))])];
    }

    private double Within(double heightKm) => Math.Clamp(heightKm, 0, grid.Cells * grid.StepKm);
}
