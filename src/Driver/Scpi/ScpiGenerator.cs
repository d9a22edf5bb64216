using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using IonoHil.Driver.Transports;
using static System.FormattableString;

namespace IonoHil.Driver.Scpi;

/// <summary>How a bench generator is wired.</summary>
/// <param name="FullVpp">Its amplitude into 50 Ω at a level of 1.</param>
/// <param name="HasTransmitLine">Whether a line can keep its output from the amplifier.</param>
internal sealed record BenchWiring(double FullVpp, bool HasTransmitLine);

/// <summary>
/// A bench generator that makes one triggered sweep. It puts out the start frequency whenever it awaits a trigger, before the
/// sweep and after it, so its output is on only from <see cref="Arm"/> to <see cref="Stop"/>.
/// </summary>
internal abstract class ScpiGenerator(ScpiSession session, BenchWiring wiring, string outputHeader) : ISweepGenerator
{
    public const string AmplitudeKey = "amplitude_vpp";

    protected static readonly string[] On = ["1", "ON"], Off = ["0", "OFF"];

    private const double LeastVpp = 0.001;
    private const double FrequencyTolerance = 1e-5, AmplitudeTolerance = 0.01;

    private bool mayRadiate = true;

    public string Description => $"{Session.Identity.Maker} {Session.Identity.Model}, firmware {Session.Identity.Firmware}";

    public IReadOnlyList<string> Warnings { get; protected set; } = [];

    protected ScpiSession Session => session;

    protected abstract double HighestMhz { get; }

    public Sweep Prepare(SweepRequest request, CancellationToken cancellation)
    {
        SharedOutput.Require(request, Session.Identity.Model, HighestMhz, wiring.HasTransmitLine);
        double vpp = Math.Round(request.Level * wiring.FullVpp, 3);
        if (vpp < LeastVpp)
        {
            throw new InputException(
                Invariant($"The {Session.Identity.Model} cannot give under 1 mV. Raise level or amplitude_vpp."));
        }

        Stop();
        Session.Send("*CLS");
        Session.Set("SOURce1:FUNCtion", "SINusoid", ["SIN"], cancellation);
        Session.Set("SOURce1:VOLTage:UNIT", "VPP", ["VPP"], cancellation);
        SetAmplitude(vpp, AmplitudeTolerance * vpp, cancellation);

        // The AFG-2125 takes a sweep's settings only while it is in that mode.
        Session.Set("SOURce1:SWEep:STATe", "ON", On, cancellation);
        Session.Set("SOURce1:SWEep:SPACing", "LINear", ["LIN"], cancellation);
        double Frequency(string end, double mhz) =>
            1e-6 * Session.Set($"SOURce1:FREQuency:{end}", 1e6 * mhz, FrequencyTolerance * 1e6 * mhz, cancellation);
        double startMhz = Frequency("STARt", request.Sweep.StartMhz), stopMhz = Frequency("STOP", request.Sweep.StopMhz);
        double durationS = SetTiming(request.Sweep.DurationS, cancellation);
        Session.ThrowQueuedErrors(cancellation);
        return new(startMhz, stopMhz, 1e3 * (stopMhz - startMhz) / durationS);
    }

    public void Arm()
    {
        mayRadiate = true;
        Session.Set(outputHeader, "ON", On, CancellationToken.None);
    }

    public abstract void Start();

    /// <summary>An overload switches the output off, and a hand on the front panel can end the sweep.</summary>
    public void Check(CancellationToken cancellation)
    {
        Session.ThrowQueuedErrors(cancellation);
        Session.Expect(outputHeader, On, cancellation);
        Session.Expect("SOURce1:SWEep:STATe", On, cancellation);
    }

    public void Stop()
    {
        if (mayRadiate)
        {
            Session.SendBlind($"{outputHeader} OFF");
            Session.Expect(outputHeader, Off, CancellationToken.None);
            mayRadiate = false;
        }
    }

    public void Dispose()
    {
        if (mayRadiate)
        {
            Session.SendBlind($"{outputHeader} OFF");
        }

        Session.Dispose();
    }

    /// <summary>Takes over a link, and silences and resets the generator that is on it.</summary>
    protected static T Connect<T>(LineLink link, Func<T> identify, CancellationToken cancellation)
        where T : ScpiGenerator
    {
        try
        {
            T generator = identify();
            generator.Stop();
            generator.Session.Reset(cancellation);
            return generator;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    protected static double FullVpp(IDeviceKeys keys) => keys.Number(AmplitudeKey, LeastVpp, 10, usual: 1);

    protected abstract void SetAmplitude(double vpp, double toleranceVpp, CancellationToken cancellation);

    /// <summary>Sets up one sweep for each trigger, and returns how long it will take.</summary>
    protected abstract double SetTiming(double durationS, CancellationToken cancellation);
}
