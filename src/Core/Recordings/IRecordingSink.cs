namespace IonoHil.Core.Recordings;

/// <summary>Stores a recording while it is made, so that a failure loses nothing that was received.</summary>
internal interface IRecordingSink
{
    /// <summary>Stores what is known so far. Called before the first samples, after each gap, and at the end.</summary>
    void Describe(RecordingInfo info);

    void Append(ReadOnlySpan<float> values);
}

/// <summary>For a recording that is wanted only in memory.</summary>
internal sealed class DiscardingSink : IRecordingSink
{
    public void Describe(RecordingInfo info)
    {
    }

    public void Append(ReadOnlySpan<float> values)
    {
    }
}
