using System.Numerics;
using IonoHil.Core;

namespace IonoHil.Driver.Processing.Echoes;

/// <summary>
/// Finds and measures what comes back at one frequency. A long window gives the least noise, but near a cusp it averages
/// over a bent trace, so there it is halved until the result stops changing.
/// </summary>
internal sealed class EchoFinder(Baseband signal, ModeSeparator separator, double minHeightKm)
{
    public const double LongestWindowKhz = 80;

    // 13 dB: noise alone passes this about once in a thousand sweeps.
    private const double Threshold = 20;

    // Below the column's strongest signal by this much, a peak may be a side lobe.
    private const double DynamicRange = 1e-8;
    private const int MostPeaks = 8;
    private const double NoiseReachKm = 120;
    private const double StraightKm = 1.5, SpreadKm = 6;

    private readonly SpectrumAnalyser[] analysers =
        [.. Enumerable.Range(0, 4)
            .Select(halvings => new SpectrumAnalyser(signal, separator, LongestWindowKhz / (1 << halvings), 1.4))];

    /// <summary>Whether a whole window was recorded at a frequency, with the transmitter on.</summary>
    public bool Hears(double frequencyMhz) => analysers[0].MissingShare(signal.ArrivalOf(frequencyMhz, 0)) <= 0.01;

    public List<Detection> Find(int column, double frequencyMhz)
    {
        SpectrumAnalyser analyser = analysers[0];
        int centre = signal.ArrivalOf(frequencyMhz, 0);
        List<Detection> found = [];
        if (!Hears(frequencyMhz))
        {
            return found;
        }

        double[][] powers = [.. analyser.Spectra(centre, frequencyMhz).Select(analyser.Powers)];
        double floor = DynamicRange * powers.Max(power => power.Max());
        for (int track = 0; track < powers.Length; track++)
        {
            foreach (double heightKm in Peaks(analyser, powers[track], floor))
            {
                if (Measure(analyser, new(column, frequencyMhz, track) { HeightKm = heightKm }) is { Snr: >= Threshold } rough
                    && Refine(rough) is var echo
                    && !found.Any(other =>
                        other.Track == track && Math.Abs(other.HeightKm - echo.HeightKm) < 2 * echo.ResolutionKm))
                {
                    found.Add(echo);
                }
            }
        }

        return found;
    }

    private static bool IsCentred(Detection echo) => Math.Abs(echo.OffCentre) < 0.06;

    private static bool IsFilled(Detection echo) => echo.Cautions.HasFlag(EchoCautions.Interference);

    /// <summary>Mean noise in a bin, by the median of the whole column or of the neighbourhood, whichever is higher.</summary>
    private static double Noise(SpectrumAnalyser analyser, double[] power, int bin)
    {
        int reach = (int)(Math.Max(NoiseReachKm, 30 * analyser.WidthKm) / analyser.KmPerBin);
        double near = Dsp.Median(power.AsSpan(Math.Max(0, bin - reach)..Math.Min(power.Length, bin + reach)));
        return (Math.Max(Dsp.Median(power), near) / Math.Log(2)) + 1e-30;
    }

    /// <summary>The last bin of a peak on one side: where it sinks into the noise, or the valley before the next peak.</summary>
    private static int Edge(SpectrumAnalyser analyser, double[] power, int peak, int direction, double noise)
    {
        int lowest = peak;
        for (int k = peak + direction; k >= 0 && k < power.Length; k += direction)
        {
            lowest = power[k] < power[lowest] ? k : lowest;
            if (power[k] > (4 * power[lowest]) + (4 * noise) && power[lowest] < power[peak] / 30)
            {
                return lowest;
            }

            if (power[k] < Math.Max(noise, 1e-5 * power[peak])
                && Math.Abs(k - peak) * analyser.KmPerBin >= 2.8 * analyser.WidthKm)
            {
                return k;
            }
        }

        return direction < 0 ? 0 : power.Length - 1;
    }

