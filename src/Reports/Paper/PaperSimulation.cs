using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Reports.Paper;

/// <summary>
/// The experiment of Kryukovsky et al. (2022) by their method: vertical rays from 1.6 MHz to 7 (o) and 7.65 MHz (x).
/// </summary>
/// <param name="Echoes">Both modes, every 10 kHz.</param>
/// <param name="Paths">Whole rays, about every 100 kHz.</param>
internal sealed record PaperSimulation(IReadOnlyList<EchoSet> Echoes, IReadOnlyList<RayPath> Paths)
{
    private const int FirstKhz = 1600, EchoStepKhz = 10, PathStepKhz = 100;

    public static IonosphereModel Model => IonosphereModel.Paper;

    public static PaperSimulation Run(CancellationToken cancellation = default)
    {
        IReadOnlyList<EchoSet> sets = Simulator.Run(
            Model, [.. FrequenciesMhz(WaveMode.Extraordinary, EchoStepKhz)], SimulationMethod.Rays, cancellation: cancellation);
        var launches =
            WaveModes.Both.SelectMany(mode => FrequenciesMhz(mode, PathStepKhz).Select(mhz => (mhz, mode, default(Vec2))));
        return new(
            [.. sets.Where(set => set.FrequencyMhz <= LastKhz(set.Mode) / 1e3)], RayPath.TraceAll(Model, launches, cancellation));
    }

    public PredictedEcho[] Curve(WaveMode mode) =>
        [.. Echoes.Where(set => set.Mode == mode).SelectMany(set => set.Rays).Select(ray => ray.Echo)];

    private static int LastKhz(WaveMode mode) => mode == WaveMode.Ordinary ? 7000 : 7650;

    private static IEnumerable<double> FrequenciesMhz(WaveMode mode, int stepKhz) =>
        Enumerable.Range(0, (LastKhz(mode) - FirstKhz + stepKhz - 1) / stepKhz).Select(i => FirstKhz + (i * stepKhz))
            .Append(LastKhz(mode)).Select(khz => khz / 1e3);
}
