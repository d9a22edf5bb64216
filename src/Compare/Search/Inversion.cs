using IonoHil.Scaling;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>The sky that <see cref="Inverter"/> fitted, and the further questions that can be put to it.</summary>
internal sealed class Inversion(Finding finding, Stages stages)
{
    /// <summary>A horizontal size is looked for only with this many heights and this many amplitudes.</summary>
    private const int FewestForHorizontal = 20;

    private const double OverlapHalfWidths = 2.5;

    /// <summary>The echoes, with swapped labels put right.</summary>
    public required FirstHop Hop { get; init; }

    public required bool LabelsSwapped { get; init; }

    public required AntennaPattern Pattern { get; init; }

    /// <summary>The height from which disturbances were looked for.</summary>
    public required double LowestKm { get; init; }

    /// <summary>Amplitudes alone say nothing of heights unless the background is known.</summary>
    public required bool CanSize { get; init; }

    /// <summary>Where a background is held fixed, the fit in which it could give way: the test of whether it holds.</summary>
    public required Finding? Drifting { get; init; }

    public Finding Finding { get; private set; } = finding;

    /// <summary>Which disturbance's horizontal size was looked for, and what came of it.</summary>
    public (int Index, Estimate? Size)? Horizontal { get; private set; }

    /// <summary>Looks for the horizontal size of the strongest disturbance.</summary>
    public void SizeHorizontally()
    {
        Disturbance[] found = Finding.Fit.Sky.Disturbances;
        int[] all = [.. Enumerable.Range(0, found.Length)];
        int[] real = [.. all.Where(i => Sizing.Judge(Finding, i) != Standing.Background)];
        if (real.Length == 0 || Finding.Fit.Data.Measured.Min() < FewestForHorizontal)
        {
            return;
        }

        stages.Begin("Tracing rays for the horizontal size");
        int index = real.MaxBy(i => Math.Abs(found[i].DensityCm3));

        // A flat model may have needed further Gaussians on top of this one only to mimic its edges.
        double reachKm = OverlapHalfWidths * found[index].HalfWidthKm;
        int[] overlapping = [.. all.Where(i => i != index && Math.Abs(found[i].HeightKm - found[index].HeightKm) < reachKm)];
        if (overlapping.Length > 0)
        {
            int alone = index - overlapping.Count(i => i < index);
            Fit start = Finding.Fit.With(Finding.Fit.Sky.WithoutDisturbances(overlapping)).Settle(3);
            var (size, fit) = new HorizontalSearch(alone, stages.Cancellation).Run(start);
            if (size?.Value is not null)
            {
                Horizontal = (alone, size);
                double[] significances = [.. all.Except(overlapping).Select(i => Finding.Significances[i])];
                Finding = Finding with { Fit = fit, Significances = significances };
                return;
            }
        }

        var (own, refitted) = new HorizontalSearch(index, stages.Cancellation).Run(Finding.Fit);
        Horizontal = (index, own);
        Finding = own?.Value is null ? Finding : Finding with { Fit = refitted };
    }

    /// <summary>The same search on amplitudes alone, with the background held at what the joint fit found.</summary>
    public Finding AmplitudeOnly(Sky background, IReadOnlyList<Disturbance> hints)
    {
        stages.Begin("Fitting amplitudes alone");
        Observations joint = Finding.Fit.Data;
        Observations raw = new(joint.Echoes.Select(echo => echo with { VirtualHeightKm = null }), joint.Field);

        // Take off again what was taken off for the joint fit.
        double[] rawDb = raw.Values[Observable.Amplitude], jointDb = joint.Values[Observable.Amplitude];
        Observations data = raw.Less(Observable.Amplitude, i => rawDb[i] - jointDb[i]);
        Observations measured = data.Where(i => double.IsFinite(data.Values[Observable.Amplitude][i]));

        Sky sky = background.WithoutDisturbances().OnFixed(new SkyProfile(background).AsBackground(joint.Field));
        Fit quiet = new Fit(sky, measured, Finding.Fit.Assumptions).Settle(2);
        DisturbanceSearch search = new(LowestKm, stages.Cancellation) { MostDisturbances = Math.Max(hints.Count, 1) };
        return search.Run(quiet, hints);
    }
}
