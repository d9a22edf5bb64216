namespace IonoHil.Emulator.Scpi;

/// <summary>A 33509B, the family's smallest: one channel, to 20 MHz. Nothing is wired to its trigger input.</summary>
internal sealed class Keysight33500Instrument : BenchGenerator
{
    private const string Source = "[SOURce1:]";

    private double loadOhm = 50;

    public Keysight33500Instrument(EmulatedClock clock, double fullVpp)
        : base("Agilent Technologies,33509B,MY00000000,2.09-1.19-2.00-52-00", clock, fullVpp)
    {
        DefineErrorQueue();
        DefineSweep(Source, 20e6);
        DefineSwitch("OUTPut1[:STATe]", on => Now = Now with { Output = on }, () => Now.Output);
        DefineNumber("OUTPut1:LOAD", 1, 10_000, ohm => loadOhm = ohm, () => loadOhm);
        DefineNumber($"{Source}VOLTage", 0.001, 10, vpp => Now = Now with { Vpp = vpp }, () => Now.Vpp);
        DefineNumber($"{Source}VOLTage:OFFSet", -5, 5, volts => Now = Now with { OffsetV = volts }, () => Now.OffsetV);
        DefineNumber($"{Source}SWEep:TIME", 0.001, 250_000, seconds => Retune(Now with { TimeS = seconds }), () => Now.TimeS);
        DefineNumber($"{Source}SWEep:HTIMe", 0, 3600, seconds => Retune(Now with { HoldS = seconds }), () => Now.HoldS);
        DefineNumber($"{Source}SWEep:RTIMe", 0, 3600, seconds => Retune(Now with { ReturnS = seconds }), () => Now.ReturnS);
        DefineChoice(
            "TRIGger1:SOURce", ["IMMediate", "EXTernal", "TIMer", "BUS"], word => Retune(Now with { Trigger = word }),
            () => Now.Trigger);
        Define("*TRG", _ => BusTrigger(), null);
    }

    private void BusTrigger()
    {
        if (!Trigger("BUS"))
        {
            Refuse(-211, "Trigger ignored");
        }
    }
}
