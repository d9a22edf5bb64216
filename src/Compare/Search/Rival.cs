using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>One explanation of a sounding, in the terms that a verdict needs.</summary>
/// <param name="Weight">Its posterior probability.</param>
/// <param name="Origin">Where its background came from.</param>
/// <param name="Features">Its Gaussians, in the order of its sky.</param>
internal sealed record Rival(double Weight, Origin Origin, params Feature[] Features)
{
    /// <summary>The share of the density that its wave and its fine field make at each crest, where echoes come from.</summary>
    public Normal[] Crests { get; init; } = [];

    /// <summary>Where the largest is.</summary>
    public double RippleKm { get; init; }

    /// <summary>How far it has moved a held background's echoes, in km, or in dB without heights: the upper quartile.</summary>
    public double GivenWay { get; init; }
}
