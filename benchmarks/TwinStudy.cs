using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using IonoHil.Sim.Layered;
using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;

namespace IonoHil.Benchmarks;

/// <summary>How nearly a quiet profile of a realistic shape gives the exact echoes of a disturbed Chapman sky.</summary>
internal sealed class TwinStudy : IBenchmarkCommand
{
    /// <summary>That of the `unknown` experiment.</summary>
    private static readonly Noise Kilometre = new(White: 1, Ratio: 0, Reach: 1, SteepSlope: double.PositiveInfinity);

    public string Name => "twins";

    public string Description => "SEED...: for each sky of the `unknown` experiment, the quiet profile that is most like it.";

    public Task RunAsync(string[] args)
    {
        foreach (var (seed, twin) in args.Zip(Concurrent.Each(args, seed => Twin(int.Parse(seed, CultureInfo.InvariantCulture)))))
        {
            double[] residualsKm = Array.FindAll(twin.Misfits[Observable.Height].Residuals, double.IsFinite);
            Console.WriteLine(
                $"{seed}: χ² {residualsKm.Sum(km => km * km):F1} on the {residualsKm.Length} of {twin.Samples.Count} "
                + "exact heights that it returns, "
                + $"and {twin.Cost - twin.Misfits[Observable.Height].Cost:F1} in the prior");
        }

        return Task.CompletedTask;
    }

    private static Fit Twin(int seed)
    {
        Trial trial = Trials.Unknown(seed);
        GeomagneticField field = trial.Truth.Field;
        LayeredSimulator simulator = new(trial.Truth);
        IEnumerable<Echo> exact = trial.Result.Points.Select(point => new Echo(
            point.FrequencyMhz, point.Mode, null, simulator.Echo(point.FrequencyMhz, point.Mode)?.VirtualHeightKm));
        Sounding sounding = new() { Echoes = [.. exact] };
        FirstHop hop = new(Scaler.Scale(sounding, field), keepAmplitudes: false, keepSporadic: false, field);
        Observations data = new(hop.Echoes, field);
        Survey survey = new Surveyor(null, null, default)
            .Run(data, Landmarks.Of(data, hop.Scaled, Daylight.Of(sounding)), Approach.Usual);
        return survey.Fits.Where(fit => fit.Sky.IsCalm)
            .Select(fit => fit.With(fit.Assumptions.WithNoise(Observable.Height, Kilometre)).Descend(40, 0.05))
            .MinBy(fit => fit.Cost)!;
    }
}
