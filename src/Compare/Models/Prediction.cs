using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Models;

/// <summary>What a <see cref="Models.Sky"/> predicts for some samples.</summary>
internal abstract class Prediction(Sky sky, Samples samples) : IPrediction<Prediction>
{
    private double[][][]? jacobian;

    public Sky Sky => sky;

    public SkyProfile Profile { get; } = new(sky);

    public Samples Samples => samples;

    public Parameter[] Parameters => sky.Parameters;

    public double[] Unknowns => sky.Values;

    public abstract double[][] Values { get; }

    public double[][][] Jacobian =>
        jacobian ??= [.. ByInstrument().Zip(BySky(), (own, rest) => (double[][])[.. own, .. rest])];

    public double Surprise =>
        sky.Parts.Sum(part => part.Surprise(sky.ValuesOf(part), Profile)) + (sky.HasOtherFall ? Instrument.OtherFallDeviance : 0);

    public Prediction At(double[] unknowns) => Of(sky.With(unknowns));

    /// <summary>What another sky predicts for the same samples.</summary>
    public abstract Prediction Of(Sky other);

    /// <summary>The true height that a sample comes from; NaN if the sky does not return it.</summary>
    public abstract double SourceKm(int i);

    /// <summary>Whether a sample is an echo in which the two modes are merged.</summary>
    public virtual bool IsMerged(int i) => false;

    /// <summary>The first-order effect of each change of density: by channel, then by change, then by sample.</summary>
    public abstract double[][][] Effects(List<ProfileChange> changes);

    /// <summary>The same for the <see cref="Instrument"/>'s unknowns.</summary>
    protected abstract double[][][] ByInstrument();

    /// <summary>The same for the other unknowns.</summary>
    protected virtual double[][][] BySky() => Effects(Profile.Changes());
}
