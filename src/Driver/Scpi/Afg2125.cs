using IonoHil.Core;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Registry;
using IonoHil.Driver.Transports;
using static System.FormattableString;

namespace IonoHil.Driver.Scpi;

/// <summary>
/// A GW Instek AFG-2125 on its USB serial port. A pulse on its rear trigger input starts the sweep: the internal trigger
/// would repeat it for ever, from a moment that we cannot know.
/// </summary>
internal sealed class Afg2125 : ScpiGenerator
{
    public const int BaudRate = 19_200;

    private const string Model = "AFG-2125";
    private const double LongestS = 500;

    // A driver that has met the instrument leaves it this long for each query.
    private static readonly TimeSpan QueryPause = TimeSpan.FromMilliseconds(50);

    private readonly Action trigger;

    // Firmware 1.11 does not heed the manual's plain OUTPut.
    private Afg2125(ScpiSession session, BenchWiring wiring, Action trigger)
        : base(session, wiring, "SOURce1:OUTPut") => this.trigger = trigger;

    public static GeneratorKind Kind { get; } = new("afg-2125", DeviceLink.SerialAndPin, ["port", AmplitudeKey], keys =>
    {
        var (port, fullVpp) = (keys.Port(), FullVpp(keys));
        return host =>
        {
            int pin = host.Pin(PinKeys.Trigger);
            host.Board.OpenOutput(pin);
            return Connect(
                host.Serial(port, BaudRate), new(fullVpp, host.HasTransmitLine), () => host.Board.Pulse(pin), host.Cancellation);
        };
    });

    protected override double HighestMhz => 25;

    public static Afg2125 Connect(LineLink link, BenchWiring wiring, Action trigger, CancellationToken cancellation) => Connect(
        link,
        () => new Afg2125(
            new(link, Model, identity => identity.Model == Model, cancellation) { QueryPause = QueryPause }, wiring, trigger),
        cancellation);

    public override void Start() => trigger();

    protected override void SetAmplitude(double vpp, double toleranceVpp, CancellationToken cancellation)
    {
        Session.Set("SOURce1:DCOffset", 0, 0, cancellation);
        Session.Set("SOURce1:AMPlitude", vpp, toleranceVpp, cancellation);
    }

    protected override double SetTiming(double durationS, CancellationToken cancellation)
    {
        if (durationS > LongestS)
        {
            throw new InputException(Invariant($"The {Model} cannot sweep for {durationS:0} s: its limit is {LongestS} s."));
        }

        // The instrument holds the time as a rate from 2 mHz up, to a precision that it does not state. Whole millihertz survive.
        durationS = 1e3 / Math.Round(1e3 / durationS);
        Session.LookForErrorQueue(cancellation);
        Session.Set("SOURce1:SWEep:SOURce", "EXTernal", ["EXT"], cancellation);
        double? confirmedS = Session.SetUnsure("SOURce1:SWEep:TIME", durationS, 1e-3 * durationS, cancellation);
        Warnings = confirmedS is null
            ? [$"This {Model} does not report its sweep time. If that differs from the one set, every height is scaled."]
            : [];
        return confirmedS ?? durationS;
    }
}
