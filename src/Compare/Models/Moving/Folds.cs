using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// The upper F traces of one sounding with their hooks and U shapes, and the frequencies at which a sky is tried on them.
/// </summary>
internal sealed record Folds
{
    /// <summary>A trace is as uncertain by this much in frequency as by 1 km in height, so distances are measured so.</summary>
    public const double MhzPerKm = 0.004;

    private const int MainEchoes = 60, ExtraEchoes = 80, FineFrequencies = 17, CoarseFrequencies = 8;

    /// <summary>
    /// The main traces count from this share of the extra ones' plasma frequency, and may fold from the second.
    /// </summary>
    private const double LowestShare = 0.62, FoldingShare = 0.94;

    public Folds(Observations main, Echo[] extra)
    {
        GeomagneticField field = main.Field;
        double Plasma(Echo echo, WaveMode unlabelled) => (echo with { Mode = echo.Mode ?? unlabelled }).PlasmaMhz(field);
        double highMhz =
            Math.Max(extra.Max(echo => Plasma(echo, WaveMode.Extraordinary)), main.Rows.Max(main.PlasmaFrequencyMhz));

        // Unlabelled echoes beyond every o echo can only be x echoes.
        double lowMhz = Math.Min(Robust.Quantile(extra.Select(echo => Plasma(echo, WaveMode.Ordinary)), 0.02), highMhz);
        Echo[] upper = [.. main.Echoes.Where(echo => FirstHop.IsFRegion(echo) && echo.PlasmaMhz(field) > LowestShare * lowMhz)];
        All = [.. upper, .. extra];
        Echoes =
        [
            .. Observations.Spaced(upper, MainEchoes),
            .. Observations.Spaced([.. extra.OrderBy(echo => echo.Branch).ThenBy(echo => echo.FrequencyMhz)], ExtraEchoes),
        ];
        Samples = new(
            [new(1, 3, 14)], [.. Echoes.Select(echo => echo.FrequencyMhz)],
            [.. Echoes.Select(echo => (3 * echo.Branch) + ((int?)echo.Mode ?? 2))],
            [new double[Echoes.Length]], new double[Echoes.Length], new double[Echoes.Length],
            [.. Echoes.Select(echo => echo.Kind == EchoKind.Extra)]);

        double fromMhz = LowestShare * lowMhz, foldMhz = FoldingShare * lowMhz;
        double coarseMhz = (foldMhz - fromMhz) / CoarseFrequencies, fineMhz = (1.015 * highMhz - foldMhz) / FineFrequencies;
        Probes =
        [
            .. Enumerable.Range(0, CoarseFrequencies).Select(k => (fromMhz + ((k + 0.5) * coarseMhz), coarseMhz, false)),
            .. Enumerable.Range(0, FineFrequencies).Select(k => (foldMhz + ((k + 0.5) * fineMhz), fineMhz, true)),
        ];
    }

    /// <summary>Those that are fitted. Each is a sample of zero: its distance from the predicted curves.</summary>
    public Echo[] Echoes { get; }

    /// <summary>Before they were thinned.</summary>
    public Echo[] All { get; }

    public Samples Samples { get; }

    public bool IsCoarse { get; private init; }

    /// <summary>Plasma frequencies, each with the width that it stands for and whether all its rays are looked for.</summary>
    public (double PlasmaMhz, double WidthMhz, bool MayFold)[] Probes { get; private init; }

    /// <summary>With every second probe, twice as wide, which is enough for a sky that is still far off.</summary>
    public Folds Coarser() => this with
    {
        Probes = [.. Probes.GroupBy(probe => probe.MayFold).SelectMany(kind => kind.Chunk(2))
            .Select(pair => (pair.Average(one => one.PlasmaMhz), pair.Sum(one => one.WidthMhz), pair[0].MayFold))],
        IsCoarse = true,
    };
}
