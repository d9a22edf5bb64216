using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Models;

/// <summary>How a part enters the profile, which is (Σ layers) exp(Σ bends) + Σ excesses.</summary>
internal enum Role
{
    Layer,
    Bend,
    Excess,
}

/// <summary>One hypothesis about the sky: a named block of unknowns, with their priors and their term in the profile.</summary>
internal interface IPart
{
    Role Role { get; }

    Parameter[] Parameters { get; }

    /// <summary>−2 ln of the prior odds that a sky has this part.</summary>
    double Surprise(ReadOnlySpan<double> values, SkyProfile profile) => 0;

    /// <summary>Adds its term at every whole kilometre from the ground up.</summary>
    void AddTo(Span<double> sum, ReadOnlySpan<double> values);

    /// <summary>The term's derivative by each unknown.</summary>
    IEnumerable<ProfileChange> Changes(double[] values, SkyProfile profile);
}