    private List<double> Peaks(SpectrumAnalyser analyser, double[] power, double floor)
    {
        // A spread echo's highest bin is below its total, so the first cut is lower than the threshold.
        double cut = Math.Max(floor, Threshold / 2 * Dsp.Median(power) / Math.Log(2));
        bool[] taken = new bool[power.Length];
        List<double> heights = [];
        foreach (int k in Enumerable.Range(1, power.Length - 2)
            .Where(k => power[k] > cut && power[k] > power[k - 1] && power[k] >= power[k + 1])
            .OrderByDescending(k => power[k]))
        {
            if (!taken[k] && heights.Count < MostPeaks && k * analyser.KmPerBin >= minHeightKm)
            {
                double noise = Noise(analyser, power, k);
                taken.AsSpan(Edge(analyser, power, k, -1, noise)..Edge(analyser, power, k, 1, noise)).Fill(true);
                heights.Add(k * analyser.KmPerBin);
            }
        }

        return heights;
    }

    private Detection Refine(Detection echo)
    {
        if (echo.SpreadKm < StraightKm && Math.Abs(echo.OffCentre) < 0.02 + (0.2 / Math.Sqrt(echo.Snr)))
        {
            return echo;
        }

        double biasKm = 0, biasDb = 0;
        bool sloping = false;
        foreach (SpectrumAnalyser analyser in analysers.Skip(1))
        {
            if (Measure(analyser, echo) is not { Snr: >= Threshold / 2 } shorter)
            {
                return echo.With(EchoCautions.Spread) with
                {
                    IsMeasured = IsCentred(echo) && echo.SpreadKm < SpreadKm && !IsFilled(echo),
                };
            }

            double changeKm = Math.Abs(shorter.HeightKm - echo.HeightKm), changeDb = Math.Abs(Dsp.Db(shorter.Power / echo.Power));
            double scatter = 1 / Math.Sqrt(shorter.Snr);

            // A spread that shrinks with the window is only the trace's slope.
            sloping |= shorter.SpreadKm < 0.75 * echo.SpreadKm;
            if (changeKm < 0.1 + (2 * shorter.ResolutionKm * scatter) && changeDb < 0.1 + (12 * scatter))
            {
                (biasKm, biasDb) = (0, 0);
                break;
            }

            // Bias falls at least as the window's length squared, so at most a third of the change is left.
            (echo, biasKm, biasDb) = (shorter, changeKm / 3, changeDb / 3);
            if (biasKm < 0.15 && biasDb < 0.1)
            {
                break;
            }
        }

        // A trace this steep cannot be followed across a burst, so there even its height is unknown.
        bool spread = biasKm > 0.5 || biasDb > 0.3 || echo.SpreadKm > (sloping ? 2.5 : 1) * SpreadKm;
        bool lost = (spread || echo.ResolutionKm > 2) && IsFilled(echo);
        return echo.With(EchoCautions.Spread, spread) with
        {
            IsMeasured = echo.IsMeasured && !lost && biasKm < 2 && IsCentred(echo),
        };
    }

