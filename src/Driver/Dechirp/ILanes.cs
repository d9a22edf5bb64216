namespace IonoHil.Driver.Dechirp;

/// <summary>What mixing needs of a vector of floats, so that one loop serves every width.</summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Of(float value);

    static abstract TSelf Load(ref float first, nuint offset);

    /// <summary>From two vectors of I then Q.</summary>
    static abstract Phasors<TSelf> Split(ref float pairs);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a);

    /// <summary>a b + c.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract float Sum(TSelf a);

    static abstract bool Reaches(TSelf a, float level);

    static abstract void Store(TSelf a, Span<float> to);
}
