using IonoHil.Core.Recordings;

namespace IonoHil.Driver.Dechirp;

/// <summary>Gives complex samples from a radio or a file, each with its place in time.</summary>
internal interface IWidebandSource
{
    /// <summary>
    /// Fills a buffer for each channel with I then Q, and returns the indices of those samples: none at the end of a file.
    /// Indices never go back, and where they jump, samples were lost. It waits a few seconds at most.
    /// </summary>
    Stretch Read(float[][] buffers, CancellationToken cancellation);
}
