namespace IonoHil.Benchmarks.Studies;

internal static class RandomDraws
{
    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static double Normal(this Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
}
