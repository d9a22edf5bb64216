using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>A peak that a trace accounts for.</summary>
/// <param name="Peak">The peak.</param>
/// <param name="Wave">Its frequency, in the trace's mode.</param>
/// <param name="Weight">Its weight in a fit of the trace, per km².</param>
internal readonly record struct Claim(Peak Peak, Wave Wave, double Weight);

/// <summary>The o and x traces of one layer, laid over a picture.</summary>
/// <param name="Shape">Its frequencies.</param>
/// <param name="HeightsKm">Its heights, in the order of <see cref="LayerShape.Terms"/>.</param>
/// <param name="Claims">The peaks on its traces.</param>
/// <param name="Evidence">ln of how much likelier the picture is with it than as clutter alone, less its prior's cost.</param>
internal sealed record LayerPair(LayerShape Shape, double[] HeightsKm, List<Claim> Claims, double Evidence)
{
    /// <summary>It is no layer of its own, but the top of the one below, fitted apart.</summary>
    public bool IsTip { get; init; }

    public double FirstMhz => Claims.Count == 0 ? Shape.EndMhz : Claims.Min(claim => claim.Wave.PlasmaMhz);
}
