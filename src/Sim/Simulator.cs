using IonoHil.Core;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Rays;

namespace IonoHil.Sim;

/// <summary>How echoes are predicted.</summary>
public enum SimulationMethod
{
    /// <summary>Rays if the sky moves or a disturbance has a horizontal size, and otherwise the layered method.</summary>
    Automatic,

    /// <summary>Integrals over height: exact and fast for a medium that depends on height alone.</summary>
    Layered,

    /// <summary>Rays in three dimensions, homed on the sounder.</summary>
    Rays,
}

/// <summary>Predicts the echoes that a model ionosphere returns to a vertical sounder.</summary>
public static class Simulator
{
    /// <summary>The frequencies that a thread takes at a time where each has one ray.</summary>
    private const int LayeredBlock = 16;

    /// <summary>
    /// The first-hop echoes: the o wave's first, each mode in the order of the frequencies, and the earliest first where several
    /// rays return. A frequency without an echo has no entry.
    /// </summary>
    /// <param name="model">The ionosphere.</param>
    /// <param name="frequenciesMhz">Positive frequencies.</param>
    /// <param name="method">How to predict them.</param>
    /// <param name="progress">Is told the share that is done, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The layered method is asked of a disturbance with a horizontal size.</exception>
    /// <exception cref="ArithmeticException">A ray could not be integrated, so an echo may be missing.</exception>
    public static IReadOnlyList<PredictedEcho> Curves(
        IonosphereModel model,
        IReadOnlyList<double> frequenciesMhz,
        SimulationMethod method = SimulationMethod.Automatic,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        IReadOnlyList<EchoSet> sets = Run(model, frequenciesMhz, method, progress, cancellation);
        return sets.FirstOrDefault(set => set.Status == EchoStatus.Lost) is { } lost
            ? throw new ArithmeticException(
                FormattableString.Invariant($"The {lost.Mode.Letter()} ray at {lost.FrequencyMhz} MHz could not be integrated."))
            : [.. sets.SelectMany(set => set.Rays).Select(ray => ray.Echo)];
    }

    internal static bool UsesRays(IonosphereModel model, SimulationMethod method) =>
        method == SimulationMethod.Rays || (method == SimulationMethod.Automatic && !model.IsLayered);

    /// <summary>As <see cref="Curves"/>, with an entry for every mode and frequency that says why it has no echo.</summary>
    internal static IReadOnlyList<EchoSet> Run(
        IonosphereModel model,
        IReadOnlyList<double> frequenciesMhz,
        SimulationMethod method = SimulationMethod.Automatic,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        if (!frequenciesMhz.All(frequency => frequency > 0 && double.IsFinite(frequency)))
        {
            throw new ArgumentException("Frequencies must be positive.", nameof(frequenciesMhz));
        }

        if (method == SimulationMethod.Layered && !model.IsLayered)
        {
            throw new ArgumentException("The layered method cannot model motion or a horizontal size.", nameof(method));
        }

        Func<double[], WaveMode, EchoSet[]> predict = UsesRays(model, method) ? ByRays(model, cancellation) : ByLayers(model);
        double[][] blocks = [.. frequenciesMhz.Chunk(model.IsLayered ? LayeredBlock : 1)];
        var sets = new EchoSet[2 * blocks.Length][];
        int done = 0;
        ParallelOptions options = new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, sets.Length, options, i =>
        {
            // The modes alternate, so that every thread gets its share of the costly frequencies.
            sets[(i % 2 * blocks.Length) + (i / 2)] = predict(blocks[i / 2], WaveModes.Both[i % 2]);
            progress?.Report((double)Interlocked.Increment(ref done) / sets.Length);
        });
        return [.. sets.SelectMany(block => block)];
    }

    private static Func<double[], WaveMode, EchoSet[]> ByRays(IonosphereModel model, CancellationToken cancellation)
    {
        RaySimulator rays = new(model);
        return (frequenciesMhz, mode) => rays.AllRays(frequenciesMhz, mode, cancellation);
    }

    private static Func<double[], WaveMode, EchoSet[]> ByLayers(IonosphereModel model)
    {
        LayeredSimulator layers = new(model);
        return (frequenciesMhz, mode) => Array.ConvertAll(frequenciesMhz, mhz => layers.Echo(mhz, mode) is { } echo
            ? new EchoSet(mhz, mode, EchoStatus.Echo, [new(echo)])
            : new(mhz, mode, EchoStatus.NoEcho, []));
    }
}
