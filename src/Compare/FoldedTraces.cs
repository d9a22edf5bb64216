using IonoHil.Compare.Models.Moving;
using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>How the wave or front that was fitted to one sounding follows its hooks and U traces.</summary>
/// <param name="Curves">Every echo that it would return, near those traces.</param>
/// <param name="Feet">The lowest point of each mode's extra traces.</param>
/// <param name="Kinds">The kinds that follow them, the likeliest first.</param>
internal sealed record FoldedTraces(IReadOnlyList<Echo> Curves, IReadOnlyList<TraceFoot> Feet, IReadOnlyList<MoverKind> Kinds);

/// <summary>The lowest point of an extra trace, and the nearest fitted height at its frequency.</summary>
internal sealed record TraceFoot(WaveMode? Mode, double FrequencyMhz, double MeasuredKm, double? FittedKm);
