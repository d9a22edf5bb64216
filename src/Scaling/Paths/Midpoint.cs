using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace IonoHil.Scaling.Paths;

/// <summary>
/// Reduces a one-hop oblique sounding to the vertical one at its midpoint, over a round Earth. A ray keeps p = n r sin i
/// (Bouguer), so its group path is P′ = ∫ r² dθ/p, and it turns at the radius r where the plasma frequency is f √(1 − p²/r²). The
/// radii along the way are those of a parabolic layer under the trace. On a flat Earth this is Breit and Tuve's triangle and
/// Martyn's theorem.
/// </summary>
internal sealed class Midpoint
{
    public const double LongestPathKm = 1000;

    /// <summary>Up to here an F echo arrives within 12° of the vertical, and is focused and split as a vertical one is.</summary>
    public const double ShortPathKm = 100;

    /// <summary>The true height is that of a parabolic layer this thick, whose foot is this far under the F trace's.</summary>
    private const double SemiThicknessKm = 90, FootKm = 15, UsualFootKm = 220, LowestFKm = 160;

    /// <summary>Over the closed form's skies the reduction errs by less than these, times sin²φ.</summary>
    private const double FrequencyShare = 0.005, HeightKm = 10;

    /// <summary>The echo for which the doubts and the field's part are taken.</summary>
    private const double UsualKm = 400, UsualMhz = 8;

    private const double R = Site.EarthRadiusKm;

    private readonly double halfAngle, footKm;

    private Midpoint(double pathKm, double footKm) => (halfAngle, this.footKm) = (pathKm / (2 * R), footKm);

    /// <summary>A sounding that has been reduced already, or that has no path or no true heights, is returned as it is.</summary>
    public static Sounding Reduce(Sounding sounding, double? pathKm, GeomagneticField field)
    {
        if (pathKm is not { } km || sounding.Doubts.PathKm is not null
            || sounding.Doubts.Flaws.HasFlag(SoundingFlaws.RelativeHeights))
        {
            return sounding;
        }

        SoundingDoubts doubts = sounding.Doubts with { PathKm = km, Flaws = sounding.Doubts.Flaws & ~SoundingFlaws.Oblique };
        if (km < 1)
        {
            return sounding with { Doubts = doubts };
        }

        // Carriers and steady lines are straight only before the reduction, so a picture's echoes are picked first.
        bool isShort = km <= ShortPathKm;
        IReadOnlyList<Echo> heard = isShort || sounding.Ionograms.Count == 0 ? sounding.Echoes : Picked(Picture.Of(sounding.Ionograms, field));
        Midpoint path = new(km, new Midpoint(km, UsualFootKm).FootOf(heard));
        Echo[] echoes = [.. heard.Select(path.Reduced).OfType<Echo>()];
        double sine2 = path.Sine2(UsualKm);
        double topMhz = echoes.Select(echo => echo.FrequencyMhz).DefaultIfEmpty(UsualMhz).Max();

        // Nearer to the end than the reduction's error, a trace's shape is that error's and not the peak's.
        echoes = Array.FindAll(echoes, echo => echo.FrequencyMhz <= (1 - (FrequencyShare * sine2)) * topMhz);

        // Along the field a wave turns up to half the gyrofrequency off the field-free frequency, and across it not at all.
        double fieldMhz = field.GyrofrequencyMhz / 2 * sine2 * Math.Sqrt(1 - sine2);
        return sounding with
        {
            Echoes = echoes,
            Ionograms = isShort || echoes.Length > 0 ? [.. sounding.Ionograms.Select(path.Reduced)] : [],
            AmplitudeScale = isShort ? sounding.AmplitudeScale : AmplitudeScale.SignalToNoise,
            Doubts = doubts with
            {
                FrequencyMhz = doubts.FrequencyMhz + (FrequencyShare * sine2 * topMhz) + fieldMhz,
                HeightKm = (doubts.HeightKm / Math.Sqrt(1 - sine2)) + (HeightKm * sine2),
            },
            Warnings = [.. sounding.Warnings, Invariant($"The trace is reduced to the midpoint of a path of {km:0} km.")],
        };
    }

    /// <summary>The field that splits a vertical sounding's traces as far as those of a reduced one are split.</summary>
    public static GeomagneticField Splitting(GeomagneticField field, SoundingDoubts doubts) => doubts.PathKm is > 0 and var km
        ? field with { StrengthNt = field.StrengthNt * Math.Sqrt(1 - new Midpoint(km, UsualFootKm).Sine2(UsualKm)) }
        : field;

    /// <summary>
    /// The rare peaks, and those as strong. A high ray is so steep that its peaks count as clutter, which makes the low ray's
    /// beside it seem common.
    /// </summary>
    private static Echo[] Picked(Picture picture)
    {
        double usualDb = Robust.Median(
            picture.Peaks.Where(peak => peak is { IsRare: true, IsInLongRun: true }).Select(peak => peak.StrengthDb));
        bool IsStrong(Peak peak) => !peak.IsOnLine && !peak.Column.IsJammed && peak.StrengthDb > usualDb - (2 * Rarity.AlikeDb);
        return [.. picture.Peaks.Where(peak => peak.IsRare || IsStrong(peak)).Select(peak => peak.Echo)];
    }

    private double Sine2(double virtualKm) =>
        1 / (1 + Math.Pow((virtualKm + (R * (1 - Math.Cos(halfAngle)))) / (R * Math.Sin(halfAngle)), 2));

