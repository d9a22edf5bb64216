using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using static System.FormattableString;

namespace IonoHil.Driver.DdsSweeper;

/// <summary>One stretch of the ramp, in the AD9959's tuning words and the Pico's clock cycles.</summary>
internal readonly record struct DdsEntry(
    uint StartWord, uint EndWord, int TransmitAmplitude, int OscillatorAmplitude, uint Cycles);

/// <summary>
/// A sweep as the DDS-Sweeper's integers: the AD9959 adds <paramref name="Delta"/> every <paramref name="Divider"/> ticks.
/// </summary>
internal sealed record DdsSweepTable(int ReferenceHz, uint Delta, int Divider, IReadOnlyList<DdsEntry> Entries, Sweep Obtained)
{
    /// <summary>
    /// The system clock is four Pico cycles and the ramp ticks at a quarter of it, so one tick is one Pico cycle.
    /// </summary>
    public const int Multiplier = 4;

    private const int FullAmplitude = 1023;
    private const int LargestDivider = 255;
    private const double WordsPerClock = 4_294_967_296;

    // The firmware stretches any entry of two channels that is shorter than 1500 cycles.
    private const uint ShortestCycles = 2000;

    // An entry's time has 32 bits.
    private const long LongestCycles = 4_000_000_000;

    // Clocks that the Pico makes exactly and that keep the PLL in 255-500 MHz. The slowest ramp goes as the clock squared.
    private static readonly int[] ReferencesHz = [125_000_000, 100_000_000, 80_000_000, 64_000_000];

    /// <summary>What the oscillator's words have over the transmitter's.</summary>
    public uint OffsetWord { get; private init; }

    public double OffsetHz => OffsetWord * (ReferenceHz * (double)Multiplier / WordsPerClock);

    public static DdsSweepTable Plan(SweepRequest request)
    {
        Sweep wanted = request.Sweep;
        int referenceHz = ReferencesHz.FirstOrDefault(hz => UnitRateKhzS(hz) / LargestDivider <= wanted.RateKhzS);
        if (referenceHz == 0)
        {
            throw new InputException(Invariant(
                $"The DDS-Sweeper cannot sweep at {wanted.RateKhzS} kHz/s: its slowest rate is 15 kHz/s."));
        }

        double mhzPerWord = referenceHz * 1e-6 * Multiplier / WordsPerClock, highestMhz = 0.4e-6 * referenceHz * Multiplier;
        if (wanted.StopMhz > highestMhz)
        {
            throw new InputException(Invariant(
                $"The DDS-Sweeper cannot reach {wanted.StopMhz} MHz: at this rate it stops at {highestMhz:0} MHz."));
        }

        double ratio = wanted.RateKhzS / UnitRateKhzS(referenceHz);
        var (delta, divider) = Enumerable.Range(1, LargestDivider)
            .Select(ticks => (Delta: (uint)Math.Max(1, Math.Round(ratio * ticks)), Divider: ticks))
            .MinBy(pair => Math.Abs(((double)pair.Delta / pair.Divider) - ratio));

        // Entries meet on whole steps, so that each starts on the very word at which the last one ended.
        uint startWord = (uint)Math.Ceiling(wanted.StartMhz / mhzPerWord);
        double StepAt(double frequencyMhz) => ((frequencyMhz / mhzPerWord) - startWord) / delta;
        uint WordAt(long step) => (uint)(startWord + (step * delta));
        long steps = (long)StepAt(wanted.StopMhz), shortest = (ShortestCycles / divider) + 1;
        int drive = request.Transmit ? (int)Math.Round(Math.Clamp(request.Level, 0, 1) * FullAmplitude) : 0;
        (long From, long To)[] muted =
            [.. request.Muted.Select(band => ((long)Math.Floor(StepAt(band.LowMhz)), (long)Math.Ceiling(StepAt(band.HighMhz))))];

        (long From, long To)[] skipped =
            [.. wanted.Skipped.Select(band => ((long)StepAt(band.FromMhz), (long)StepAt(band.ToMhz)))];
        List<(double, double)> made = [];
        List<DdsEntry> entries = [];
        for (long step = 0; step < steps;)
        {
            long edge = muted.Concat(skipped).SelectMany(band => new[] { band.From, band.To }).Append(steps)
                .Where(at => at > step).Min();
            long end = Math.Clamp(edge, step + shortest, step + (LongestCycles / divider));
            bool silent = end > steps || muted.Any(band => band.From < end && band.To > step);
            entries.Add(new(WordAt(step), WordAt(end), silent ? 0 : drive, FullAmplitude, (uint)((end - step) * divider)));
            step = skipped.FirstOrDefault(band => band.From <= end && end < band.To, (From: end, To: end)).To;
            made.AddRange(step > end ? [(WordAt(end) * mhzPerWord, WordAt(step) * mhzPerWord)] : []);
        }

        // The chip holds its last frequency for ever. This entry silences it, even if the computer has crashed or been unplugged.
        entries.Add(new(WordAt(steps), WordAt(steps + 1), 0, 0, ShortestCycles));
        Sweep obtained = new(startWord * mhzPerWord, WordAt(steps) * mhzPerWord, UnitRateKhzS(referenceHz) * delta / divider);
        return new(referenceHz, delta, divider, entries, made.Count > 0 ? obtained with { Skipped = made } : obtained)
        {
            OffsetWord = (uint)Math.Round(request.OffsetHz * 1e-6 / mhzPerWord),
        };
    }

    /// <summary>The rate of one word a tick: f_clk² / (4 · 2³²).</summary>
    private static double UnitRateKhzS(int referenceHz) => 1e-3 * referenceHz * referenceHz * Multiplier / WordsPerClock;
}
