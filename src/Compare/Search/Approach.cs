using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>The choices of a search that are no part of the model. A perfect search would not depend on them.</summary>
/// <param name="StartKm">The white noise of heights under which a rival is first fitted.</param>
/// <param name="SketchEchoes">So many points find a fit's way at a fraction of the cost.</param>
/// <param name="Levels">The most that a lamination has in the F region.</param>
/// <param name="Columns">Modes are proposed and judged on about so many frequencies. Twice as many sort no better.</param>
internal sealed record Approach(double StartKm, int SketchEchoes, int Levels, int Columns)
{
    public static Approach Usual { get; } = new(Observable.Tolerant.Noise[Observable.Height].White, 150, 56, 80);

    /// <summary>Spread about the usual one, and about as good.</summary>
    public static Approach[] Others { get; } =
        [new(1.9, 130, 47, 55), new(3.3, 110, 40, 110), new(2.2, 140, 64, 66), new(2.9, 120, 33, 45)];

    public Assumptions Start => Observable.Tolerant
        .WithNoise(Observable.Height, Observable.Tolerant.Noise[Observable.Height] with { White = StartKm });

    /// <summary>Amplitudes are thinned and not averaged, which loses more, so twice as many are kept.</summary>
    public Observations SketchOf(Observations data) => !data.HasHeights ? Thinned(data)
        : data.Count > SketchEchoes ? NormalPoints.Of(data, SketchEchoes) : data;

    public Observations Thinned(Observations data) => data.Thinned(2 * SketchEchoes);
}
