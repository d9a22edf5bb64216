using IonoHil.Compare.Models;
using IonoHil.Compare.Search.Modes;
using IonoHil.Core;
using IonoHil.Scaling.Physics;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Surveys a sounding's rivals, and then tries what only a size needs: rays, amplitudes and the ridge.</summary>
internal sealed class Inverter(IProgress<string>? progress, CancellationToken cancellation)
{
    /// <summary>More echoes than this add time but no information that the model's own error would let us use.</summary>
    private const int MostEchoes = 1000;

    /// <param name="hop">The traces.</param>
    /// <param name="field">The geomagnetic field.</param>
    /// <param name="daylight">What the sun says of the E layer.</param>
    /// <param name="surveyor">Knows of any given background.</param>
    /// <param name="gainDb">The antenna's pattern, by frequency and mode.</param>
    public Inversion Run(
        FirstHop hop, GeomagneticField field, Daylight daylight, Surveyor surveyor, Func<double, WaveMode, double> gainDb)
    {
        Survey Surveyed(Approach approach)
        {
            cancellation.ThrowIfCancellationRequested();
            Observations raw = ModeSorter.Sorted(hop, field, daylight, approach).Thinned(MostEchoes);
            Observations echoes = raw.Less(Observable.Amplitude, i => gainDb(raw.FrequenciesMhz[i], raw.Modes[i]));
            return surveyor.Run(echoes, Landmarks.Of(echoes, hop.Scaled, daylight), approach);
        }

        Begin("Fitting the background and looking for disturbances");
        Survey[] surveys = Consensus.Of(Surveyed);
        var (data, sketch, fits, _, _) = surveys[0];
        double lowestKm = surveyor.LowestKm;
        ExtraTraces extra = ExtraTraces.Beside(fits[0].Sky, hop, data.Field);

        // Where no size will be given, no ray is traced and no amplitude is fitted for one.
        Rival[][] found = [.. surveys.Select(survey => survey.Rivals)];
        bool maySize = !extra.AreUpper && Odds.Pooled(found, Odds.Disturbed) >= Odds.SureChance;
        cancellation.ThrowIfCancellationRequested();
        (Fit, double)[] aside = maySize ? new BlobSearch(data.Only(data.MainObservable), sketch, lowestKm).Run(fits[0]) : [];
        Inversion inversion = maySize && data.HasHeights && data.HasAmplitudes
            ? new AmplitudeStage(data, progress, cancellation).Run(fits, aside, lowestKm)
            : new(data, Weighing.Of(fits.Select(fit => (fit, fit.Deviance)).Concat(aside)), lowestKm);
        Weighed[] rivals = maySize ? Ridge.Walked(inversion.Rivals, sketch) : inversion.Rivals;
        return inversion with { Rivals = rivals, Extra = extra, Surveys = found };
    }

    /// <summary>The same search on amplitudes alone, with the background held at what the joint fit found.</summary>
    public Weighed[] AmplitudeOnly(Inversion joint, Sky background, IEnumerable<Disturbance> hints)
    {
        Begin("Fitting amplitudes alone");
        Observations raw = new(joint.Data.Echoes.Select(echo => echo with { VirtualHeightKm = null }), joint.Data.Field);
        double[] rawDb = raw.Values[Observable.Amplitude], jointDb = joint.Data.Values[Observable.Amplitude];
        Observations data = raw.Less(Observable.Amplitude, i => rawDb[i] - jointDb[i]).Where(i => double.IsFinite(jointDb[i]));
        SkyProfile profile = new(background);
        Sky frozen = Backgrounds.Frozen(background, profile);
        RivalSearch search = new(data, Approach.Usual, joint.LowestKm, cancellation);
        search.Add([frozen, .. hints.Select(hint => frozen.With(hint, profile.BackgroundCm3(hint.HeightKm)))]);
        search.Explore(null);
        return Ridge.Walked(Weighing.Of(search.Finish().Select(fit => (fit, fit.Deviance))), search.Sketch);
    }

    private void Begin(string stage)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(stage);
    }
}
