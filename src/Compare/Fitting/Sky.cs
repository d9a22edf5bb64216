using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>
/// A candidate ionosphere as a vector of unknowns with their priors. In order: each mode's gain, the absorption scale, the
/// field's error and its slope with height; three Chapman layers, or the drift of a given background; the corrections; and
/// three numbers for each disturbance.
/// </summary>
internal sealed record Sky
{
    public const int AbsorptionIndex = 2;
    public const int FieldIndex = 3;
    public const int BackgroundIndex = 5;
    public const double NarrowestKm = 1.5;
    public const double WidestKm = 45;

    /// <summary>The prior standard deviation of a disturbance's density, as a share of the local density.</summary>
    public const double DisturbancePriorShare = 0.4;

    /// <summary>A plasma frequency of 6.3 MHz, which the F1 layer does not pass even at solar maximum.</summary>
    private const double StrongestF1Cm3 = 5e5;

    private static readonly Parameter[] Instrument =
    [
        new(0, 300, 100, -1e3, 1e3), // o gain, dB
        new(0, 300, 100, -1e3, 1e3), // x gain, dB
        new(1, 2, 2, 0, 30), // absorption scale
        new(0, 1, 0.01, -0.025, 0.025, Family.Field), // relative error of the field
        new(0, 2, 0.02, -0.05, 0.02, Family.Field), // its change in 100 km
    ];

    private Sky(Parameter[] parameters, double[] values) => (Parameters, Values) = (parameters, values);

    public Parameter[] Parameters { get; private init; }

    public double[] Values { get; private init; }

    /// <summary>The background that was given, or null where it is fitted.</summary>
    public IonosphereModel? Given { get; private init; }

    /// <summary>Whether a given background may be scaled and shifted.</summary>
    public bool Drifts { get; private init; }

    /// <summary>Whether the background is given and held exactly as it is.</summary>
    public bool IsHeld => Given is not null && !Drifts;

    public Correction[] Corrections { get; private init; } = [];

    public int CorrectionIndex => BackgroundIndex + (Given is null ? 9 : Drifts ? 2 : 0);

    public int DisturbanceIndex => CorrectionIndex + Corrections.Length;

    public int DisturbanceCount => (Values.Length - DisturbanceIndex) / 3;

    public double AbsorptionScale => Values[AbsorptionIndex];

    /// <summary>E, F1 and F2 of a fitted background.</summary>
    public ChapmanLayer[] Layers => Given is not null ? [] : [Layer(0), Layer(1), Layer(2)];

    public Disturbance[] Disturbances =>
        [.. Values[DisturbanceIndex..].Chunk(3).Select(own => new Disturbance(own[0], own[1], Math.Exp(own[2])))];

    /// <summary>The logarithm of a given background's scale, and how far it is raised.</summary>
    public (double LogScale, double ShiftKm) Drift => Drifts ? (Values[BackgroundIndex], Values[BackgroundIndex + 1]) : (0, 0);

    /// <summary>Three free layers. The priors span day and night, and keep F1 too broad to pass for a disturbance.</summary>
    public static Sky Fitted(ChapmanLayer e, ChapmanLayer f1, ChapmanLayer f2)
    {
        double peak = Math.Log(f2.DensityCm3);
        Parameter[] parameters =
        [
            .. Instrument,

            // E: the logarithm of the density, the height, and the logarithm of the scale height
            new(peak - 2.5, 2, 0.1, peak - 9, peak + 0.5),
            new(108, 6, 3, 85, 135),
            new(Math.Log(10), 0.4, 0.15, Math.Log(3), Math.Log(25)),

            // F1
            new(peak - 2.3, 1.5, 0.3, peak - 9, Math.Min(peak, Math.Log(StrongestF1Cm3))),
            new(185, 25, 8, 135, 232),
            new(Math.Log(32), 0.35, 0.15, Math.Log(16), Math.Log(90)),

            // F2
            new(peak, 0.7, 0.05, peak - 2, peak + 3),
            new(290, 80, 8, 170, 650),
            new(Math.Log(50), 0.6, 0.1, Math.Log(17), Math.Log(200)),
        ];
        double[] values = [0, 0, 1, 0, 0, .. Unknowns(e), .. Unknowns(f1), .. Unknowns(f2)];
        return new Sky(parameters, values).With(values);
    }

    public static Sky Fixed(IonosphereModel background) => new(Instrument, [0, 0, 1, 0, 0]) { Given = background };

    /// <summary>A given background that may be scaled, shifted and bent, all by as much as the broad family allows.</summary>
    public static Sky Drifting(IonosphereModel background, double logScale)
    {
        Parameter scale = new(0, 3, 0.05, -2, 2, Family.Broad), shiftKm = new(0, 200, 5, -150, 150, Family.Broad);
        return new([.. Instrument, scale, shiftKm], [0, 0, 1, 0, 0, logScale, 0]) { Given = background, Drifts = true };
    }

