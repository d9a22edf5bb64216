using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Models;

/// <summary>
/// The logarithm of a sky's density at given true heights. Unlike a trace it has no cusps, so a fit to it finds its way from
/// afar.
/// </summary>
internal sealed class LevelPrediction : Prediction
{
    private readonly double[] densitiesCm3;

    public LevelPrediction(Sky sky, Samples levels)
        : base(sky, levels)
    {
        densitiesCm3 = [.. levels.Positions.Select(heightKm => Math.Max(Profile.DensityCm3(heightKm), 100))];
        Values = [[.. densitiesCm3.Select(densityCm3 => Math.Log(densityCm3))]];
    }

    public override double[][] Values { get; }

    public override Prediction Of(Sky other) => new LevelPrediction(other, Samples);

    public override double SourceKm(int i) => Samples.Positions[i];

    public override double[][][] Effects(List<ProfileChange> changes) => [[.. changes.Select(Effect)]];

    protected override double[][][] ByInstrument() => [[.. Enumerable.Repeat(new double[Samples.Count], Instrument.Count)]];

    private double[] Effect(ProfileChange change)
    {
        double[] effect = new double[Samples.Count];
        for (int i = 0; i < effect.Length; i++)
        {
            int below = (int)Samples.Positions[i];
            effect[i] = double.Lerp(change.At(below), change.At(below + 1), Samples.Positions[i] - below) / densitiesCm3[i];
        }

        return effect;
    }
}
