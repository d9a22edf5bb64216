using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>
/// Echoes to first order in the density, about a sky that already fits them. Every rival that fits has nearly that profile,
/// however it divides it into parts. So this ranks rivals almost as tracing does, and has no cusps for a fit to stick at.
/// </summary>
internal sealed class AnchoredPrediction : Prediction
{
    private readonly Anchor anchor;

    private AnchoredPrediction(Sky sky, Anchor anchor)
        : base(sky, anchor.Traced.Samples)
    {
        this.anchor = anchor;
        SkyProfile own = anchor.Traced.Profile;
        double[] changeCm3 = new double[Profile.Heights];
        for (int z = 0; z < changeCm3.Length; z++)
        {
            changeCm3[z] = Math.Max(Profile.DensityCm3(z), 0) - Math.Max(own.DensityCm3(z), 0);
        }

        double[] heightsKm = Effects([new(0, changeCm3)])[Observable.Height][0];
        for (int i = 0; i < heightsKm.Length; i++)
        {
            heightsKm[i] += anchor.Traced.Values[Observable.Height][i];
            for (int k = Instrument.Field; k < Instrument.Count; k++)
            {
                heightsKm[i] += anchor.Traced.Jacobian[Observable.Height][k][i] * (sky.Values[k] - anchor.Traced.Unknowns[k]);
            }
        }

        Values = [heightsKm, anchor.Traced.Values[Observable.Amplitude]];
    }

    public override double[][] Values { get; }

    /// <param name="traced">Of heights alone.</param>
    public static AnchoredPrediction About(EchoPrediction traced) => new(traced.Sky, new(traced, traced.HeightKernels()));

    public override Prediction Of(Sky other) => new AnchoredPrediction(other, anchor);

    public override double SourceKm(int i) => anchor.Traced.SourceKm(i);

    public override double[][][] Effects(List<ProfileChange> changes)
    {
        double[][] effects = [.. changes.Select(_ => new double[Samples.Count])];
        for (int group = 0; group < anchor.Kernels.Length; group++)
        {
            anchor.Kernels[group].Apply(changes, SkyProfile.BottomKm, effects, group * Dots.Rows);
        }

        return [effects, []];
    }

    protected override double[][][] ByInstrument() => [anchor.Traced.Jacobian[Observable.Height][..Instrument.Count], []];

    /// <summary>The traced echoes, and for each the change of its height with the density at each kilometre.</summary>
    private sealed record Anchor(Prediction Traced, EchoKernels[] Kernels);
}
