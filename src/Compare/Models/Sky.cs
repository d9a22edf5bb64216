using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare.Models;

/// <summary>
/// A candidate ionosphere: a list of parts, and a value for each of their unknowns after the <see cref="Instrument"/>'s. The
/// first part is the main layer, and its first unknown, if it has one, is the logarithm of its density.
/// </summary>
internal sealed record Sky
{
    /// <summary>With every unknown at its prior mean.</summary>
    public Sky(Origin origin, GeomagneticField field, double peakKm, IPart[] parts)
    {
        (Origin, Field, PeakKm, Parts) = (origin, field, peakKm, parts);
        Parameters = [.. Instrument.Parameters(field, origin), .. parts.SelectMany(part => part.Parameters)];
        Values = [.. Parameters.Select(parameter => Math.Clamp(parameter.Mean, parameter.Min, parameter.Max))];
    }

    public Origin Origin { get; }

    public GeomagneticField Field { get; private init; }

    /// <summary>Its field is constant where the stated one falls, or the reverse.</summary>
    public bool HasOtherFall { get; private init; }

    /// <summary>Roughly, and before any fit.</summary>
    public double PeakKm { get; }

    public IPart[] Parts { get; private init; }

    public Parameter[] Parameters { get; private init; }

    public double[] Values { get; private init; }

    /// <summary>The background that was given, or null where it is fitted.</summary>
    public IonosphereModel? Given { get; init; }

    /// <summary>What the traces showed, where the true heights rest on a fit; null where the user gave them.</summary>
    public Landmarks? Marks { get; init; }

    /// <summary>The part that takes up structure which no other describes.</summary>
    public IPart? FineField { get; init; }

    public double PowerW => (Given ?? IonosphereModel.Paper).PowerW;

    public Gaussian[] Gaussians => [.. Parts.OfType<Gaussian>()];

    public Disturbance[] Disturbances => [.. Gaussians.Select(part => Gaussian.Of(ValuesOf(part)))];

    /// <summary>Its fitted layers are plain Chapman's.</summary>
    public bool IsChapman => Parts[0] is RegularLayers { IsChapman: true };

    /// <summary>Its Gaussians and its wave.</summary>
    public IEnumerable<IPart> Disturbing => Parts.Where(part => part is Gaussian or Ripple);

    public bool IsCalm => !Disturbing.Any();

    public bool Has<TPart>() => Array.Exists(Parts, part => part is TPart);

    /// <summary>The index of a part's first unknown.</summary>
    public int IndexOf(IPart part) =>
        Instrument.Count + Parts.TakeWhile(other => other != part).Sum(other => other.Parameters.Length);

    public double[] ValuesOf(IPart part) => Values.AsSpan(IndexOf(part), part.Parameters.Length).ToArray();

    /// <summary>With these values, each kept within its bounds.</summary>
    public Sky With(double[] values) =>
        this with { Values = [.. values.Select((value, i) => Math.Clamp(value, Parameters[i].Min, Parameters[i].Max))] };

    public Sky With(int index, double value) => With([.. Values.Select((old, i) => i == index ? value : old)]);

    public Sky Moved(double[] step, double share = 1) => With([.. Values.Select((value, i) => value + (share * step[i]))]);

    /// <summary>With one unknown held at its value.</summary>
    public Sky Pinned(int index) => this with
    {
        Parameters = [.. Parameters.Select((one, i) => i == index ? one with { Min = Values[i], Max = Values[i] } : one)],
    };

    /// <summary>With a further part, at these values or else at its prior's.</summary>
    public Sky With(IPart part, double[]? values = null) =>
        (this with { Parts = [.. Parts, part], Parameters = [.. Parameters, .. part.Parameters] })
        .With([.. Values, .. values ?? [.. part.Parameters.Select(parameter => parameter.Mean)]]);

    public Sky With(Disturbance added, double localCm3) => With(
        new Gaussian(Gaussian.ScaleCm3(localCm3, added.DensityCm3), added.HeightKm),
        [added.DensityCm3, added.HeightKm, Math.Log(added.HalfWidthKm)]);

    public Sky Without(IPart part)
    {
        int first = IndexOf(part), end = first + part.Parameters.Length;
        T[] Cut<T>(T[] all) => [.. all[..first], .. all[end..]];
        return this with { Parts = [.. Parts.Where(other => other != part)], Parameters = Cut(Parameters), Values = Cut(Values) };
    }

    public Sky Without(IEnumerable<IPart> parts) => parts.Aggregate(this, (sky, part) => sky.Without(part));

    public Sky WithOtherFall()
    {
        GeomagneticField other = Field with { FallsWithHeight = !Field.FallsWithHeight };
        Parameter[] instrument = Instrument.Parameters(other, Origin);
        return this with
        {
            Field = other,
            HasOtherFall = !HasOtherFall,
            Parameters = [.. instrument, .. Parameters[Instrument.Count..]],
            Values = [.. Values.Select((value, i) => i is Instrument.Field or Instrument.Fall ? instrument[i].Mean : value)],
        };
    }

    public Sky WithInstrumentOf(Sky other) => With([.. other.Values[..Instrument.Count], .. Values[Instrument.Count..]]);

    /// <summary>With the main layer denser by a factor, if it may change.</summary>
    public Sky Scaled(double factor) => Parts[0].Parameters.Length == 0 ? this
        : With(Instrument.Count, Values[Instrument.Count] + Math.Log(factor));
}
