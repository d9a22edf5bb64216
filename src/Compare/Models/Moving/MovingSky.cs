using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// A candidate for a window's sky. Its unknowns are the field's error, the background's, and then each mover's.
/// </summary>
internal sealed record MovingSky
{
    /// <summary>The index of the background's first unknown.</summary>
    public const int First = 1;

    /// <summary>A step that sees any layer and ledge of a fitted background.</summary>
    private const double SafeRiseKm = 22;

    public MovingSky(Stage stage, DriftingBackground background, double[] values)
    {
        (Stage, Background, Values) = (stage, background, [0, .. values]);
        Parameters = [new(0, 0.02, 0.01, -0.1, 0.1), .. background.Parameters];
    }

    public Stage Stage { get; }

    public DriftingBackground Background { get; }

    public Mover[] Movers { get; private init; } = [];

    public Parameter[] Parameters { get; private init; }

    public double[] Values { get; private init; }

    public GeomagneticField Field => Stage.Field with { StrengthNt = Stage.Field.StrengthNt * (1 + Values[0]) };

    public IMediumPart[] Parts => [.. Movers.Select((mover, k) => mover.Part(ValuesOf(k)))];

    /// <summary>The index of a mover's first unknown.</summary>
    public int IndexOf(int mover) => First + Background.Parameters.Length + Movers.Take(mover).Sum(one => one.Parameters.Length);

    public double[] ValuesOf(int mover) => Values[IndexOf(mover)..IndexOf(mover + 1)];

    public DriftingBackground.Snapshot BackgroundAt(double timeS) => Background.At(timeS, Values.AsSpan(First));

    public BundleMedium Medium(DriftingBackground.Snapshot background) => new(Field, background.Grid, Parts, _ => SafeRiseKm);

    /// <summary>The sky at one time, for the simulator.</summary>
    public IonosphereModel ModelAt(double timeS)
    {
        double[] densitiesCm3 = BackgroundAt(timeS).DensitiesCm3;
        IonosphereModel model = new(Field)
        {
            Profile = new([.. densitiesCm3.Select((_, i) => i * DriftingBackground.StepKm)], densitiesCm3),
            Travelling = [.. Parts.Where(part => part.IsRelative)],
            Disturbances = [.. Parts.OfType<Disturbance>()],
        };
        return model.After(timeS);
    }

    /// <summary>With these values, each kept within its bounds.</summary>
    public MovingSky With(double[] values) =>
        this with { Values = [.. values.Select((value, i) => Math.Clamp(value, Parameters[i].Min, Parameters[i].Max))] };

    public MovingSky With(Mover mover, double[] values) =>
        (this with { Movers = [.. Movers, mover], Parameters = [.. Parameters, .. mover.Parameters] })
            .With([.. Values, .. values]);

    /// <summary>With one unknown moved by a share of its linear range, away from its nearer bound.</summary>
    public (MovingSky Sky, double Step) Nudged(int index, double share)
    {
        Parameter own = Parameters[index];
        double step = share * own.Step * (Values[index] < (own.Min + own.Max) / 2 ? 1 : -1);
        return (With([.. Values.Select((value, i) => i == index ? value + step : value)]), step);
    }

    public MovingSky Without(int mover)
    {
        T[] Cut<T>(T[] all) => [.. all[..IndexOf(mover)], .. all[IndexOf(mover + 1)..]];
        return this with { Movers = [.. Movers.Where((_, k) => k != mover)], Parameters = Cut(Parameters), Values = Cut(Values) };
    }

    public MovingSky Mirrored(int mover) =>
        this with { Movers = [.. Movers.Select((one, k) => k == mover ? one with { Side = -one.Side } : one)] };
}
