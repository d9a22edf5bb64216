using IonoHil.Core;

namespace IonoHil.Driver.Soapy;

/// <summary>An open SoapySDR device. It turns the library's way of failing, a message kept per thread, into exceptions.</summary>
internal sealed unsafe class SoapyDevice : IDisposable
{
    public static string InstallAdvice => OperatingSystem.IsWindows()
        ? "Install SoapySDR 0.8 with the radio's module, as PothosSDR and radioconda have them, and put its folder on PATH."
        : "Install libsoapysdr0.8 and the radio's module, such as soapysdr0.8-module-uhd.";

    // A USRP on USB loads its FPGA at the first opening.
    private static readonly TimeSpan OpeningTime = TimeSpan.FromSeconds(90);

    private SoapyDevice(nint handle)
    {
        Handle = handle;
        Name = $"{SoapyApi.Take(SoapyApi.GetHardwareKey(handle))} (SoapySDR, {SoapyApi.Take(SoapyApi.GetDriverKey(handle))})";
    }

    public nint Handle { get; private set; }

    public string Name { get; }

    /// <summary>The files of the installed modules. None is loaded, so none goes looking for radios.</summary>
    public static string[] Modules() => SoapyApi.Take(SoapyApi.ListModules(out nuint count), count);

    /// <param name="arguments">Such as "driver=uhd,addr=192.168.10.2".</param>
    /// <param name="modulePath">Loading one module by hand keeps the library from loading any other.</param>
    /// <param name="cancellation">Stops the wait. The device is closed if it opens later.</param>
    public static SoapyDevice Open(string arguments, string? modulePath, CancellationToken cancellation)
    {
        if (!SoapyApi.IsInstalled)
        {
            throw new DeviceException($"{SoapyApi.FileName} cannot be loaded. {InstallAdvice}");
        }

        Task<SoapyDevice> opening = Task.Factory.StartNew(
            () => Make(arguments, modulePath), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            return opening.WaitAsync(OpeningTime, cancellation).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is TimeoutException or OperationCanceledException)
        {
            opening.ContinueWith(
                late => late.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default);
            cancellation.ThrowIfCancellationRequested();
            throw new DeviceException($"The radio \"{arguments}\" did not open in {OpeningTime.TotalSeconds} s.", failure);
        }
    }

    /// <summary>Passes on the result of the call just made, unless it failed. The action completes "could not".</summary>
    public T Checked<T>(T result, string action) =>
        SoapyApi.Failure is { } cause ? throw Error($"could not {action}: {cause}") : result;

    public string Text(nint result, string action) => SoapyApi.Take(Checked(result, action));

    /// <summary>Null if the radio has no such sensor.</summary>
    public string? Sensor(string key)
    {
        nint* keys = SoapyApi.ListSensors(Handle, out nuint count);
        Checked(count, "list its sensors");
        return SoapyApi.Take(keys, count).Contains(key) ? Text(SoapyApi.ReadSensor(Handle, key), $"read {key}") : null;
    }

    public double[] SampleRatesHz()
    {
        double* rates = SoapyApi.ListSampleRates(Handle, SoapyApi.Rx, 0, out nuint count);
        double[] copy = new ReadOnlySpan<double>(rates, rates is null ? 0 : (int)count).ToArray();
        SoapyApi.Free((nint)rates);
        return copy;
    }

    public DeviceException Error(string cause) => new($"{Name} {cause}{(cause.EndsWith('.') ? "" : ".")}");

    public void Dispose()
    {
        _ = SoapyApi.Unmake(Handle);
        Handle = 0;
    }

    private static SoapyDevice Make(string arguments, string? modulePath)
    {
        if (modulePath is not null && SoapyApi.Take(SoapyApi.LoadModule(Path.GetFullPath(modulePath))) is { Length: > 0 } refusal
            && !refusal.EndsWith("already loaded", StringComparison.Ordinal))
        {
            throw new DeviceException($"The SoapySDR module {modulePath} cannot be loaded: {refusal}");
        }

        return SoapyApi.Make(arguments) is not 0 and var handle ? new(handle) : throw new DeviceException(
            $"No radio opens as \"{arguments}\": {SoapyApi.Failure?.TrimEnd('.')}. Check its cable, power and SoapySDR module.");
    }
}
