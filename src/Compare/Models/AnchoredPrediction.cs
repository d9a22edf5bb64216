using System.Runtime.CompilerServices;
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

        double[] heightsKm = Effect(new(0, changeCm3));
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
    public static AnchoredPrediction About(Prediction traced)
    {
        List<ProfileChange> units = [.. Enumerable.Range(0, traced.Profile.Heights).Select(z => new ProfileChange(z, [1]))];
        double[][] byHeight = traced.Effects(units)[Observable.Height];
        double[] Kernel(int i) =>
            [.. byHeight.Select(effects => effects[i]).Reverse().SkipWhile(weight => weight == 0).Reverse()];
        return new(traced.Sky, new(traced, [.. Enumerable.Range(0, traced.Samples.Count).Select(Kernel)]));
    }

    public override Prediction Of(Sky other) => new AnchoredPrediction(other, anchor);

    public override double SourceKm(int i) => anchor.Traced.SourceKm(i);

    public override double[][][] Effects(List<ProfileChange> changes) => [[.. changes.Select(Effect)], []];

    protected override double[][][] ByInstrument() => [anchor.Traced.Jacobian[Observable.Height][..Instrument.Count], []];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Effect(ProfileChange change)
    {
        double[] effect = new double[Samples.Count];
        int first = Math.Max(change.First, SkyProfile.BottomKm);
        for (int i = 0; i < effect.Length; i++)
        {
            int overlap = Math.Min(change.First + change.Values.Length, anchor.Kernels[i].Length) - first;
            effect[i] = overlap > 0
                ? Cholesky.Dot(anchor.Kernels[i].AsSpan(first, overlap), change.Values.AsSpan(first - change.First)) : 0;
        }

        return effect;
    }

    /// <summary>The traced echoes, and for each the change of its height with the density at each kilometre.</summary>
    private sealed record Anchor(Prediction Traced, double[][] Kernels);
}
