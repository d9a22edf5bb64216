using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Compare.Inference;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Compare.Models;

/// <summary>
/// The E, F1 and F2 layers, joined as N^(1/s) = (F2 + F1)^(1/s) + E^(1/s). With the softness s at 1 they add up, as NeQuick's do.
/// Near 0 the denser one counts alone, as in IRI's and ARTIST's profiles. F2 has a <see cref="Bottomside"/> of free thickness; the
/// rest is Chapman's, with a free skew for F1, and a free foot and topside for E.
/// </summary>
internal sealed class RegularLayers(Parameter[] parameters, double? criticalCm3) : IPart
{
    /// <summary>Each layer's unknowns are ln N at its peak, that height, and the logarithm of its scale height.</summary>
    public const int F2 = 0, F1 = 3, E = 6;

    /// <summary>
    /// The k of the E layer's foot and of the F1 layer, in ln N = −(e^kθ − 1 − kθ)/2k²; the logarithm of each topside's
    /// scale height over the bottomside's; ln s; and the first of the thickness's terms.
    /// </summary>
    public const int EFoot = 9, F1Skew = 10, ETopside = 11, F2Topside = 12, Softness = 13, Thickness = 14;

    /// <summary>
    /// The F layers' feet fade out about these heights and over this distance. They must end within the E layer: a tail under it
    /// would delay the lowest x echoes by kilometres.
    /// </summary>
    private const double F2FadeKm = 102, F1FadeKm = 93, FadeScaleKm = 5;

    /// <summary>The same for the E layer, whose free foot could otherwise reach far under the D region.</summary>
    private const double EFadeKm = 68;

    /// <summary>In ln N, how far past its last echo a layer may go unheard.</summary>
    private const double SilentSpread = 0.05;

    private static readonly double[] F2Fade = Fade(F2FadeKm), F1Fade = Fade(F1FadeKm);
    private static readonly double[] ELogFade = Array.ConvertAll(Fade(EFadeKm), Math.Log);

    /// <summary>Real layers are never plain Chapman's, but simulated ones are: one sky in ten.</summary>
    private static readonly double ChapmanDeviance = -2 * Math.Log(0.1);

    /// <summary>Without terms for the thickness they are plain Chapman layers, and do not fade.</summary>
    public bool IsChapman => parameters.Length == Thickness;

    public Role Role => Role.Layer;

    public Parameter[] Parameters => parameters;

