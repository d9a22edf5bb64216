using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

/// <summary>
/// Measured echoes against the sky that made them, for those above 20 dB whose height changes by under 200 km/MHz.
/// </summary>
/// <param name="Found">The share of such echoes that was found.</param>
/// <param name="AmplitudeDb">The 95th percentile of their amplitude error.</param>
/// <param name="HeightKm">The 95th percentile of their height error.</param>
/// <param name="False">The share of all reported echoes that is over 5 km from the true one of its mode.</param>
/// <param name="Cautioned">The share of the found echoes that carries a caution.</param>
internal sealed record TraceScore(double Found, double AmplitudeDb, double HeightKm, double False, double Cautioned)
{
    public bool MeetsTargets => Found >= 0.9 && AmplitudeDb <= 0.5 && HeightKm <= 0.5 && False < 0.01;

    public static TraceScore Of(IReadOnlyList<Echo> echoes, IonosphereModel sky, Sweep sweep)
    {
        const double StepMhz = 0.025, NudgeMhz = 0.001;
        LayeredSimulator truth = new(sky);
        bool Matches(Echo echo) => truth.Echo(echo.FrequencyMhz, echo.Mode ?? default) is { } real
            && Math.Abs(real.VirtualHeightKm - echo.VirtualHeightKm!.Value) < 5;
        bool Counts(PredictedEcho real) =>
            real.AmplitudeDb > 20 && truth.Echo(real.FrequencyMhz + NudgeMhz, real.Mode) is { } next
            && Math.Abs(next.VirtualHeightKm - real.VirtualHeightKm) < 200 * NudgeMhz;

        double[] frequencies = [.. Enumerable.Range(1, (int)(sweep.StopMhz / StepMhz)).Select(index => index * StepMhz)
            .Where(frequency => frequency > sweep.StartMhz)];
        PredictedEcho[] wanted = [.. truth.Curves(frequencies, threads: 1).Where(Counts)];
        var pairs = (
            from real in wanted
            from echo in echoes.Where(echo =>
                echo.Mode == real.Mode && Math.Abs(echo.FrequencyMhz - real.FrequencyMhz) < 1e-6
                && echo.AmplitudeDb is not null && Matches(echo)).Take(1)
            select (real, echo)).ToList();
        return new(
            (double)pairs.Count / wanted.Length,
            pairs.Select(pair => Math.Abs(pair.echo.AmplitudeDb!.Value - pair.real.AmplitudeDb!.Value)).Percentile(95),
            pairs.Select(pair => Math.Abs(pair.echo.VirtualHeightKm!.Value - pair.real.VirtualHeightKm)).Percentile(95),
            (double)echoes.Count(echo => !Matches(echo)) / echoes.Count,
            (double)pairs.Count(pair => pair.echo.Cautions != EchoCautions.None) / pairs.Count);
    }

    public override string ToString() =>
        Invariant($"found {100 * Found:0.0}%, {AmplitudeDb:0.00} dB, {HeightKm:0.00} km, ")
        + Invariant($"false {100 * False:0.0}%, cautioned {100 * Cautioned:0.0}%");
}
