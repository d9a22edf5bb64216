using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>Compares a sounding with the model: fits the background, and finds and sizes local disturbances.</summary>
public static class Comparator
{
    private const int FewestEchoes = 8;

    /// <summary>Inverts one sounding. The result depends on the arguments alone, and calls may run side by side.</summary>
    /// <param name="sounding">Echoes or ionograms.</param>
    /// <param name="field">The geomagnetic field at ionospheric height.</param>
    /// <param name="options">What is known of the background.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Comparison Compare(
        Sounding sounding, GeomagneticField field, CompareOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        ScaledSounding scaled = Scaler.Scale(sounding, field);
        FirstHop hop = new(scaled, sounding.AmplitudeScale == AmplitudeScale.Decibels, options.Background is not null, field);
        Comparison result = scaled.Overhead.Any(echo => echo.Mode is null)
            ? new(SkyStatus.Undetermined, "Without heights, o cannot be told from x. Give every echo its mode.")
            : Invert(hop, field, options, cancellation);
        HashSet<(double, double?)> used = [.. result.Points.Select(point => (point.FrequencyMhz, point.VirtualHeightKm))];
        var (amplitudeUse, isCaveat) = AmplitudeUse(sounding.AmplitudeScale, result.Fit);
        List<string> warnings = [.. sounding.Warnings, .. result.Warnings];
        if (isCaveat && result.Points.Count > 0)
        {
            warnings.Add(amplitudeUse);
        }

        if (scaled.Values.HasSpreadF == true)
        {
            warnings.Add("There is spread F. The trace is the lower edge of the scatter, "
                + "and its amplitudes are not those of a single ray.");
        }

        return result with
        {
            Fit = result.Fit with { AmplitudeUse = amplitudeUse },
            UnusedEchoes = [.. scaled.Echoes.Where(echo => !used.Contains((echo.FrequencyMhz, echo.VirtualHeightKm)))],
            Warnings = warnings,
            Scaled = scaled,
        };
    }

    private static Comparison Invert(FirstHop hop, GeomagneticField field, CompareOptions options, CancellationToken cancellation)
    {
        if (!hop.Scaled.Overhead.Any())
        {
            return new(SkyStatus.NoEcho, "No echo: the sounding has no trace.");
        }

        int upper = hop.Echoes.Count(FirstHop.MayBeFRegion);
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
