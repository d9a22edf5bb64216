using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Core;

namespace IonoHil.Benchmarks.Studies;

/// <summary>How often a status outlasts a small change of the input.</summary>
internal static class Stability
{
    public const double DroppedShare = 0.05, FieldChange = 0.02;

    public static string Of((RealTrial Sky, Trial Trial)[] rows)
    {
        string Same(Func<RealTrial, RealTrial> change)
        {
            (string Kind, SkyStatus Before, SkyStatus After)[] pairs =
                Concurrent.Each(rows, row => (Kind(row.Sky), row.Trial.Result.Status, change(row.Sky).Run().Result.Status));
            int reversed = pairs.Count(pair => (pair.Before, pair.After)
                is (SkyStatus.Quiet, SkyStatus.Disturbed) or (SkyStatus.Disturbed, SkyStatus.Quiet));
            IEnumerable<string> kinds = pairs.GroupBy(pair => pair.Kind, pair => pair.Before == pair.After)
                .Select(kind => $"{kind.Key} {kind.Count(isSame => isSame)}/{kind.Count()}").Order();
            return $"{pairs.Count(pair => pair.Before == pair.After)}/{rows.Length} ({reversed} reversed): "
                + string.Join(", ", kinds);
        }

        return $"  the same status with the field changed {Same(Stronger)}\n  with echoes dropped {Same(Thinned)}";
    }

    private static string Kind(RealTrial sky) => sky.Sounding.Ionograms.Count == 0 ? "traces"
        : sky.Sounding.Ionograms.Any(one => one.Mode is null) ? "unpolarized ionograms" : "polarized ionograms";

    private static RealTrial Stronger(RealTrial sky) =>
        sky with { Field = sky.Field with { StrengthNt = (1 + FieldChange) * sky.Field.StrengthNt } };

    /// <summary>A trace loses single echoes, and an ionogram all those of a frequency.</summary>
    private static RealTrial Thinned(RealTrial sky)
    {
        Random random = new(sky.Seed);
        bool IsKept() => random.NextDouble() > DroppedShare;
        Ionogram Blanked(Ionogram whole)
        {
            float[] blank = [.. whole.HeightsKm.Select(_ => float.NaN)];
            var levelsDb = whole.FrequenciesMhz.SelectMany((_, i) => IsKept() ? whole.ColumnDb(i).ToArray() : blank);
            return new(whole.Mode, whole.FrequenciesMhz, whole.HeightsKm, [.. levelsDb]);
        }

        Echo[] kept = [.. sky.Sounding.Echoes.Where(_ => IsKept())];
        Ionogram[] blanked = [.. sky.Sounding.Ionograms.Select(Blanked)];
        return sky with { Sounding = sky.Sounding with { Echoes = kept, Ionograms = blanked } };
    }
}
