using System.Numerics;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;

namespace IonoHil.Compare.Models;

/// <summary>
/// Heights by homed rays, under a sky with an <see cref="Offset"/>. The rest is as if the sky overhead were flat.
/// </summary>
internal sealed class BlobPrediction : Prediction
{
    /// <summary>A ray's tolerance and its aim in launch sine, which leave some 20 m; and a step that sees any F1 ledge.</summary>
    private const double Tolerance = 3e-5, AimSine = 2e-4, SafeRiseKm = 12;

    private readonly Observations data;
    private readonly Offset offset;
    private readonly EchoPrediction flat;
    private readonly BundleMedium medium;
    private readonly HalfRay[] rays;

    private BlobPrediction(Sky sky, Observations data, Offset offset, HalfRay[]? earlier)
        : base(sky, data.Samples)
    {
        (this.data, this.offset, flat) = (data, offset, new(sky, data));
        GeomagneticField field = sky.Field with
        {
            StrengthNt = sky.Field.StrengthNt * (1 + sky.Values[Instrument.Field]),
            FallsWithHeight = sky.Values[Instrument.Fall] > 0.5,
        };
        medium = new(field, new SkyProfile(sky.Without(offset.Gaussian)).Grid, [offset.Of(sky)], _ => SafeRiseKm);
        Shot ShotOf(int i) => new(data.FrequenciesMhz[i], 0, earlier?[i] is { Turned: true } ray ? ray.Shot.Launch : default);
        rays = [.. WaveModes.Both.SelectMany(mode => Bundle(mode).Home([.. RowsOf(mode).Select(ShotOf)], AimSine))];
        double[] heightsKm = [.. rays.Select(ray => ray.Turned ? ray.VirtualHeightKm + Unknowns[Instrument.Delay] : double.NaN)];
        Values = [heightsKm, flat.Values[Observable.Amplitude]];
    }

    public override double[][] Values { get; }

    /// <summary>By rays if the sky has a blob, and otherwise by integrals over height.</summary>
    public static Prediction For(Sky sky, Observations data, HalfRay[]? earlier = null) =>
        sky.Parts.OfType<Offset>().FirstOrDefault(offset => sky.Parts.Contains(offset.Gaussian)) is { } offset
            ? new BlobPrediction(sky, data, offset, earlier)
            : new EchoPrediction(sky, data);

    public override Prediction Of(Sky other) => For(other, data, rays);

    public override double SourceKm(int i) => rays[i].Turned ? rays[i].TurnKm.Up : double.NaN;

    public override bool IsMerged(int i) => flat.IsMerged(i);

    public override double[][][] Effects(List<ProfileChange> changes) => flat.Effects(changes);

    protected override double[][][] ByInstrument() => [.. flat.Jacobian.Select(columns => columns[..Instrument.Count])];

    protected override double[][][] BySky()
    {
        const double Probe = 1e-3;
        List<ProfileChange> changes = Profile.Changes();
        double[][] columns = [.. changes.Select(_ => new double[data.Count])];
        int[] own = [.. Enumerable.Range(Sky.IndexOf(offset.Gaussian), 3), .. Enumerable.Range(Sky.IndexOf(offset), 3)];
        double Step(int k) => Probe * Parameters[k].Step * (Unknowns[k] < Parameters[k].Max ? 1 : -1);
        Disturbance[] moved = [.. own.Select(k => offset.Of(Sky.With(k, Unknowns[k] + Step(k))))];
        RayNodes nodes = new();
        foreach (WaveMode mode in WaveModes.Both)
        {
            RayBundle bundle = Bundle(mode);
            foreach (int[] rows in RowsOf(mode).Where(i => rays[i].Turned).Chunk(RayBundle.Width))
            {
                bundle.Trace([.. rows.Select(i => rays[i].Shot)], new HalfRay[rows.Length], nodes);
                Vector<double>[] effects = nodes.Effects([.. moved, medium.Parts[0]], medium);
                foreach (var (lane, i) in rows.Index())
                {
                    double[] kernel = nodes.Kernel(lane, 1, Profile.Heights);
                    for (int k = 0; k < changes.Count; k++)
                    {
                        int which = Array.IndexOf(own, Instrument.Count + k);
                        columns[k][i] =
                            which < 0 ? changes[k].Dot(kernel) : (effects[which] - effects[^1])[lane] / Step(own[which]);
                    }
                }
            }
        }

        return [columns, flat.Jacobian[Observable.Amplitude][Instrument.Count..]];
    }

    private RayBundle Bundle(WaveMode mode) => new(medium, mode, Tolerance);

    private IEnumerable<int> RowsOf(WaveMode mode) => data.Rows.Where(i => data.Modes[i] == mode);
}
