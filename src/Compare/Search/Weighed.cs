namespace IonoHil.Compare.Search;

/// <summary>A rival with the fit that it was read from.</summary>
internal sealed record Weighed(Rival Rival, Fit Fit);
