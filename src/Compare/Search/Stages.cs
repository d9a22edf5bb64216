namespace IonoHil.Compare;

/// <summary>Announces each stage of an inversion, and stops before it if the work was cancelled.</summary>
internal sealed class Stages(IProgress<string>? progress, CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    public void Begin(string stage)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(stage);
    }
}
