using IonoHil.Core;

namespace IonoHil.Driver.Ad9910;

/// <summary>A sweep as the AD9910's integers: it adds the step after each interval, in ticks of four clocks.</summary>
internal sealed record Ad9910Ramp(uint LowerWord, uint UpperWord, uint Step, ushort Interval, Sweep Obtained)
{
    private const double WordsPerClock = 4_294_967_296;

    // A staircase of steps lasting dt strays from the chirp's phase by π · rate · dt² / 4, peak to peak.
    private const double MostRippleRad = 0.01;

    /// <summary>The words nearest the wanted rate, with both limits inside the wanted range.</summary>
    public static Ad9910Ramp Plan(Sweep wanted, double clockHz)
    {
        double hzPerWord = clockHz / WordsPerClock, tickS = 4 / clockHz, rateHzS = 1e3 * wanted.RateKhzS;
        double wordsPerTick = rateHzS * tickS / hzPerWord;
        int longest = (int)Math.Min(ushort.MaxValue, Math.Sqrt(4 * MostRippleRad / (Math.PI * rateHzS)) / tickS);
        var (step, interval) = Enumerable.Range(1, longest)
            .Select(ticks => (Step: (uint)Math.Max(1, Math.Round(wordsPerTick * ticks)), Interval: ticks))
            .MinBy(pair => Math.Abs(((double)pair.Step / pair.Interval) - wordsPerTick));

        uint lower = (uint)Math.Ceiling(1e6 * wanted.StartMhz / hzPerWord), upper = (uint)(1e6 * wanted.StopMhz / hzPerWord);
        Sweep obtained = new(1e-6 * lower * hzPerWord, 1e-6 * upper * hzPerWord, 1e-3 * step * hzPerWord / (interval * tickS));
        return new(lower, upper, step, (ushort)interval, obtained);
    }
}
