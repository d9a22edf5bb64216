using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>What became of a sequence's soundings as they were read.</summary>
internal sealed record SequenceNotes
{
    private const int MostNamed = 5;

    public int Loaded { get; init; }

    /// <summary>Of those loaded, the ones that give nothing to fit.</summary>
    public int Empty { get; init; }

    public int Undated { get; init; }

    public int FaultCount { get; init; }

    /// <summary>The first few.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    public static SequenceNotes Of(InputException fault) => new() { FaultCount = 1, Faults = [fault.Message] };

    public SequenceNotes Plus(SequenceNotes more) => new()
    {
        Loaded = Loaded + more.Loaded,
        Empty = Empty + more.Empty,
        Undated = Undated + more.Undated,
        FaultCount = FaultCount + more.FaultCount,
        Faults = [.. Faults.Concat(more.Faults).Take(MostNamed)],
    };

    public IEnumerable<string> Warnings() => new[]
    {
        FaultCount > Faults.Count
            ? Invariant($"Further files or records that could not be used: {FaultCount - Faults.Count}.")
            : null,
        Undated > 0 ? Invariant($"Soundings left out because they have no time: {Undated}.") : null,
        Empty > 0
            ? Invariant(
                $"Soundings left out because they have no F trace, or only one that is oblique or has relative heights: {Empty}.")
            : null,
    }.OfType<string>().Concat(Faults.Select(fault => $"Left out: {fault}"));
}
