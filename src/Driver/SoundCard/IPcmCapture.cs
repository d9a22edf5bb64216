namespace IonoHil.Driver.SoundCard;

/// <summary>An open capture device, below the logic that keeps its time base.</summary>
internal interface IPcmCapture : IDisposable
{
    /// <summary>What <see cref="Read"/> returns when samples were lost. The capture has then stopped.</summary>
    const int Overrun = -1;

    /// <summary>The rate that the device reports, which need not be the one asked for.</summary>
    double SampleRateHz { get; }

    /// <summary>Drops what was captured, and does all that is slow in starting.</summary>
    void Prepare();

    void Start();

    /// <summary>The number of frames read; 0 if none came within a tenth of a second.</summary>
    int Read(Span<float> values);
}
