using IonoHil.Compare.Models;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>A trial disturbance in the linearised fit.</summary>
/// <param name="Disturbance">With the density that fits best.</param>
/// <param name="SigmaCm3">The standard error of that density, everything else being free.</param>
/// <param name="Step">How the other unknowns move to make room for it.</param>
internal sealed record Bump(Disturbance Disturbance, double SigmaCm3, Func<double[]> Step)
{
    /// <summary>By how much it lowers χ².</summary>
    public double Gain => Math.Pow(Disturbance.DensityCm3 / SigmaCm3, 2);

    /// <summary>Added to its fit, with the other unknowns moved to suit, or left alone where that move was not linear.</summary>
    public Fit AddedTo(Fit fit) => new[] { fit.Sky.Moved(Step()), fit.Sky }
        .Select(sky => fit.Of(sky.With(Disturbance, fit.Profile.BackgroundCm3(Disturbance.HeightKm))))
            .MinBy(trial => trial.Cost)!;
}
