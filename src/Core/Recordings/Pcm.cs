namespace IonoHil.Core.Recordings;

internal static class Pcm
{
    /// <summary>Turns signed little-endian samples of one to four bytes into shares of full scale.</summary>
    public static void Decode(ReadOnlySpan<byte> bytes, int sampleBytes, Span<float> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            int word = 0;
            for (int b = 0; b < sampleBytes; b++)
            {
                word = (word >>> 8) | (bytes[(i * sampleBytes) + b] << 24);
            }

            values[i] = word / 2_147_483_648f;
        }
    }
}
