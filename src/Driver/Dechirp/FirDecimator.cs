using System.Numerics.Tensors;

namespace IonoHil.Driver.Dechirp;

/// <summary>A stage with any filter of odd length.</summary>
internal sealed class FirDecimator(int factor, float[] taps) : Decimator(factor, taps.Length, taps.Length / 2)
{
    private readonly int step = factor;

    public override int Lag => (taps.Length / 2) + 1;

    protected override int Filter(ReadOnlySpan<float> re, ReadOnlySpan<float> im, int steps, Span<float> outRe, Span<float> outIm)
    {
        for (int k = 0; k < steps; k++)
        {
            outRe[k] = TensorPrimitives.Dot(re.Slice(k * step, taps.Length), taps);
            outIm[k] = TensorPrimitives.Dot(im.Slice(k * step, taps.Length), taps);
        }

        return steps;
    }
}
