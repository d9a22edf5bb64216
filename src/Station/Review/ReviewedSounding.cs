using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Reports;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;
using IonoHil.Station.Analysis;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Review;

/// <summary>A correction as the page holds it: by the echo's place in the list that the page was given.</summary>
internal sealed record EchoEdit(int Echo, bool Used, WaveMode? Mode, Layer? Layer);

/// <summary>One sounding that is open for review, with the machine's own reading of it.</summary>
internal sealed class ReviewedSounding
{
    private readonly CompareSetup setup;
    private readonly string path;
    private readonly Action<Corrections> store;
    private readonly Echo[] automatic;
    private readonly Raster? raster;
    private SoundingRecord record;

    public ReviewedSounding(CompareSetup setup, string path, SoundingRecord record, Action<Corrections> store)
    {
        (this.setup, this.path, this.record, this.store) = (setup, path, record, store);
        ScalingRun run = setup.Scale(With(Corrections.None), path);
        automatic = [.. run.Scaled.Echoes.Where(echo => echo.VirtualHeightKm is not null)];
        raster = Raster.Of(run.Sounding.Ionograms);
    }

    private Corrections Corrections => record.Sounding.Corrections ?? Corrections.None;

    /// <summary>What the page needs once.</summary>
    public object Picture() => new
    {
        TimeUtc = record.Sounding.Time,
        Raster = raster,
        Echoes = automatic.Select(echo => new { Mhz = echo.FrequencyMhz, Km = echo.VirtualHeightKm }),
        Edits = Corrected.Match(automatic, Corrections.Echoes).Zip(Corrections.Echoes).Where(pair => pair.First >= 0)
            .Select(pair => new EchoEdit(pair.First, pair.Second.Used, pair.Second.Mode, pair.Second.Layer)),
        Corrections.Values,
        Scaled = Scaled(),
    };

    /// <summary>The traces and values as they stand with the corrections.</summary>
    public object Scaled()
    {
        ScalingRun run = setup.Scale(With(Corrections), path);
        return new
        {
            Edited = run.Scaled.Values.Edited is not null,
            Echoes = run.Scaled.Echoes.Where(echo => echo.VirtualHeightKm is not null)
                .Select(echo => new { Mhz = echo.FrequencyMhz, Km = echo.VirtualHeightKm, echo.Mode, echo.Layer, echo.Kind }),
            Values = CharacteristicField.All.Select(field => new
            {
                field.Name,
                field.Label,
                field.Unit,
                field.Decimals,
                Read = field.Of(run.Scaled.Values),
            }),
            run.Warnings,
        };
    }

    /// <summary>Stores these in place of the earlier ones. Those whose echoes are gone are kept, in case they return.</summary>
    public void Correct(IReadOnlyList<EchoEdit> edits, IReadOnlyDictionary<string, double?> values)
    {
        EchoCorrection Placed(EchoEdit edit) => automatic.ElementAtOrDefault(edit?.Echo ?? -1) is { VirtualHeightKm: { } km } echo
            ? new(echo.FrequencyMhz, km, echo.Mode, edit!.Used, edit.Mode, edit.Layer)
            : throw new InputException("there is no such echo. Load the page again.");
        IEnumerable<EchoCorrection> lost =
            Corrected.Match(automatic, Corrections.Echoes).Zip(Corrections.Echoes).Where(pair => pair.First < 0)
                .Select(pair => pair.Second);
        Corrections corrections = new([.. edits.Select(Placed), .. edits.Count + values.Count > 0 ? lost : []], values);
        if (CorrectionsFile.Fault(corrections) is { } fault)
        {
            throw new InputException(fault);
        }

        store(corrections);
        record = With(corrections);
    }

    public object Fit(CancellationToken cancellation)
    {
        var result = setup.Compare(With(Corrections), path, null, cancellation).Result;
        return new
        {
            result.Status,
            Lines = ComparisonText.Lines(result),
            Points = result.Points.Select(point => new { Mhz = point.FrequencyMhz, Km = point.FittedHeightKm, point.Mode }),
        };
    }

    private SoundingRecord With(Corrections corrections) =>
        record with { Sounding = record.Sounding with { Corrections = corrections } };
}
