using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Search;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks;

/// <summary>Tests what a quiet verdict says it would have shown, by adding just that to the sky and sounding it again.</summary>
internal sealed class DetectableStudy : IBenchmarkCommand
{
    public string Name => "detectable";

    public string Description =>
        "DATA_FOLDER SKIES FIRST_SEED [-v]: whether a Gaussian of the share that a quiet verdict names does show.";

    public Task RunAsync(string[] args)
    {
        QuietSkies skies = new(args[0]);
        var (count, first) = (int.Parse(args[1], CultureInfo.InvariantCulture), int.Parse(args[2], CultureInfo.InvariantCulture));
        Probe[] probes = [.. Concurrent.Each(Enumerable.Range(first, count), seed => Probed(seed, skies)).OfType<Probe>()];
        foreach (IGrouping<Receiver, Probe> group in probes.GroupBy(probe => probe.Sky.Receiver))
        {
            double[] shares = [.. group.Select(probe => Math.Abs(probe.Share)).Order()];
            Console.WriteLine($"{group.Key}: a median share of {shares[shares.Length / 2]:P1} in {shares.Length} quiet verdicts; "
                + string.Join(", ", group.CountBy(probe => probe.Status).OrderBy(pair => pair.Key)
                    .Select(pair => $"{pair.Key} {pair.Value}")));
        }

        foreach (Probe probe in probes.Where(_ => args.Contains("-v")))
        {
            Console.WriteLine($"  {probe.Sky.Seed} {probe.Sky.Quiet.Source} {probe.Sky.Receiver} {probe.Share:F3} at "
                + $"{probe.Sky.Truth.Disturbances[0].HeightKm:F0} km: {probe.Status}");
        }

        return Task.CompletedTask;
    }

    /// <summary>With either sign, at any level that the claim covers. Null if the sky is not called quiet.</summary>
    private static Probe? Probed(int seed, QuietSkies skies)
    {
        RealTrial quiet = RealTrial.Draw(seed, SkyKind.Quiet, (Receiver)(seed % 3), skies);
        Comparison verdict = quiet.Run().Result;
        double[] levelsCm3 =
            [.. from row in verdict.Profile where row.IsSeen && row.HeightKm > verdict.Detectable?.FromKm select row.DensityCm3];
        if (verdict is not { Status: SkyStatus.Quiet, Detectable.Share: var share } || levelsCm3.Length == 0)
        {
            return null;
        }

        Random random = new(seed);
        DensityGrid grid = DensityGrid.Of(quiet.Truth);
        double heightKm = grid.FirstHeightKm(levelsCm3[random.Next(levelsCm3.Length)])
            ?? grid.Peaks.MaxBy(peak => peak.DensityCm3).HeightKm;
        share *= (2 * random.Next(2)) - 1;
        Disturbance added = new(share * quiet.Truth.DensityCm3(heightKm), heightKm, Sensitivity.ProbeHalfWidthKm);
        RealTrial disturbed = RealTrial.Draw(seed, SkyKind.Quiet, quiet.Receiver, skies, added);
        return new(disturbed, share, disturbed.Run().Result.Status);
    }

    private sealed record Probe(RealTrial Sky, double Share, SkyStatus Status);
}