    /// <summary>A peak above the cusp that ends the trace would have returned echoes beyond it.</summary>
    public double Surprise(ReadOnlySpan<double> values, SkyProfile profile) => (IsChapman ? ChapmanDeviance : 0)
        + (criticalCm3 is { } mostCm3 ? Math.Pow(Math.Log(Math.Max(profile.Peak.DensityCm3 / mostCm3, 1)) / SilentSpread, 2) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sum, ReadOnlySpan<double> values)
    {
        Shape shape = new(values.ToArray(), sum.Length);
        for (int z = SkyProfile.BottomKm; z < sum.Length; z += Lanes.Count)
        {
            (new Lanes(sum[z..]) + shape.At(z, null)).CopyTo(sum[z..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IEnumerable<ProfileChange> Changes(double[] values, SkyProfile profile)
    {
        Shape shape = new(values, profile.Heights);
        double[][] columns = [.. Enumerable.Range(0, Thickness).Select(_ => new double[profile.Heights])];
        for (int z = SkyProfile.BottomKm; z < profile.Heights; z += Lanes.Count)
        {
            shape.At(z, columns);
        }

        // A level that deepens does what a sinking peak would.
        double[] sinking = Array.ConvertAll(columns[F2 + 1], change => -change);
        return columns.Concat(shape.Under.Deepenings(values[F2 + 1], shape.Levels, sinking)).Select(ProfileChange.Trimmed);
    }

    private static double[] Fade(double aboutKm) =>
        [.. Enumerable.Range(0, 256).Select(z => Math.Exp(-Math.Exp(Math.Min((aboutKm - z) / FadeScaleKm, 4))))];

    private static Lanes Faded(double[] fade, int z) => z < fade.Length ? new(fade, z) : Lanes.One;

    /// <summary>The layers at given values.</summary>
    private sealed class Shape
    {
        private readonly double[] values, slopesPerKm, eLogFade, f1Fade, f2Fade;
        private readonly double f2TopPerKm, f1PerKm, ePerKm, eTopPerKm, softness, foot, skew;

        public Shape(double[] values, int heights)
        {
            (this.values, Levels, slopesPerKm) = (values, new double[heights], new double[heights]);
            (eLogFade, f1Fade, f2Fade) = values.Length == Thickness ? ([], [], []) : (ELogFade, F1Fade, F2Fade);
            Under = new(Math.Exp(values[F2 + 2]), values.AsSpan(Thickness));
            Under.Fill(values[F2 + 1], Levels, slopesPerKm);
            (f2TopPerKm, f1PerKm) = (Math.Exp(-values[F2 + 2] - values[F2Topside]), Math.Exp(-values[F1 + 2]));
            (ePerKm, eTopPerKm) = (Math.Exp(-values[E + 2]), Math.Exp(-values[E + 2] - values[ETopside]));

            // The formula loses its digits at k = 0 itself.
            static double OffZero(double k) => Math.Abs(k) < 1e-3 ? k + 2e-3 : k;
            (softness, foot, skew) = (Math.Exp(values[Softness]), OffZero(values[EFoot]), OffZero(values[F1Skew]));
        }

        public Bottomside Under { get; }

        public double[] Levels { get; }

        /// <summary>The density from a height up, and, if asked, its derivative by each unknown before the thickness's.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Lanes At(int z, double[][]? columns)
        {
            Lanes heightsKm = Vector.CreateSequence<double>(z, 1), u = new(Levels, z);
            Lanes f2DepthKm = new Lanes(values[F2 + 1]) - heightsKm, f2Theta = Vector.Min(f2DepthKm, Lanes.Zero) * f2TopPerKm;
            Lanes f2Rise = z + Lanes.Count > values[F2 + 1] ? (Formula.Exp(f2Theta) - Lanes.One) / 2 : Lanes.Zero;
            Lanes f2 = Faded(f2Fade, z) * Formula.Exp(new Lanes(values[F2]) - (u * u) - f2Rise + (f2Theta / 2));

            Lanes f1Theta = (new Lanes(values[F1 + 1]) - heightsKm) * f1PerKm;
            Lanes f1Rise = (Formula.Exp(skew * f1Theta) - Lanes.One) / (2 * skew), f1Fall = (f1Rise - (f1Theta / 2)) / skew;
            Lanes f1 = Faded(f1Fade, z) * Formula.Exp(new Lanes(values[F1]) - f1Fall);

            Vector<long> isFoot = Vector.LessThan(heightsKm, new Lanes(values[E + 1]));
            Lanes k = Vector.ConditionalSelect(isFoot, new Lanes(foot), Lanes.One);
            Lanes perKm = Vector.ConditionalSelect(isFoot, new Lanes(ePerKm), new Lanes(eTopPerKm));
            Lanes eTheta = (new Lanes(values[E + 1]) - heightsKm) * perKm, eRise = (Formula.Exp(k * eTheta) - Lanes.One) / (2 * k);
            Lanes eFall = (eRise - (eTheta / 2)) / k, logF = Vector.Log(f1 + f2);
            Lanes logE = new Lanes(values[E]) - eFall + (z < eLogFade.Length ? new(eLogFade, z) : Lanes.Zero);

            Lanes lesser = Formula.Exp(-Vector.Abs(logE - logF) / softness), excess = softness * Vector.Log(Lanes.One + lesser);
            Lanes density = Formula.Exp(Vector.Max(logE, logF) + excess);
            if (columns is null)
            {
                return density;
            }

            Lanes lesserShare = lesser / (Lanes.One + lesser);
            Lanes ofE = density * Vector.ConditionalSelect(Vector.LessThan(logE, logF), lesserShare, Lanes.One - lesserShare);
            Lanes ofF1 = (density - ofE) * f1 / (f1 + f2), ofF2 = density - ofE - ofF1;
            Lanes f2Slope = ofF2 * ((2 * u * new Lanes(slopesPerKm, z)) + (f2Rise * f2TopPerKm));
            void Set(int unknown, Lanes change) => change.CopyTo(columns[unknown], z);
            Set(F2, ofF2);
            Set(F2 + 1, -f2Slope);
            Set(F2 + 2, f2Slope * f2DepthKm);
            Set(F2Topside, ofF2 * f2Rise * f2Theta);
            Set(F1, ofF1);
            Set(F1 + 1, -ofF1 * f1Rise * f1PerKm);
            Set(F1 + 2, ofF1 * f1Rise * f1Theta);
            Set(F1Skew, ofF1 * ((2 * f1Fall) - (f1Rise * f1Theta)) / skew);
            Set(E, ofE);
            Set(E + 1, -ofE * eRise * perKm);
            Set(E + 2, ofE * eRise * eTheta);
            Set(ETopside, Vector.ConditionalSelect(isFoot, Lanes.Zero, ofE * eRise * eTheta));
            Set(EFoot, Vector.ConditionalSelect(isFoot, ofE * ((2 * eFall) - (eRise * eTheta)) / k, Lanes.Zero));
            Set(Softness, density * (excess + (lesserShare * Vector.Abs(logE - logF))));
            return density;
        }
    }
}
