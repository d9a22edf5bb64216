using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Scaling.Physics;

namespace IonoHil.Compare.Search.Modes;

/// <summary>
/// Settles the modes of a sounder that cannot tell them apart. The scaler's smooth layers leave close traces in doubt, and a
/// stretch that is swapped or merged looks like a disturbance. But both traces come from one profile, so the modes are those
/// with which a sky fits best.
/// </summary>
internal static class ModeSorter
{
    /// <summary>For each proposal so many outlines are traced, and the best of them choose the modes anew so often.</summary>
    private const int MostProposals = 3, MostOutlines = 3, MostSkies = 2, Rounds = 3;

    /// <summary>How near such a sky comes to a level trace.</summary>
    private const double SkyErrorKm = 1.2;

    /// <summary>The echoes with their modes put right, and each merged one's height less the x wave's part in it.</summary>
    public static Observations Sorted(FirstHop hop, GeomagneticField field, Daylight daylight, Approach approach)
    {
        Observations data = new(hop.Echoes, field);
        if (!hop.Scaled.ModesAreInferred || !data.HasHeights)
        {
            return data;
        }

        Landmarks MarksOf(Observations echoes) => Landmarks.Of(echoes, hop.Scaled, daylight);
        Landmarks marks = MarksOf(data);
        SlabStack slabs = new(data, marks, approach.Levels);
        ModeColumns all = new(data, slabs, marks.Dayness), few = all.Every(1 + (all.Count / approach.Columns));
        if (all.Count == 0)
        {
            return data;
        }

        (Fit Fit, double Deviance)[] Judged(ModeChoice[] proposal) =>
            [.. Skies(few.Labelled(proposal).Only(Observable.Height), MarksOf, approach).Select(fit => Alternated(fit, few))];
        ModeChoice[][] proposals = [.. new SlabSorter(few, slabs).Proposals().Take(MostProposals)];
        Fit best = Concurrent.Each([.. proposals, .. few.EndingInX(proposals[0])], Judged)
            .SelectMany(judged => judged).MinBy(one => one.Deviance).Fit;
        best = best.On(approach.SketchOf(all.Labelled(Choices(best.Sky, all)).Only(Observable.Height))).Descend(4, 1);
        return all.Labelled(Choices(best.Retune(2, 4).Sky, all));
    }

    private static IEnumerable<Fit> Skies(Observations data, Func<Observations, Landmarks> marksOf, Approach approach)
    {
        Lamination lamination = new(data, marksOf(data), approach);
        Landmarks marks = lamination.Marks;
        return SmoothProposals.First(Backgrounds.Fitted(marks, data.Field), lamination, Weighing.LowestFittedKm)
            .Take(MostOutlines).Select(outline => Backgrounds.Returning(outline.Sky, marks))
            .Select(sky => SkyFits.Start(sky, data, approach.Start).Descend(8, 1))
            .OrderBy(fit => fit.Deviance).Take(MostSkies);
    }

    /// <summary>Chooses the modes and fits the sky in turn. The deviance counts the waves that went unheard too.</summary>
    private static (Fit Fit, double Deviance) Alternated(Fit fit, ModeColumns columns)
    {
        ModeChoice[] choices = [];
        for (int round = 0; round < Rounds; round++)
        {
            ModeChoice[] next = Choices(fit.Sky, columns);
            if (ModeChoice.AreSame(choices, next))
            {
                break;
            }

            (fit, choices) = (fit.On(columns.Labelled(next).Only(Observable.Height)).Descend(6, 1), next);
        }

        fit = fit.Retune(2, 4);
        return (fit, fit.Deviance + choices.Sum(choice => choice.Surprise));
    }

    private static ModeChoice[] Choices(Sky sky, ModeColumns columns)
    {
        Observations probes = Observations.Probes(Enumerable.Range(0, columns.Count).Select(columns.Mhz), sky.Field);
        double[] heightsKm = new EchoPrediction(sky, probes).Values[Observable.Height];
        return columns.Likeliest([heightsKm[..columns.Count], heightsKm[columns.Count..]], SkyErrorKm).Choices;
    }
}
