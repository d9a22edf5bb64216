using System.Numerics;
using IonoHil.Core;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models.Moving;

/// <summary>How the virtual heights of homed rays change with a sky's unknowns, from integrals along those rays.</summary>
internal sealed class HeightDerivatives(MovingSky sky)
{
    /// <summary>The index of the unknown that scales the whole profile.</summary>
    public const int Scale = MovingSky.First + DriftingBackground.Scale;

    private readonly (int Mover, int Index, IMediumPart Part, double Step)[] nudges =
    [
        .. from mover in Enumerable.Range(0, sky.Movers.Length)
           from index in Enumerable.Range(sky.IndexOf(mover), sky.Movers[mover].Parameters.Length)
           let nudged = sky.Nudged(index, 1e-4)
           select (mover, index, nudged.Sky.Parts[mover], nudged.Step),
    ];

    /// <summary>Each ray, with its derivatives by each unknown and by the density at each step of the background.</summary>
    public IEnumerable<(HalfRay Ray, double[] ByUnknown, double[] Kernel)> Of(
        IEnumerable<Shot> homed, RayBundle bundle, DriftingBackground.Snapshot background)
    {
        RayNodes nodes = new();
        IMediumPart[] parts = [.. nudges.Select(one => one.Part), .. bundle.Medium.Parts];
        foreach (Shot[] shots in homed.Chunk(RayBundle.Width))
        {
            var rays = new HalfRay[shots.Length];
            bundle.Trace(shots, rays, nodes);
            Vector<double>[] all = nodes.Effects(parts, bundle.Medium);
            Vector<double>[] effects = [.. nudges.Select((one, j) => (all[j] - all[nudges.Length + one.Mover]) / one.Step)];
            for (int lane = 0; lane < shots.Length; lane++)
            {
                double[] kernel = nodes.Kernel(lane, DriftingBackground.StepKm, sky.Background.Heights);
                double[] row = new double[sky.Values.Length];
                sky.Background.Derivatives(background, kernel).CopyTo(row, MovingSky.First);

                // A stronger field turns the x wave sooner, much as a denser sky does.
                double y = sky.Field.GyrofrequencyMhz / shots[lane].FrequencyMhz;
                row[0] = bundle.Mode == WaveMode.Ordinary ? 0 : row[Scale] * y / (1 - y);
                for (int j = 0; j < nudges.Length; j++)
                {
                    row[nudges[j].Index] = effects[j][lane];
                }

                yield return (rays[lane], row, kernel);
            }
        }
    }
}
