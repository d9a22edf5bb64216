namespace IonoHil.Emulator.Scpi;

/// <summary>
/// An AFG-2125. By default it is as little help as firmware 1.11 is reported to be: it ignores a plain OUTPut, never tells
/// its sweep time, and calls the immediate trigger INT. It has no bus trigger and no error queue, since neither is confirmed.
/// </summary>
internal sealed class Afg2125Instrument : BenchGenerator
{
    private const string Source = "SOURce1:";

    /// <param name="clock">The emulated world's time.</param>
    /// <param name="fullVpp">The amplitude that drives the amplifier fully.</param>
    /// <param name="forthcoming">Answers for its sweep time and its errors, as later firmware may.</param>
    public Afg2125Instrument(EmulatedClock clock, double fullVpp, bool forthcoming = false)
        : base("GW INSTEK,AFG-2125,SN:00000000,V1.11", clock, fullVpp)
    {
        if (forthcoming)
        {
            DefineErrorQueue();
        }

        DefineSweep(Source, 25e6);
        DefineSwitch($"{Source}OUTPut", on => Now = Now with { Output = on }, () => Now.Output);
        DefineNumber($"{Source}AMPlitude", 0.001, 10, vpp => Now = Now with { Vpp = vpp }, () => Now.Vpp);
        DefineNumber($"{Source}DCOffset", -5, 5, volts => Now = Now with { OffsetV = volts }, () => Now.OffsetV);
        DefineNumber(
            $"{Source}SWEep:TIME", 0.001, 500, seconds => Retune(Now with { TimeS = seconds }),
            forthcoming ? () => Now.TimeS : null);
        DefineChoice(
            $"{Source}SWEep:SOURce", ["IMMediate", "EXTernal", "MANual"], word => Retune(Now with { Trigger = word }),
            () => Now.Trigger == "IMM" ? "INT" : Now.Trigger);
    }

    /// <summary>The rear trigger input, which takes a rising edge.</summary>
    public void TriggerInput(bool level)
    {
        lock (Gate)
        {
            _ = level && Trigger("EXT");
        }
    }

    protected override void Retune(BenchSettings changed)
    {
        if (Now.Sweeping)
        {
            base.Retune(changed);
        }
        else
        {
            Refuse(-221, "Settings conflict");
        }
    }
}
