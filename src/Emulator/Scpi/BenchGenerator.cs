namespace IonoHil.Emulator.Scpi;

/// <summary>A bench generator's settings, as they are after *RST.</summary>
internal sealed record BenchSettings
{
    public bool Output { get; init; }

    public string Function { get; init; } = "SIN";

    public double Vpp { get; init; } = 0.1;

    public double OffsetV { get; init; }

    public bool Sweeping { get; init; }

    public string Spacing { get; init; } = "LIN";

    public string Trigger { get; init; } = "IMM";

    public double StartHz { get; init; } = 100;

    public double StopHz { get; init; } = 1000;

    public double TimeS { get; init; } = 1;

    public double HoldS { get; init; }

    public double ReturnS { get; init; }

    /// <summary>When the last sweep was triggered.</summary>
    public double BeganS { get; init; } = double.NegativeInfinity;

    public double PeriodS => TimeS + HoldS + ReturnS;

    /// <summary>It rests at the start frequency. The internal trigger repeats the sweep after a pause of 1 ms.</summary>
    public double FrequencyHzAt(double timeS)
    {
        double sinceS = Trigger == "IMM" ? timeS % (PeriodS + 0.001) : timeS - BeganS;
        double share = sinceS >= PeriodS ? 0
            : sinceS > TimeS + HoldS ? (PeriodS - sinceS) / ReturnS
            : Math.Min(1, sinceS / TimeS);
        return !Sweeping ? 1000
            : Spacing == "LIN" ? double.Lerp(StartHz, StopHz, share)
            : StartHz * Math.Pow(StopHz / StartHz, share);
    }
}

/// <summary>What the emulated bench generators share: one output, split between the amplifier and the mixers.</summary>
internal abstract class BenchGenerator : ScpiInstrument, IRadioSource
{
    private readonly Timeline<BenchSettings> settings = new(new());
    private readonly EmulatedClock clock;
    private readonly double fullVpp;

    /// <param name="identity">The answer to *IDN?.</param>
    /// <param name="clock">The emulated world's time.</param>
    /// <param name="fullVpp">The amplitude that drives the amplifier fully.</param>
    protected BenchGenerator(string identity, EmulatedClock clock, double fullVpp)
        : base(identity)
    {
        (this.clock, this.fullVpp) = (clock, fullVpp);
        Define("*RST", _ => Now = new(), null);
    }

    public double SweepStartS { get; private set; }

    protected BenchSettings Now
    {
        get => settings.Last;
        set => settings.Change(clock.NowS, value);
    }

    public RadioOutput Transmitter(double timeS) => settings.At(timeS) is { Output: true } then
        ? new(then.FrequencyHzAt(timeS), then.Vpp / fullVpp)
        : default;

    public RadioOutput Oscillator(double timeS) => Transmitter(timeS);

    /// <summary>False if it was not waiting for a trigger from there.</summary>
    protected bool Trigger(string source)
    {
        if (!Now.Sweeping || Now.Trigger != source || clock.NowS < Now.BeganS + Now.PeriodS)
        {
            return false;
        }

        SweepStartS = clock.NowS;
        Now = Now with { BeganS = SweepStartS };
        return true;
    }

    /// <summary>The source is the root of the headers. Changing a sweep ends the one under way.</summary>
    protected void DefineSweep(string source, double highestHz)
    {
        DefineChoice(
            $"{source}FUNCtion", ["SINusoid", "SQUare", "RAMP"], word => Now = Now with { Function = word }, () => Now.Function);
        DefineChoice($"{source}VOLTage:UNIT", ["VPP"], _ => { }, () => "VPP");
        DefineSwitch(
            $"{source}SWEep:STATe", on => Now = Now with { Sweeping = on, BeganS = double.NegativeInfinity }, () => Now.Sweeping);
        DefineChoice(
            $"{source}SWEep:SPACing", ["LINear", "LOGarithmic"], word => Retune(Now with { Spacing = word }), () => Now.Spacing);
        DefineNumber($"{source}FREQuency:STARt", 0.1, highestHz, hz => Retune(Now with { StartHz = hz }), () => Now.StartHz);
        DefineNumber($"{source}FREQuency:STOP", 0.1, highestHz, hz => Retune(Now with { StopHz = hz }), () => Now.StopHz);
    }

    protected virtual void Retune(BenchSettings changed) => Now = changed with { BeganS = double.NegativeInfinity };
}
