using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>Compares a sounding with the model: fits the background, and finds and sizes local disturbances.</summary>
public static class Comparator
{
    private const int FewestEchoes = 8;

    /// <summary>Scatter this near above an echo is that echo's spread F.</summary>
    private const double SpreadReachKm = 50;

    /// <summary>Inverts one sounding. The result depends on the arguments alone, and calls may run side by side.</summary>
    /// <param name="sounding">Echoes or ionograms.</param>
    /// <param name="field">The geomagnetic field at ionospheric height.</param>
    /// <param name="options">What is known of the background.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Comparison Compare(
        Sounding sounding, GeomagneticField field, CompareOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        bool arePeaks = sounding.Echoes.Count == 0;
        var (echoes, scatter) = arePeaks ? EchoPicker.Pick(sounding.Ionograms) : ([.. sounding.Echoes], []);
        bool keepAmplitudes = sounding.AmplitudeScale == AmplitudeScale.Decibels;
        FirstHop hop = new(echoes.Where(echo => IsUsable(echo, field)), arePeaks, keepAmplitudes, field.GyrofrequencyMhz);
        Comparison result = !hop.IsLabelled && echoes.TrueForAll(echo => echo.VirtualHeightKm is null)
            ? new(SkyStatus.Undetermined, "Without heights, o cannot be told from x. Give every echo its mode.")
            : Invert(hop, field, options, cancellation);
        HashSet<(double, double?)> used = [.. result.Points.Select(point => (point.FrequencyMhz, point.VirtualHeightKm))];
        var (amplitudeUse, isCaveat) = AmplitudeUse(sounding.AmplitudeScale, result.Fit);
        List<string> warnings = [.. sounding.Warnings, .. result.Warnings];
        if (isCaveat && result.Points.Count > 0)
        {
            warnings.Add(amplitudeUse);
        }

        if (HasSpreadF(result.Points, scatter))
        {
            warnings.Add("There is spread F. The trace is the lower edge of the scatter, "
                + "and its amplitudes are not those of a single ray.");
        }

        return result with
        {
            Fit = result.Fit with { AmplitudeUse = amplitudeUse },
            UnusedEchoes = [.. echoes.Where(echo => !used.Contains((echo.FrequencyMhz, echo.VirtualHeightKm)))],
            Warnings = warnings,
        };
    }

    /// <summary>Whether over a quarter of the fitted echoes have scatter just above them.</summary>
    private static bool HasSpreadF(IReadOnlyList<FitPoint> points, List<Echo> scatter)
    {
        ILookup<double, Echo> scatterAt = scatter.ToLookup(echo => echo.FrequencyMhz);
        bool IsSpread(FitPoint point) =>
            scatterAt[point.FrequencyMhz].Any(echo => echo.VirtualHeightKm - point.VirtualHeightKm is > 0 and < SpreadReachKm);
        return points.Count(IsSpread) > points.Count / 4;
    }

    private static bool IsUsable(Echo echo, GeomagneticField field) =>
        echo.FrequencyMhz is > 0.1 and < 100 && double.IsFinite(echo.VirtualHeightKm ?? echo.AmplitudeDb ?? double.NaN)
        && !(echo.Mode == WaveMode.Extraordinary && echo.FrequencyMhz <= field.GyrofrequencyMhz);

    private static Comparison Invert(FirstHop hop, GeomagneticField field, CompareOptions options, CancellationToken cancellation)
    {
        Echo[] tracked = [.. hop.Tracks.SelectMany(track => track)];
        if (tracked.Length == 0 && !(hop.IsTrace && hop.Candidates.Length > 0))
        {
            return new(SkyStatus.NoEcho, "No echo: the sounding has no trace.");
        }

        int upper = tracked.Count(FirstHop.MayBeFRegion);
        if (upper < FewestEchoes)
        {
            return new(SkyStatus.Undetermined, upper == 0
                ? "There are echoes from the E region only, so the F region is not seen."
                : "There are too few echoes from the F region to fit.");
        }

        Inversion inversion = Inverter.Run(hop, field, options, cancellation);
        if (options is { Background: null, EarlierQuiet.Count: > 0 } && !new Assessment(inversion).IsAdequate)
        {
            Comparison afresh = Invert(hop, field, options with { EarlierQuiet = [] }, cancellation);
            const string Warning = "The earlier quiet background no longer fits, so the background was fitted afresh.";
            return afresh with { Warnings = [.. afresh.Warnings, Warning] };
        }

        inversion.SizeHorizontally();
        return new Reporter(inversion).Report();
    }

    private static (string Sentence, bool IsCaveat) AmplitudeUse(AmplitudeScale scale, FitQuality fit) => scale switch
    {
        AmplitudeScale.UnknownUnit => ("Amplitudes were left out of the fit, because the file does not give their unit.", true),
        AmplitudeScale.SignalToNoise =>
            ("Amplitudes were left out of the fit, because the file has only signal-to-noise ratios.", true),
        _ when fit.AmplitudeNoiseDb is null => ("There are no amplitudes to fit.", false),
        _ => ("Amplitudes were fitted in dB, with a free gain for each mode and a free absorption scale.", false),
    };
}
