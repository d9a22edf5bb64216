namespace IonoHil.Benchmarks;

/// <summary>A measurement or a long study that prints its figures.</summary>
internal interface IBenchmarkCommand
{
    string Name { get; }

    string Description { get; }

    Task RunAsync(string[] args);
}
