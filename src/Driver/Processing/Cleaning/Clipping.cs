using System.Numerics.Tensors;
using IonoHil.Core.Recordings;

namespace IonoHil.Driver.Processing.Cleaning;

internal static class Clipping
{
    private const float FullScale = 0.999f;

    /// <summary>The runs of frames in which a value sits on a rail.</summary>
    public static List<Stretch> Find(ReadOnlySpan<float> samples, int valuesPerFrame)
    {
        List<Stretch> runs = [];
        if (samples.IsEmpty)
        {
            return runs;
        }

        float high = Rail(samples, TensorPrimitives.Max(samples)), low = -Rail(samples, TensorPrimitives.Min(samples));
        for (int i = 0; i < samples.Length; i++)
        {
            if (samples[i] < high && samples[i] > low)
            {
                continue;
            }

            int frame = i / valuesPerFrame;
            if (runs is [.., var last] && last.End >= frame)
            {
                runs[^1] = last with { Count = frame + 1 - last.Start };
            }
            else
            {
                runs.Add(new(frame, 1));
            }
        }

        return runs;
    }

    // A file that was scaled after it clipped shows its rail as an extreme that recurs. Floats may pass full scale unharmed.
    private static float Rail(ReadOnlySpan<float> samples, float extreme)
    {
        float size = Math.Abs(extreme);
        return size is >= FullScale and <= 1 ? FullScale
            : size > 0.01 && samples.Count(extreme) > 16 + (samples.Length / 5000) ? size
            : float.PositiveInfinity;
    }
}
