using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>What one search of a sounding has found, from the observable that decides between rivals.</summary>
/// <param name="Data">The echoes with the modes that it chose, less the masked amplitudes.</param>
/// <param name="Sketch">Their normal points.</param>
/// <param name="Fits">The likeliest first.</param>
/// <param name="Rivals">The same, weighed.</param>
/// <param name="Deviance">That of the likeliest.</param>
internal sealed record Survey(Observations Data, Observations Sketch, Fit[] Fits, Rival[] Rivals, double Deviance)
{
    public static Survey Of(Observations data, Observations sketch, Fit[] fits) => new(
        data, sketch, fits, [.. Weighing.Of(fits.Select(fit => (fit, fit.Deviance))).Select(one => one.Rival)], fits[0].Deviance);
}
