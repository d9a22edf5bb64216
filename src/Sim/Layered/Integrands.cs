using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>What is integrated over height, at as many heights as a vector holds.</summary>
internal struct Integrands
{
    /// <summary>∂(fn)/∂f.</summary>
    public Lanes Group;

    /// <summary>n.</summary>
    public Lanes Phase;

    /// <summary>−a, where a = (∂n/∂θ)/n.</summary>
    public Lanes Offset;

    /// <summary>(1 + 2a² − b)/n, where b = (∂²n/∂θ²)/n.</summary>
    public Lanes Meridian;

    /// <summary>(1 − a cot θ)/n.</summary>
    public Lanes Across;
}
