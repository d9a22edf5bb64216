using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;

namespace IonoHil.Benchmarks;

/// <summary>
/// What dropped echoes do to the evidence itself. The picks, their modes, the rivals and the noise stay as all the echoes gave
/// them, so no scaler or search that is steadier could do better.
/// </summary>
internal sealed class StabilityFloor : IBenchmarkCommand
{
    private const int Draws = 4;

    /// <summary>Fits are taken this near to their optimum, so that no further descent passes for the echoes' effect.</summary>
    private const int Iterations = 20;
    private const double EnoughChi2 = 0.05;

    private static readonly double[] Chances = [0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

    public string Name => "stability-floor";

    public string Description =>
        "DATA_FOLDER SKIES FIRST_SEED: how often dropped echoes change the status of the `stable` skies, with all else held.";

    public Task RunAsync(string[] args)
    {
        QuietSkies skies = new(args[0]);
        var (count, first) = (int.Parse(args[1], CultureInfo.InvariantCulture), int.Parse(args[2], CultureInfo.InvariantCulture));
        Ruling[][] rulings =
            Concurrent.Each(Enumerable.Range(first, count), seed => Rulings(RealSkyStudy.Draw("stable", seed, skies)));
        string Share(Func<Ruling, Ruling, bool> differ)
        {
            double[] shares = [.. rulings.Select(own => own.Skip(1).Count(after => differ(own[0], after)) / (double)Draws)];
            double mean = shares.Average(), error = Math.Sqrt(shares.Average(share => Math.Pow(share - mean, 2)) / count);
            return $"{mean:P1} ± {error:P1}";
        }

        Console.WriteLine($"The status changes in {Share((a, b) => a.Status != b.Status)} (one standard error).");
        foreach (double chance in Chances)
        {
            Console.WriteLine(
                $"  The chance of a disturbance crosses {chance:P0} in "
                + Share((a, b) => a.DisturbedChance < chance != b.DisturbedChance < chance));
        }

        return Task.CompletedTask;
    }

    /// <summary>On all the echoes, and then on each draw. None for a sky without a fit, which counts as steady.</summary>
    private static Ruling[] Rulings(RealTrial sky)
    {
        FirstHop hop = new(Scaler.Scale(sky.Sounding, sky.Field), keepAmplitudes: false, keepSporadic: false, sky.Field);
        if (Comparator.Obstacle(hop) is not null)
        {
            return [];
        }

        Inversion inversion = new Inverter(null, default)
            .Run(hop, sky.Field, Daylight.Of(sky.Sounding), new(null, null, default), (_, _) => 0);
        Observations data = inversion.Data;
        FitCheck check = FitCheck.Of(inversion);
        Fit[] Refitted(IEnumerable<Fit> fits, Observations echoes) =>
            [.. fits.Select(fit => fit.On(echoes).Descend(Iterations, EnoughChi2))];
        Ruling Decide(Fit[] fits) => Judge.Decide(
            new([.. Weighing.Of(fits.Select(fit => (fit, fit.Deviance))).Select(one => one.Rival)]) { Check = check });
        Fit[] whole = Refitted(inversion.Rivals.Select(one => one.Fit).Where(fit => !fit.Sky.Has<Offset>()), data);
        Random random = new(sky.Seed);
        IEnumerable<Observations> draws =
            Enumerable.Range(0, Draws).Select(_ => data.Where(_ => random.NextDouble() > Stability.DroppedShare));
        return [Decide(whole), .. draws.Select(kept => Decide(Refitted(whole, kept)))];
    }
}