    /// <summary>The apex of the triangle that has this group path; NaN or negative if it is too short for one.</summary>
    private double ApexKm(double halfPathKm) =>
        Math.Sqrt(Math.Pow(halfPathKm, 2) - Math.Pow(R * Math.Sin(halfAngle), 2)) - (R * (1 - Math.Cos(halfAngle)));

    /// <summary>
    /// The vertical echo that turns at the same height: its virtual height, and its frequency over the oblique one. In a parabola
    /// h′ − h₀ = y u tanh u, the ray turns at y (1 − sech u), and spends its time at y (1 − tanh u/u) on average.
    /// </summary>
    private (double VirtualKm, double Ratio) Vertical(double halfPathKm)
    {
        const int Rounds = 6;
        double virtualKm = ApexKm(halfPathKm), ratio = Math.Sqrt(1 - Sine2(virtualKm));
        double p = (R + virtualKm) * Math.Sqrt(Sine2(virtualKm));
        for (int round = 0; round < Rounds && virtualKm > footKm + 1; round++)
        {
            double depth = (virtualKm - footKm) / SemiThicknessKm;
            double u = Brent.FindRoot(guess => (guess * Math.Tanh(guess)) - depth, 0, depth + 1);
            double turning = R + footKm + (SemiThicknessKm * (1 - (1 / Math.Cosh(u))));
            double inLayer = R + footKm + (SemiThicknessKm * (1 - (Math.Tanh(u) / u)));
            double freeKm = Math.Sqrt(Math.Pow(R + footKm, 2) - (p * p)) - Math.Sqrt((R * R) - (p * p));
            double layerKm = halfPathKm - freeKm;
            p = halfAngle / ((freeKm / (R * (R + footKm))) + (layerKm / (inLayer * inLayer)));
            ratio = Math.Sqrt(1 - Math.Pow(p / turning, 2));
            virtualKm = footKm + (layerKm * ratio);
        }

        return (virtualKm, ratio);
    }

    private double FootOf(IEnumerable<Echo> echoes)
    {
        double lowKm = Robust.Quantile(echoes.Select(echo => ApexKm(echo.VirtualHeightKm ?? 0)).Where(km => km > LowestFKm), 0.1);
        return double.IsNaN(lowKm) ? footKm : lowKm - FootKm;
    }

    private Echo? Reduced(Echo echo) =>
        echo.VirtualHeightKm is not { } km ? echo with { FrequencyMhz = echo.FrequencyMhz * Math.Sqrt(1 - Sine2(UsualKm)) }
        : Vertical(km) is ( > 0 and var virtualKm, > 0 and var ratio)
            ? echo with { FrequencyMhz = echo.FrequencyMhz * ratio, VirtualHeightKm = virtualKm }
        : null;

    /// <summary>Each row keeps one ratio of frequencies.</summary>
    private Ionogram Reduced(Ionogram grid)
    {
        double[] mhz = [.. grid.FrequenciesMhz];
        var rows = grid.HeightsKm.Select(Vertical).SkipWhile(row => !(row.VirtualKm > 0)).ToArray();
        int below = grid.HeightsKm.Count - rows.Length;
        if (mhz.Length < 2 || rows.Length < 2)
        {
            return new(grid.Mode, mhz, [], []);
        }

        double[] km = Array.ConvertAll(rows, row => row.VirtualKm);
        double stepKm = (grid.HeightsKm[^1] - grid.HeightsKm[below]) / (rows.Length - 1);
        double[] heightsKm = [.. Enumerable.Range(0, (int)((km[^1] - km[0]) / stepKm)).Select(row => km[0] + (row * stepKm))];

        double stepMhz = (mhz[^1] - mhz[0]) / (mhz.Length - 1) * Math.Sqrt(1 - Sine2(footKm + SemiThicknessKm));
        double firstMhz = mhz[0] * Math.Sqrt(1 - Sine2(footKm));
        double[] frequenciesMhz =
            [.. Enumerable.Range(0, (int)(((mhz[^1] * rows[^1].Ratio) - firstMhz) / stepMhz) + 1)
                .Select(column => firstMhz + (column * stepMhz))];
        float[] levels = new float[frequenciesMhz.Length * heightsKm.Length];
        for (int row = 0; row < heightsKm.Length; row++)
        {
            double place = Place(km, heightsKm[row]), ratio = rows[(int)Math.Round(place)].Ratio;
            for (int column = 0; column < frequenciesMhz.Length; column++)
            {
                double source = Math.Round(Place(mhz, frequenciesMhz[column] / ratio));
                levels[(column * heightsKm.Length) + row] =
                    double.IsNaN(source) ? float.NaN : Level(grid.ColumnDb((int)source), below + place);
            }
        }

        return new(grid.Mode, frequenciesMhz, heightsKm, levels);
    }

    /// <summary>A value's index in a rising list, with its fraction; NaN outside it.</summary>
    private static double Place(double[] rising, double value)
    {
        int upper = Array.BinarySearch(rising, value) is var found && found < 0 ? ~found : Math.Max(found, 1);
        return upper == 0 || upper == rising.Length
            ? double.NaN
            : upper - ((rising[upper] - value) / (rising[upper] - rising[upper - 1]));
    }

    private static float Level(ReadOnlySpan<float> column, double place) =>
        float.Lerp(column[(int)place], column[(int)Math.Ceiling(place)], (float)(place % 1)) is var between
            && float.IsFinite(between)
            ? between
            : column[(int)Math.Round(place)];
}
