using IonoHil.Driver.Sdr;

namespace IonoHil.Driver.Soapy;

/// <summary>A stream of complex floats on a device's first channels.</summary>
internal abstract unsafe class SoapyStream : IDisposable
{
    protected const int TimeoutUs = 100_000;

    private bool active;

    protected SoapyStream(SoapyDevice device, int direction, RadioTuning tuning, int channels)
    {
        nuint* numbers = stackalloc nuint[] { 0, 1 };
        (Device, Tuning) = (device, tuning);
        Handle =
            device.Checked(SoapyApi.SetupStream(device.Handle, direction, "CF32", numbers, (nuint)channels, 0), "open a stream");
        Handle = Handle != 0 ? Handle : throw device.Error("has no stream of samples");
    }

    public RadioTuning Tuning { get; }

    protected SoapyDevice Device { get; }

    protected nint Handle { get; private set; }

    /// <summary>Never throws: a radio that has gone cannot be closed any further.</summary>
    public void Dispose()
    {
        if (Handle != 0)
        {
            _ = active ? SoapyApi.DeactivateStream(Device.Handle, Handle, 0, 0) : 0;
            _ = SoapyApi.CloseStream(Device.Handle, Handle);
            Handle = 0;
        }
    }

    protected void Activate(int flags, long timeNs)
    {
        active = true;
        if (Device.Checked(
            SoapyApi.ActivateStream(Device.Handle, Handle, flags, timeNs, 0), "start a stream") is not 0 and var code)
        {
            throw Device.Error($"cannot start a stream{(flags == 0 ? "" : " at a given time")} (error {-code})");
        }
    }
}
