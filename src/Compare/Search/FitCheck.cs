using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>How closely the likeliest rival follows the echoes, and what it could have missed.</summary>
internal sealed record FitCheck
{
    /// <summary>An echo this near to a curve belongs to it, however small the noise.</summary>
    public const double NearKm = 15;

    /// <summary>The modes are compared from this share of the top level that both reach, given this many echoes each.</summary>
    private const double UpperShare = 0.9;
    private const int FewestUpper = 8;

    /// <summary>The share of the F echoes that lie on its curves.</summary>
    public double ExplainedShare { get; init; } = 1;

    /// <summary>The widest stretch of one F trace that lies off them throughout.</summary>
    public double MissedMhz { get; init; }

    /// <summary>The median distance of the F echoes from them, in km, or in dB without heights.</summary>
    public double MedianMisfit { get; init; }

    /// <summary>The white noise of the same.</summary>
    public double Scatter { get; init; }

    /// <summary>The share by which the field had to change to bring the x trace into line with the o trace.</summary>
    public double FieldError { get; init; }

    /// <summary>How far the o and the x echoes from the same upper levels lie off the curves to opposite sides.</summary>
    public double ModesApartKm { get; init; }

    public Sensitivity Sensitivity { get; init; } = new(0, 0);

    public static FitCheck Of(Inversion inversion)
    {
        var (data, fit) = (inversion.Data, inversion.Rivals[0].Fit);
        Misfit misfit = fit.Misfits[data.MainObservable];
        int[] rows = [.. data.Rows.Where(data.IsFRegion)];
        bool IsMissed(int i) => misfit.IsOutlier(i) && !(data.HasHeights && Math.Abs(misfit.Residuals[i]) < NearKm);
        double missedMhz = 0;
        for (int k = 0, first = 0; k < rows.Length; k++)
        {
            first = !IsMissed(rows[k]) ? k + 1 : data.Modes[rows[first]] != data.Modes[rows[k]] ? k : first;
            missedMhz = k - first < 2 ? missedMhz
                : Math.Max(missedMhz, data.FrequenciesMhz[rows[k]] - data.FrequenciesMhz[rows[first]]);
        }

        return new()
        {
            ExplainedShare = 1 - ((double)rows.Count(IsMissed) / rows.Length),
            FieldError = fit.Sky.Values[Instrument.Field],
            ModesApartKm = data.HasHeights ? ApartKm(data, misfit.Residuals) : 0,
            MissedMhz = missedMhz,
            MedianMisfit = Robust.Median(rows.Select(i => Math.Abs(misfit.Residuals[i]))),
            Scatter = fit.Assumptions.Noise[data.MainObservable].White,
            Sensitivity = Sensitivity.Of(inversion),
        };
    }

    /// <summary>
    /// An error of the profile moves both modes alike where they turn at one level. A tilt does not, since their rays part.
    /// </summary>
    private static double ApartKm(Observations data, double[] residualsKm)
    {
        int[] Upper(WaveMode mode, double fromMhz, double toMhz) =>
        [
            .. data.Rows.Where(i => data.Modes[i] == mode && data.IsFRegion(i) && double.IsFinite(residualsKm[i])
                && data.PlasmaFrequencyMhz(i) >= fromMhz && data.PlasmaFrequencyMhz(i) <= toMhz),
        ];
        double topMhz = WaveModes.Both.Min(mode => Upper(mode, 0, double.MaxValue).Select(data.PlasmaFrequencyMhz).Append(0).Max());
        int[][] modes = [.. WaveModes.Both.Select(mode => Upper(mode, UpperShare * topMhz, topMhz))];
        double MedianKm(int[] rows) => Robust.Median(rows.Select(i => residualsKm[i]));
        return modes.Min(rows => rows.Length) < FewestUpper ? 0 : Math.Abs(MedianKm(modes[0]) - MedianKm(modes[1]));
    }
}