    /// <summary>With these values, each kept within its bounds.</summary>
    public Sky With(double[] values) =>
        this with { Values = [.. values.Select((value, i) => Math.Clamp(value, Parameters[i].Min, Parameters[i].Max))] };

    public Sky Moved(double[] step, double share = 1) => With([.. Values.Select((value, i) => value + (share * step[i]))]);

    /// <summary>With these corrections in place of its own. Those that it did not have start at zero.</summary>
    public Sky WithCorrections(Correction[] corrections) => this with
    {
        Corrections = corrections,
        Parameters =
        [
            .. Parameters[..CorrectionIndex],
            .. corrections.Select(term => new Parameter(0, 1, 0.05, -2, 2, term.Family)),
            .. Parameters[DisturbanceIndex..],
        ],
        Values =
        [
            .. Values[..CorrectionIndex],
            .. corrections.Select(term => Array.IndexOf(Corrections, term) is var k and >= 0 ? Values[CorrectionIndex + k] : 0),
            .. Values[DisturbanceIndex..],
        ],
    };

    public Sky KeepingCorrections(Family family) => WithCorrections([.. Corrections.Where(term => term.Family == family)]);

    public Sky WithDisturbance(Disturbance added, double backgroundCm3)
    {
        double scaleCm3 = Math.Max(backgroundCm3, Math.Max(Math.Abs(added.DensityCm3), 1e3));
        Sky grown = this with
        {
            Parameters =
            [
                .. Parameters,
                new(0, DisturbancePriorShare * scaleCm3, 0.04 * scaleCm3, -3 * scaleCm3, 30 * scaleCm3),
                new(added.HeightKm, 50, 3, 70, 650),
                new(Math.Log(10), 0.8, 0.25, Math.Log(NarrowestKm), Math.Log(WidestKm)),
            ],
        };
        return grown.With([.. Values, added.DensityCm3, added.HeightKm, Math.Log(added.HalfWidthKm)]);
    }

    public Sky WithoutDisturbance(int index)
    {
        int at = DisturbanceIndex + (3 * index);
        T[] Cut<T>(T[] all) => [.. all[..at], .. all[(at + 3)..]];
        return this with { Parameters = Cut(Parameters), Values = Cut(Values) };
    }

    /// <summary>With the F1 layer held at its usual height and thickness.</summary>
    public Sky WithStiffF1()
    {
        static Parameter Stiffened(Parameter own, int index) =>
            index is BackgroundIndex + 4 or BackgroundIndex + 5 ? own with { Min = own.Mean, Max = own.Mean } : own;
        return (this with { Parameters = [.. Parameters.Select(Stiffened)] }).With(Values);
    }

    /// <summary>With the background's priors of a sky that has the same background unknowns.</summary>
    public Sky WithPriorsOf(Sky other) =>
        this with { Parameters = [.. other.Parameters[..DisturbanceIndex], .. Parameters[DisturbanceIndex..]] };

    /// <summary>With another sky's gains and absorption scale, which a fit to heights alone forgets.</summary>
    public Sky WithLevelsOf(Sky other) => this with { Values = [.. other.Values[..FieldIndex], .. Values[FieldIndex..]] };

    public Sky WithF1(ChapmanLayer f1) =>
        With([.. Values[..(BackgroundIndex + 3)], .. Unknowns(f1), .. Values[(BackgroundIndex + 6)..]]);

    public Sky WithoutDisturbances(IEnumerable<int> indices) =>
        indices.OrderDescending().Aggregate(this, (sky, index) => sky.WithoutDisturbance(index));

    public Sky WithoutDisturbances() =>
        this with { Parameters = Parameters[..DisturbanceIndex], Values = Values[..DisturbanceIndex] };

    /// <summary>This sky's instrument and disturbances, on a background that is held fixed.</summary>
    public Sky OnFixed(IonosphereModel background) =>
        new([.. Instrument, .. Parameters[DisturbanceIndex..]], [.. Values[..BackgroundIndex], .. Values[DisturbanceIndex..]])
        {
            Given = background,
        };

    /// <summary>The gyrofrequency that an x wave meets at a height, over the one assumed.</summary>
    public double FieldFactor(double heightKm) => 1 + Values[FieldIndex] + (Values[FieldIndex + 1] * FieldLever(heightKm));

    public static double FieldLever(double heightKm) => (heightKm - 250) / 100;

    public double GainDb(WaveMode mode) => Values[(int)mode];

    private static double[] Unknowns(ChapmanLayer layer) =>
        [Math.Log(layer.DensityCm3), layer.HeightKm, Math.Log(layer.ScaleHeightKm)];

    private ChapmanLayer Layer(int index)
    {
        int at = BackgroundIndex + (3 * index);
        return new(Math.Exp(Values[at]), Values[at + 1], Math.Exp(Values[at + 2]));
    }
}
