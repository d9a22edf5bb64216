using IonoHil.Compare;
using IonoHil.Sim;

namespace IonoHil.Benchmarks.Studies;

/// <summary>One seeded sky and what the comparator made of it.</summary>
internal sealed record Trial(int Seed, IonosphereModel Truth, Comparison Result, double Seconds)
{
    public Disturbance True => Truth.Disturbances[0];

    /// <summary>The strongest reported disturbance, if it has the true one's sign and lies within 15 km of it.</summary>
    public DisturbanceEstimate? Found =>
        Truth.Disturbances.Count > 0 && Result.Disturbances is [var first, ..] && IsTheTrueOne(first) ? first : null;

    public double DensityError => Math.Abs((Found?.DensityCm3.Value / True.DensityCm3) - 1 ?? double.PositiveInfinity);

    public double WidthError => Math.Abs((Found?.HalfWidthKm.Value / True.HalfWidthKm) - 1 ?? double.PositiveInfinity);

    public double HeightErrorKm => Math.Abs(Found?.HeightKm.Value - True.HeightKm ?? double.PositiveInfinity);

    public static bool Covers(Estimate? estimate, double truth) =>
        estimate is not null && !(estimate.Low > truth) && !(estimate.High < truth);

    /// <summary>Whether density and width were found to within this share, and the height to within this distance.</summary>
    public bool IsWithin(double share, double heightKm) => Math.Max(DensityError, WidthError) < share && HeightErrorKm < heightKm;

    private bool IsTheTrueOne(DisturbanceEstimate found) =>
        found.DensityCm3.Value * True.DensityCm3 > 0 && Math.Abs(found.HeightKm.Value - True.HeightKm ?? 0) < 15;
}
