using IonoHil.Driver.Sdr;

namespace IonoHil.Driver.Soapy;

internal sealed unsafe class SoapyInput(SoapyDevice device, RadioTuning tuning, int channels)
    : SoapyStream(device, SoapyApi.Rx, tuning, channels), IRadioInput
{
    private bool flowing, timed;

    public void Start(long? timeNs)
    {
        timed = timeNs is not null;
        Activate(timed ? SoapyApi.HasTime : 0, timeNs ?? 0);
    }

    public RadioBlock Read(float[][] buffers)
    {
        (int flags, long timeNs, int result) = (0, 0, 0);
        fixed (float* first = buffers[0], last = buffers[^1])
        {
            float** pointers = stackalloc float*[] { first, last };
            result =
                SoapyApi.ReadStream(
                    Device.Handle, Handle, pointers, (nuint)buffers[0].Length / 2, ref flags, ref timeNs, TimeoutUs);
        }

        flowing |= result > 0;
        return Device.Checked(result, "be read") switch
        {
            0 or SoapyApi.Timeout => default,
            SoapyApi.Overflow or SoapyApi.Corruption => new(0, 0, Overflowed: true),
            > 0 when result > buffers[0].Length / 2 => throw Device.Error("claims more samples than were asked for"),
            > 0 => !timed || (flags & SoapyApi.HasTime) != 0 ? new(result, timeNs)
                : throw Device.Error("sends samples without time stamps"),
            SoapyApi.StreamError or SoapyApi.TimeError when !flowing =>
                throw Device.Error("got the command to start too late. Is the computer or the link overloaded?"),
            _ => throw Device.Error($"broke off its stream (error {-result})"),
        };
    }
}
