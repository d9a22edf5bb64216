using IonoHil.Core;

namespace IonoHil.Driver.Acquisition;

/// <summary>Stands in for the generator where a receiver only listens.</summary>
internal sealed class NoGenerator(string description) : ISweepGenerator
{
    public string Description => description;

    public Sweep Prepare(SweepRequest request, CancellationToken cancellation) => request.Sweep;

    public void Start()
    {
    }

    public void Check(CancellationToken cancellation)
    {
    }

    public void Stop()
    {
    }

    public void Dispose()
    {
    }
}
