using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using FoldFit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Moving.FoldPrediction>;

namespace IonoHil.Compare.Search.Moving;

/// <summary>
/// What one sounding's folds say of their cause. No shape is the true one, and their likelihoods tell more of that than of the
/// sky, so every shape that follows the traces weighs the same.
/// </summary>
internal static class FoldEvidence
{
    /// <summary>An echo this near to a curve is explained. Real arms are about twice as wide.</summary>
    private const double ExplainedKm = 10;

    /// <summary>A shape follows the traces if it explains this share of the main echoes, and of the extra ones.</summary>
    private const double FollowingShare = 0.7;

    /// <summary>The share of the extra echoes on one arm of one mode's U.</summary>
    private const double ArmShare = 0.25;

    /// <summary>A trace's few bends are its information, so this many of its echoes count as one.</summary>
    private const double Inflation = 6;

    /// <summary>A shape that is not the sky's misleads one sounding this many times as much as it does an hour of them.</summary>
    private const double DoubtRatio = 3;

    /// <summary>The sizes that mean the same in a wave and in a front.</summary>
    private const string Strength = "relative_amplitude", Heading = "azimuth_deg";

    public static bool Follows(FoldFit fit) => ExplainedShare(fit) >= FollowingShare;

    /// <summary>Finer steps mend a shape that is near. They are the dearest where it is not.</summary>
    public static bool MayFollow(FoldFit fit) => ExplainedShare(fit) >= FollowingShare / 2;

    /// <summary>Whether a shape that has had those steps would follow the traces with one more arm.</summary>
    public static bool NearlyFollows(FoldFit fit) => ExplainedShare(fit) >= FollowingShare - ArmShare;

    public static bool IsDepletion(FoldFit fit) =>
        fit.Prediction.Sky.Movers[0].Sizes(fit.Prediction.Sky.ValuesOf(0)).First(size => size.Key == Strength).Value < 0;

    /// <param name="quiet">The fit without a mover.</param>
    /// <param name="following">The fits that follow the traces, the likeliest first.</param>
    public static MotionEvidence Of(FoldFit quiet, FoldFit[] following)
    {
        MovingSky sky = following[0].Prediction.Sky;
        Size[] own = sky.Movers[0].Sizes(sky.ValuesOf(0));
        Random random = new(1);
        Size[][] Draws(bool isAlike)
        {
            FoldFit[] fits =
                Array.FindAll(following, fit => (fit.Prediction.Sky.Movers[0].Kind == sky.Movers[0].Kind) == isAlike);
            return [.. fits.SelectMany(fit =>
                MoverDraws.Of(fit.Prediction.Sky, fit.Posterior, 0, Inflation, random)
                    .Take(MoverDraws.Count / following.Length))];
        }

        // A wave has both signs, so only its strength is set beside a front's.
        Size Shared(Size size, Size[] other) => size with
        {
            Value = size.Key switch
            {
                Strength => Math.CopySign(other.First(one => one.Key == Strength).Value, size.Value),
                Heading => other.First(one => one.Key == Heading).Value,
                _ => double.NaN,
            },
        };
        Size[][] draws =
        [
            .. Draws(isAlike: true), .. Draws(isAlike: false).Select(other => Array.ConvertAll(own, size => Shared(size, other))),
        ];

        // Nor do the folds tell a front's sign.
        static Size Turned(Size size) => size.Key == Strength ? size with { Value = -size.Value } : size;
        draws = [.. draws.Select((one, k) => sky.Movers[0].Kind == MoverKind.Front && k % 2 == 1 ? [.. one.Select(Turned)] : one)];
        bool hasBothModes = WaveModes.Both.All(mode => Array.Exists(quiet.Prediction.Data.Echoes, echo => echo.Mode == mode));
        return new(new MoverEvidence(sky.Movers[0], sky.ValuesOf(0), (quiet.Deviance - following[0].Deviance) / Inflation, draws))
        {
            Offered = Needs.Heights | (hasBothModes ? Needs.Baseline : Needs.Nothing),
            DoubtRatio = DoubtRatio,
            ExplainedShare = ExplainedShare(following[0]),
            MedianMisfitKm = Robust.Median(following[0].Prediction.Values[0].Select(Math.Abs)),
        };
    }

    private static double ExplainedShare(FoldFit fit) => fit.Prediction.Data.Echoes.Zip(fit.Prediction.Values[0])
        .GroupBy(one => one.First.Kind).Min(kind => kind.Average(one => Math.Abs(one.Second) < ExplainedKm ? 1 : 0));
}
