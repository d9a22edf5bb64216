namespace IonoHil.Compare.Verdict;

/// <summary>Every threshold of the verdict.</summary>
internal static class Thresholds
{
    /// <summary>A Gaussian of a greater half-width cannot be told from a fitted layer.</summary>
    public const double BroadestKm = 26;

    /// <summary>Gaussians closer than this many summed half-widths may together be drawing some other shape.</summary>
    public const double ApartHalfWidths = 1.6;

    /// <summary>
    /// The next lobe of a wave is at least this strong beside the first. A weaker neighbour is the background's.
    /// </summary>
    public const double LobeRatio = 0.4;

    /// <summary>
    /// On a fitted background, a further Gaussian is sized from this significance. Beside a true one, those that only mend the
    /// foot of the F layer reach about 30.
    /// </summary>
    public const double FurtherSignificance = 40;

    /// <summary>A sky is called quiet if what would bar that has less than this probability.</summary>
    public const double QuietChance = 0.5;

    /// <summary>A sounding that would miss a disturbance of this share cannot call the sky quiet.</summary>
    public const double BluntestShare = 0.4;

    /// <summary>A model must follow this share of the F echoes, and miss no stretch wider than a cusp's.</summary>
    public const double LeastExplainedShare = 0.8, WidestMissedMhz = 0.25;

    /// <summary>Its median misfit may reach this many km, with the scatter added in quadrature.</summary>
    public const double WorstMisfitKm = 4;

    /// <summary>
    /// The same for a model that claims a disturbance. With more misfit its features may be patching other faults.
    /// </summary>
    public const double WorstClaimingMisfitKm = 1.5;

    /// <summary>Past these the echoes are no trace: the scatter of heights, and the misfit of amplitudes alone.</summary>
    public const double WorstScatterKm = 12, WorstMisfitDb = 10;

    /// <summary>No station's field is off by more than this share. Past it, the two modes have met different skies.</summary>
    public const double LargestFieldError = 0.07;

    /// <summary>So have modes that lie this far to opposite sides of the fit, as those of one flat sky in 200 do.</summary>
    public const double FurthestApartKm = 5;

    /// <summary>A held background may give way by this many km, or dB, and leave a size usable.</summary>
    public const double ToleratedGivingWay = 1.5;

    /// <summary>A travelling wave of 10% in density moves the critical frequency by this share.</summary>
    public const double WaveShare = 0.05;

    /// <summary>A critical frequency is a measurement only if echoes reach this share of it.</summary>
    public const double ReachedShare = 0.92;
}
