using System.Numerics;

namespace IonoHil.Emulator.Radio;

/// <summary>
/// Another station's chirp, which passes <paramref name="firstHz"/> from the radio's centre at the first sample.
/// </summary>
internal sealed class DistantChirp(double sampleRateHz, double firstHz, double rateHzS) : IWidebandSignal
{
    private long next;

    public bool TryTake(Span<float> samples)
    {
        double timeS = next / sampleRateHz, stepS = 1 / sampleRateHz, nowHz = firstHz + (rateHzS * timeS);
        Complex wave = Math.Abs(nowHz) < sampleRateHz / 2 ? Turn(timeS * (firstHz + nowHz) / 2) : 0;
        Complex step = Turn((nowHz + (rateHzS * stepS / 2)) * stepS), bend = Turn(rateHzS * stepS * stepS);
        for (int i = 0; i < samples.Length; i += 2, wave *= step, step *= bend)
        {
            (samples[i], samples[i + 1]) = ((float)wave.Real, (float)wave.Imaginary);
        }

        next += samples.Length / 2;
        return true;
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * (cycles % 1));
}