    /// <summary>Measures the peak nearest a guess, with the window centred on that echo's arrival.</summary>
    private Detection? Measure(SpectrumAnalyser analyser, Detection guess)
    {
        int centre = signal.ArrivalOf(guess.FrequencyMhz, guess.HeightKm);
        Complex[][] spectra = analyser.Spectra(centre, guess.FrequencyMhz);
        Complex[] own = spectra[guess.Track], timed = analyser.TimedSpectra(centre, guess.FrequencyMhz)[guess.Track];
        double[] power = analyser.Powers(own);
        int peak = Math.Clamp((int)Math.Round(guess.HeightKm / analyser.KmPerBin), 1, power.Length - 2);
        while (peak > 0 && peak < power.Length - 1 && Math.Max(power[peak - 1], power[peak + 1]) > power[peak])
        {
            peak += power[peak + 1] > power[peak - 1] ? 1 : -1;
        }

        double noise = Noise(analyser, power, peak), total = 0, gross = 0, first = 0, second = 0, time = 0, other = 0, weight = 0;
        int low = Edge(analyser, power, peak, -1, noise), high = Edge(analyser, power, peak, 1, noise);
        Complex cross = 0;
        for (int k = low; k <= high; k++)
        {
            double net = power[k] - noise, offsetKm = (k - peak) * analyser.KmPerBin;
            (total, gross, first, second) =
                (total + net, gross + power[k], first + (net * offsetKm), second + (net * offsetKm * offsetKm));
            time += (timed[k] * Complex.Conjugate(own[k])).Real;

            // Weighted by this echo's power, so that the other mode counts where this echo is and not on its skirts.
            Complex opposite = spectra.Length == 2 ? spectra[1 - guess.Track][k] : 0;
            (other, weight) = (other + (power[k] * opposite.Power()), weight + (power[k] * power[k]));
            cross += power[k] * opposite * Complex.Conjugate(own[k]);
        }

        double meanKm = first / total, heightKm = (peak * analyser.KmPerBin) + meanKm;
        if (!(total > 0 && heightKm >= minHeightKm && high < power.Length - 1))
        {
            return null;
        }

        Detection echo = new(guess.Column, guess.FrequencyMhz, guess.Track)
        {
            HeightKm = heightKm,
            Power = total,
            Snr = total / (noise * Math.Max(analyser.NoiseBins, (high - low + 1) / 4.0)),
            SpreadKm = Math.Sqrt(Math.Max(0, (second / total) - (meanKm * meanKm) - (analyser.WidthKm * analyser.WidthKm))),
            ResolutionKm = analyser.WidthKm,
            OffCentre = time / gross,
            OtherPower = total * other / weight,
            CrossShare = cross / weight,
            RepairedShare = analyser.Share(centre, signal.Repaired),
        };
        double outer = 0, outerKm = 0;
        for (int k = Math.Max(0, low - 1); k <= high + 1; k++)
        {
            (outer, outerKm) = (outer + timed[k].Power(), outerKm + (timed[k].Power() * k * analyser.KmPerBin));
        }

        return Judge(Straighten(echo, outerKm / outer, analyser), analyser, centre);
    }

    /// <summary>
    /// A bent trace puts the centroid h″⟨t²⟩/2 too high, and that of the timed spectrum h″⟨t⁴⟩/2⟨t²⟩, so their difference gives
    /// the bias. It is taken off as far as it stands out of the noise and is small beside the spread, as a bend's must be.
    /// </summary>
    private static Detection Straighten(Detection echo, double timedCentroidKm, SpectrumAnalyser analyser)
    {
        double biasKm = (timedCentroidKm - echo.HeightKm) / (analyser.Kurtosis - 1);
        double noiseKm = 3 * echo.ResolutionKm / Math.Sqrt(echo.Snr);
        biasKm *= biasKm * biasKm / ((biasKm * biasKm) + (noiseKm * noiseKm));
        return echo with { HeightKm = echo.HeightKm - Math.Clamp(biasKm, -echo.SpreadKm / 3, echo.SpreadKm / 3) };
    }

    private Detection Judge(Detection echo, SpectrumAnalyser analyser, int centre)
    {
        const double Felt = 1e-5;

        // The fill follows a steady echo closely, but not a weak one, nor one that climbs through the hole.
        double doubt = echo.RepairedShare * (echo.Snr < 300 || echo.SpreadKm > StraightKm ? 2.5 : 1);
        return echo
            .With(EchoCautions.Interference, doubt > 0.5)
            .With(EchoCautions.Gap, analysers[0].Share(centre, signal.Lost) > Felt)
            .With(EchoCautions.Muted, analysers[0].Share(centre, signal.Muted) > Felt)
            .With(EchoCautions.Clipped, analyser.Share(centre, signal.Clipped) > 1e-3) with
        {
            IsMeasured = echo.RepairedShare < 0.8,
        };
    }
}
