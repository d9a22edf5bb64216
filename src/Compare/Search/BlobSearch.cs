using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// Tries a fit's strongest Gaussian as a blob off to one side, which is taken to be as common as a flat one. The rays then turn
/// aside, and each mode meets another part of it.
/// </summary>
/// <param name="data">The heights.</param>
/// <param name="sketch">Their normal points.</param>
/// <param name="lowestKm">No Gaussian under this height is tried, nor one that no echo reaches.</param>
internal sealed class BlobSearch(Observations data, Observations sketch, double lowestKm)
{
    /// <summary>Factors on the density overhead, which trades against the blob's place.</summary>
    private static readonly double[][] Ladders = [[1.4], [0.7]];

    /// <summary>The blob with its deviance. Empty if there is no such Gaussian, or the blob is hopeless.</summary>
    public (Fit Fit, double Deviance)[] Run(Fit leader)
    {
        double Share(Gaussian part) => Features.Of(leader, part, double.NaN) is { IsInValley: false } one
            && one.HeightKm.Mean > lowestKm ? Math.Abs(one.Strength.Mean) : 0;
        if (!data.HasHeights || leader.Sky.Gaussians.MaxBy(Share) is not { } strongest || Share(strongest) < Kinship.NotableShare)
        {
            return [];
        }

        double flatDeviance = leader.On(sketch).Deviance;
        Fit blob = Sketched(leader, strongest, flatDeviance);
        double behind = blob.Deviance - flatDeviance;
        if (!(behind < RivalSearch.IdleDeviance))
        {
            return [];
        }

        // Rays are dear, so few steps on all the echoes must do. That is too few to rule out a blob which the sketch allows.
        blob = blob.On(data).Descend(1);
        blob = behind < 0 || blob.Deviance < leader.Deviance - RivalSearch.IdleDeviance ? blob.Retune(1, 2) : blob;
        return [(blob, Math.Min(blob.Deviance, leader.Deviance + Math.Max(behind, 1)))];
    }

    private Fit Sketched(Fit leader, Gaussian strongest, double flatDeviance)
    {
        Assumptions tolerant = leader.Assumptions with { Noise = Observable.Tolerant.Noise };
        Fit blob = Concurrent.Each(
                Offset.Starts(leader.Sky, strongest).Take(data.HasXHeights ? int.MaxValue : 1),
                sky => new Fit(BlobPrediction.For(sky, sketch), tolerant).Descend(5, 1))
            .MinBy(fit => fit.Deviance)!.Descend(5, 1).With(leader.Assumptions).Descend(4, 0.5);

        // What a flat sky could not follow has been taken for noise, which would hide the blob's gain.
        bool hasMisfit =
            leader.Assumptions.Noise[Observable.Height].Ratio >= GapMoves.SuspectRatio || Neighbours.DoubtsSteepEchoes(leader);
        blob = hasMisfit ? blob.Retune(2, 4) : blob;
        return data.HasXHeights && blob.Deviance < flatDeviance
            ? Depths.Stepped(blob, strongest, Ladders).Select(fit => fit.Retune(1, 4)).Append(blob).MinBy(fit => fit.Deviance)!
            : blob;
    }
}
