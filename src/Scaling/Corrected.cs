using IonoHil.Core;
using IonoHil.Scaling.Traces;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling;

/// <summary>Puts a person's corrections in the place of the machine's reading.</summary>
internal static class Corrected
{
    /// <summary>A new calibration moves heights by up to 5 km, and a new start moves the frequencies by half a step.</summary>
    private const double ReachKm = 6, ReachMhz = 0.013;

    /// <summary>An echo without a layer that is restored from under this height is the E region's.</summary>
    private const double LowKm = 160;

    /// <summary>For each correction the index of its echo, or −1 where that is gone. No echo is taken twice.</summary>
    public static int[] Match(IReadOnlyList<Echo> echoes, IReadOnlyList<EchoCorrection> corrections)
    {
        ILookup<int, int> byFrequency = Enumerable.Range(0, echoes.Count).ToLookup(i => (int)(echoes[i].FrequencyMhz / ReachMhz));
        var pairs =
            from k in Enumerable.Range(0, corrections.Count)
            let wanted = corrections[k]
            from i in Enumerable.Range((int)(wanted.FrequencyMhz / ReachMhz) - 1, 3).SelectMany(bin => byFrequency[bin])
            let distance = double.Hypot(
                (echoes[i].FrequencyMhz - wanted.FrequencyMhz) / ReachMhz,
                (echoes[i].VirtualHeightKm - wanted.VirtualHeightKm) / ReachKm ?? double.PositiveInfinity)
            where distance <= 1
            orderby echoes[i].Mode == wanted.Was ? distance : 1 + distance
            select (k, i);
        int[] found = [.. corrections.Select(_ => -1)];
        HashSet<int> taken = [];
        foreach (var (k, i) in pairs.Where(pair => found[pair.k] < 0 && taken.Add(pair.i)))
        {
            found[k] = i;
        }

        return found;
    }

    /// <summary>Returns also how many corrections found no echo.</summary>
    public static (TraceSet Traces, int Lost) Traces(TraceSet read, Corrections corrections, GeomagneticField field)
    {
        Echo[] echoes = [.. read.Echoes];
        int[] found = Match(echoes, corrections.Echoes);
        foreach (var (i, one) in found.Zip(corrections.Echoes).Where(pair => pair.First >= 0))
        {
            echoes[i] = !one.Used ? echoes[i] with { Kind = EchoKind.Stray } : echoes[i] with
            {
                Kind = EchoKind.Overhead,
                Branch = 0,
                Mode = one.Mode ?? echoes[i].Mode ?? WaveMode.Ordinary,
                Layer = one.Layer ?? echoes[i].Layer ?? (one.VirtualHeightKm < LowKm ? Layer.E : Layer.F2),
            };
        }

        // A trace has one echo at each frequency: the person's, and of several the strongest. None lies past a foF2 that was set.
        HashSet<int> chosen = [.. found];
        double? foF2Mhz = corrections.Values.GetValueOrDefault(CharacteristicField.FoF2.Name);
        int[] overhead = [.. Enumerable.Range(0, echoes.Length).Where(i => echoes[i].Kind == EchoKind.Overhead)];
        int[] displaced =
        [
            .. overhead.GroupBy(i =>
                (echoes[i].FrequencyMhz, echoes[i].Mode, echoes[i].Layer is Layer.F1 ? Layer.F2 : echoes[i].Layer))
                .Where(same => same.Any(chosen.Contains))
                .SelectMany(same => same.OrderByDescending(i => (chosen.Contains(i), echoes[i].AmplitudeDb)).Skip(1)),
            .. overhead.Where(i => echoes[i].Layer is Layer.F1 or Layer.F2 && echoes[i].PlasmaMhz(field) > foF2Mhz),
        ];
        Array.ForEach(displaced, i => echoes[i] = echoes[i] with { Kind = EchoKind.Stray });

        // What the machine doubted of its own reading of the F region goes once a person has changed that reading.
        bool isRedrawn = echoes.Zip(read.Echoes)
            .Any(pair => pair.First != pair.Second
                && (pair.First.Layer is Layer.F1 or Layer.F2 || pair.Second.Layer is Layer.F1 or Layer.F2));
        return (
            isRedrawn ? new(echoes, read.StepKm) { LabelsSwapped = read.LabelsSwapped } : read with { Echoes = echoes },
            found.Count(i => i < 0));
    }

    /// <summary>A value that was set has the interval of a careful reading.</summary>
    public static Characteristics Values(Characteristics read, Corrections corrections)
    {
        Characteristics values = read with { Edited = corrections.IsEmpty() ? null : [.. corrections.Values.Keys] };
        foreach (CharacteristicField field in CharacteristicField.All)
        {
            if (corrections.Values.TryGetValue(field.Name, out double? set))
            {
                values = field.With(values, set is { } value ? Characteristic.Around(value, field.ReadingError)
                    : Characteristic.Absent());
            }
        }

        // M(3000) is the ratio of these two.
        bool isStale = values.FoF2Mhz != read.FoF2Mhz || values.Muf3000Mhz != read.Muf3000Mhz;
        var (muf, foF2) = (values.Muf3000Mhz, values.FoF2Mhz);
        return !isStale || values.M3000F2 != read.M3000F2 ? values : values with
        {
            M3000F2 = muf.Value / foF2.Value is { } ratio
                ? new(ratio, muf.Low / foF2.High, muf.High / foF2.Low)
                : Characteristic.Absent(),
        };
    }
}
