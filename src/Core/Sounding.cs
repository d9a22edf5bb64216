namespace IonoHil.Core;

/// <summary>One vertical sounding, from this instrument or another: echoes, ionograms or both.</summary>
public sealed record Sounding
{
    /// <summary>The echoes, where the instrument or a scaler picked them. If empty, they are picked from the ionograms.</summary>
    public IReadOnlyList<Echo> Echoes { get; init; } = [];

    /// <summary>One ionogram a mode, or one without a mode; empty where only echoes were stored.</summary>
    public IReadOnlyList<Ionogram> Ionograms { get; init; } = [];

    /// <summary>The unit of the echoes' amplitudes and the ionograms' levels.</summary>
    public AmplitudeScale AmplitudeScale { get; init; }

    /// <summary>When the sweep began.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>Where it was taken.</summary>
    public Site? Site { get; init; }

    /// <summary>The station's name: the user's text, to be escaped wherever it is shown.</summary>
    public string? StationName { get; init; }

    /// <summary>What the instrument or the reader has to say against the data.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    internal SoundingDoubts Doubts { get; init; } = new();

    /// <summary>
    /// A person's. Even with none in it, the scaler then keeps every peak of an ionogram, so that any can be restored.
    /// </summary>
    internal Corrections? Corrections { get; init; }

    /// <summary>What is to be said of the path, unless the user states one.</summary>
    internal IReadOnlyList<string> PathWarnings { get; init; } = [];

    /// <summary>Its heights count from the direct wave, so they hold no delay of the instrument's.</summary>
    internal bool HasMeasuredDelay { get; init; }

    /// <summary>
    /// The rate of its chirp, in which a Doppler shift reads as a change of height; null if it is not known to be one.
    /// </summary>
    internal double? ChirpRateKhzS { get; init; }

    /// <summary>The field that the file states, which is often well off.</summary>
    internal GeomagneticField? HeaderField { get; init; }
}
