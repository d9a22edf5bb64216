using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Layered;

namespace IonoHil.Emulator.Sky;

/// <summary>One ray's echo at one frequency, for a transmitter at full drive.</summary>
internal readonly record struct SkyEcho(WaveMode Mode, double HeightKm, double LosslessDb, double AbsorptionDb, double DopplerHz);

/// <summary>A model's echoes at any frequency, interpolated between points that crowd where the curves bend.</summary>
internal sealed class EchoTable(IonosphereModel model)
{
    private const double CellHz = 20e3, FinestHz = 100;
    private const double ToleranceKm = 0.01, ToleranceDb = 0.02;

    // Points further apart than this lie on either side of a cusp, or on different rays.
    private const double SameRayKm = 60;

    // Rays give no amplitude at a caustic, where a real echo is bright but finite.
    private const double CausticGainDb = 10;

    private readonly LayeredSimulator? layered = model.IsLayered ? new(model) : null;
    private readonly RetracingEchoes? moving = model.Moves ? new(model, tolerance: 3e-6, scanSine: 0.06) : null;
    private readonly Dictionary<long, List<Node>> cells = [];
    private double nowS;

    /// <summary>
    /// Adds the echoes at a frequency to a list. A sky that moves is taken as it is when a sweep first gets near there.
    /// </summary>
    public void Collect(double frequencyHz, double timeS, List<SkyEcho> echoes)
    {
        nowS = timeS;
        long index = (long)(frequencyHz / CellHz);
        if (!cells.TryGetValue(index, out List<Node>? nodes))
        {
            Node first = cells.TryGetValue(index - 1, out List<Node>? below) ? below[^1] : Compute(index * CellHz);
            cells[index] = nodes = [first];
            Refine(first, Compute((index + 1) * CellHz), nodes);
        }

        int upper = 1;
        while (upper < nodes.Count - 1 && nodes[upper].Hz < frequencyHz)
        {
            upper++;
        }

        Interpolate(nodes[upper - 1], nodes[upper], frequencyHz, echoes);
    }

    private static void Interpolate(Node low, Node high, double frequencyHz, List<SkyEcho> echoes)
    {
        double share = (frequencyHz - low.Hz) / (high.Hz - low.Hz);
        foreach (SkyEcho from in low.Echoes)
        {
            if (Nearest(high.Echoes, from) is { } to && Nearest(low.Echoes, to) == from)
            {
                echoes.Add(new(
                    from.Mode,
                    double.Lerp(from.HeightKm, to.HeightKm, share),
                    double.Lerp(from.LosslessDb, to.LosslessDb, share),
                    double.Lerp(from.AbsorptionDb, to.AbsorptionDb, share),
                    double.Lerp(from.DopplerHz, to.DopplerHz, share)));
            }
        }
    }

    private static SkyEcho? Nearest(IReadOnlyList<SkyEcho> echoes, SkyEcho to)
    {
        SkyEcho? best = null;
        double bestKm = SameRayKm;
        for (int i = 0; i < echoes.Count; i++)
        {
            if (echoes[i].Mode == to.Mode && Math.Abs(echoes[i].HeightKm - to.HeightKm) < bestKm)
            {
                (best, bestKm) = (echoes[i], Math.Abs(echoes[i].HeightKm - to.HeightKm));
            }
        }

        return best;
    }

    private static bool IsAudible(SkyEcho echo) => echo.LosslessDb - echo.AbsorptionDb > -40;

    private void Refine(Node low, Node high, List<Node> nodes)
    {
        Node middle = Compute((low.Hz + high.Hz) / 2);
        List<SkyEcho> guessed = [];
        Interpolate(low, high, middle.Hz, guessed);

        // Halving the step quarters the error, and the middle is kept; traced rays cost too much to follow a cusp as far.
        bool smooth = guessed.Count == low.Echoes.Length && guessed.Count == high.Echoes.Length
            && middle.Echoes.Where(IsAudible).All(echo => Nearest(guessed, echo) is { } guess
                && Math.Abs(guess.HeightKm - echo.HeightKm) < 4 * ToleranceKm
                && Math.Abs(guess.LosslessDb - guess.AbsorptionDb - echo.LosslessDb + echo.AbsorptionDb) < 4 * ToleranceDb);
        if (smooth || high.Hz - low.Hz < (model.IsLayered ? 2 : 30) * FinestHz)
        {
            nodes.AddRange([middle, high]);
            return;
        }

        Refine(low, middle, nodes);
        Refine(middle, high, nodes);
    }

    private Node Compute(double frequencyHz) => new(frequencyHz, frequencyHz <= 0 ? [] :
        moving is null ? [.. Predict(frequencyHz * 1e-6).Select(Heard)]
            : [.. WaveModes.Both.SelectMany(mode => moving.At(frequencyHz * 1e-6, mode, nowS).Select(ray => Heard(ray, mode)))]);

    private double BrightestDb(double heightKm) => PredictedEcho.FreeSpaceAmplitudeDb(model.PowerW, 2 * heightKm) + CausticGainDb;

    private SkyEcho Heard(PredictedEcho echo) =>
        new(echo.Mode, echo.VirtualHeightKm, echo.LosslessAmplitudeDb ?? BrightestDb(echo.VirtualHeightKm), echo.AbsorptionDb, 0);

    private SkyEcho Heard(HalfRay ray, WaveMode mode)
    {
        double levelDb =
            Math.Min(PredictedEcho.FreeSpaceAmplitudeDb(model.PowerW, ray.SpreadingDistanceKm), BrightestDb(ray.VirtualHeightKm));
        return new(mode, ray.VirtualHeightKm, levelDb, ray.AbsorptionDb, ray.DopplerHz);
    }

    // A ray that cannot be integrated leaves a hole in the trace, not an end to the sweep.
    private IEnumerable<PredictedEcho> Predict(double frequencyMhz) => layered?.Curves([frequencyMhz], threads: 1)
        ?? Simulator.Run(model, [frequencyMhz]).SelectMany(set => set.Rays).Select(ray => ray.Echo);

    private sealed record Node(double Hz, SkyEcho[] Echoes);
}
