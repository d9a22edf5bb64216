using System.Text.RegularExpressions;
using IonoHil.Driver.Registry;
using IonoHil.Driver.Transports;

namespace IonoHil.Driver.Scpi;

/// <summary>Channel 1 of an Agilent or Keysight 33500 series generator, on its SCPI socket.</summary>
internal sealed partial class Keysight33500 : ScpiGenerator
{
    public const int Port = 5025;

    private Keysight33500(ScpiSession session, BenchWiring wiring)
        : base(session, wiring, "OUTPut1")
    {
    }

    public static GeneratorKind Kind { get; } = new("33500b", DeviceLink.Socket, ["address", AmplitudeKey], keys =>
    {
        var (address, fullVpp) = (keys.Address(Port), FullVpp(keys));
        return host => Connect(host.Socket(address), new(fullVpp, host.HasTransmitLine), host.Cancellation);
    });

    protected override double HighestMhz => Session.Identity.Model is "33509B" or "33510B" or "33511B" or "33512B" ? 20 : 30;

    public static Keysight33500 Connect(LineLink link, BenchWiring wiring, CancellationToken cancellation) => Connect(
        link,
        () => new Keysight33500(new(link, "33500B", identity => Family().IsMatch(identity.Model), cancellation), wiring),
        cancellation);

    /// <summary>The query shows that the trigger was taken. *OPC? would not answer until the sweep had ended.</summary>
    public override void Start()
    {
        Session.Send("*TRG");
        Session.ThrowQueuedErrors(CancellationToken.None);
    }

    protected override void SetAmplitude(double vpp, double toleranceVpp, CancellationToken cancellation)
    {
        Session.Set("OUTPut1:LOAD", 50, 0, cancellation);
        Session.Set("SOURce1:VOLTage:OFFSet", 0, 0, cancellation);
        Session.Set("SOURce1:VOLTage", vpp, toleranceVpp, cancellation);
    }

    protected override double SetTiming(double durationS, CancellationToken cancellation)
    {
        Session.Set("TRIGger1:SOURce", "BUS", ["BUS"], cancellation);
        Session.Set("SOURce1:SWEep:HTIMe", 0, 0, cancellation);
        Session.Set("SOURce1:SWEep:RTIMe", 0, 0, cancellation);
        return Session.Set("SOURce1:SWEep:TIME", durationS, 1e-3, cancellation);
    }

    [GeneratedRegex("^335(09|1[0129]|2[012])[AB]$")]
    private static partial Regex Family();
}
