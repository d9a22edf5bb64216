namespace IonoHil.Compare;

/// <summary>The two things measured of an echo. Arrays of both are indexed by this.</summary>
internal static class Observable
{
    public const int Height = 0;
    public const int Amplitude = 1;
    public const int Count = 2;
}
