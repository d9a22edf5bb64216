namespace IonoHil.Compare.Inference;

/// <summary>How noisy the data are and how large each family is. Both are estimated, by marginal likelihood.</summary>
/// <param name="Noise">By channel.</param>
internal sealed record Assumptions(params Noise[] Noise)
{
    /// <summary>A handful, read for every unknown of every trial.</summary>
    private Sized[] Sizes { get; init; } = [];

    public double Size(Family family)
    {
        foreach (Sized one in Sizes)
        {
            if (one.Family == family)
            {
                return one.Size;
            }
        }

        return family.Usual;
    }

    public double Sigma(Parameter parameter) => parameter.Sigma * (parameter.Family is { } family ? Size(family) : 1);

    /// <summary>−2 ln of the sizes' own prior.</summary>
    public double Deviance() => Sizes.Sum(one => one.Family.Deviance(one.Size));

    public Assumptions WithSize(Family family, double size) =>
        this with { Sizes = [.. Array.FindAll(Sizes, one => one.Family != family), new(family, Math.Min(size, family.Largest))] };

    public Assumptions WithNoise(int channel, Noise noise) =>
        this with { Noise = [.. Noise.Select((old, i) => i == channel ? noise : old)] };

    private sealed record Sized(Family Family, double Size);
}
