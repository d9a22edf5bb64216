using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Driver.Sdr;

namespace IonoHil.Driver.Soapy;

/// <summary>The chirp goes out on the first channel. A second, where the radio insists on one, gets zeros.</summary>
internal sealed unsafe class SoapyOutput(SoapyDevice device, RadioTuning tuning, int channels)
    : SoapyStream(device, SoapyApi.Tx, tuning, channels), IRadioOutput
{
    // The burst may not begin for a second yet, and the radio's buffer has to drain after that.
    private const double EndingS = 3;

    private float[] silence = [];
    private long startNs;
    private bool begun;

    public void Start(long timeNs)
    {
        startNs = timeNs;
        Activate(0, 0);
    }

    /// <summary>
    /// After a late start or an underflow a USRP sends the rest late, which would shift every height that follows.
    /// </summary>
    public int Write(ReadOnlySpan<float> samples) => Status(0).Code switch
    {
        SoapyApi.TimeError => throw Late(),
        SoapyApi.Underflow or SoapyApi.Corruption =>
            throw Device.Error("ran out of samples to transmit, so the chirp lost its timing. Lower the sample rate."),
        _ => Send(samples, 0),
    };

    public void End()
    {
        bool sent = false;
        for (long began = Stopwatch.GetTimestamp(); begun && Stopwatch.GetElapsedTime(began).TotalSeconds < EndingS;)
        {
            // One sample, because SoapyUHD reports an empty write as a time-out.
            sent = sent || Send([0, 0], SoapyApi.EndBurst) > 0;
            begun = !(sent && Status(TimeoutUs) is (SoapyApi.NotSupported, _) or (0, true));
        }

        if (begun)
        {
            throw Device.Error("did not confirm the end of its transmission");
        }
    }

    private DeviceException Late() => Device.Error("got the chirp too late to send it on time. Is the computer overloaded?");

    private int Send(ReadOnlySpan<float> samples, int flags)
    {
        flags |= begun ? 0 : SoapyApi.HasTime;
        int result;
        silence = silence.Length < samples.Length ? new float[samples.Length] : silence;
        fixed (float* first = samples, second = silence)
        {
            float** buffers = stackalloc float*[] { first, second };
            result = SoapyApi.WriteStream(
                Device.Handle, Handle, buffers, (nuint)samples.Length / 2, ref flags, startNs, TimeoutUs);
        }

        begun |= result > 0;
        return Device.Checked(result, "be written to") switch
        {
            >= 0 => Math.Min(result, samples.Length / 2),
            SoapyApi.Timeout => 0,
            SoapyApi.TimeError => throw Late(),
            _ => throw Device.Error($"refused samples to transmit (error {-result})"),
        };
    }

    private (int Code, bool BurstEnded) Status(int timeoutUs)
    {
        (nuint channels, int flags, long timeNs) = (0, 0, 0);
        int code = SoapyApi.ReadStreamStatus(Device.Handle, Handle, ref channels, ref flags, ref timeNs, timeoutUs);
        return (Device.Checked(code, "report on its transmission"), (flags & SoapyApi.EndBurst) != 0);
    }
}
