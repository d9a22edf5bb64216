using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Soapy;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

/// <summary>A station whose radio is tests/Fixtures/soapy/TestRadio.cpp, behind the real SoapySDR library.</summary>
internal sealed class TestRadio : IDisposable
{
    /// <summary>The module's mirror is 2 ms away.</summary>
    public const double MirrorKm = 299.792;

    public const string Transmitting = "enabled = true\nlicensed_bands_mhz = [[5.0, 5.4]]\nlevel = 0.5";

    private static readonly Lazy<string> Built = new(Build);

    private readonly Scratch scratch = new();

    /// <summary>Skips the calling test where the module cannot be built.</summary>
    public TestRadio(
        string arguments = "", string sdr = "", string transmitter = Transmitting, double rateKhzS = 500, string antennas =
            "[0, 90]")
    {
        if (Built.Value is null)
        {
            scratch.Dispose();
            Skip.If(true, "Needs g++ and libsoapysdr-dev.");
        }

        StationPath = scratch.Write("station.toml", FormattableString.Invariant($$"""
            field = { strength_nt = 50000, dip_deg = 90, declination_deg = 0 }
            sweep = { start_mhz = 5.0, stop_mhz = 5.4, rate_khz_s = {{rateKhzS}} }
            receiver = { antenna_azimuths_deg = {{antennas}}, full_scale_db = 60 }
            [transmitter]
            {{transmitter}}
            [sdr]
            module = '{{Built.Value}}'
            device = 'driver=ionohil_test,serial={{Path.GetFileName(scratch.Folder)}},log={{scratch["log"]}},{{arguments}}'
            {{sdr}}
            """));
        Station = StationFile.Load(StationPath);
    }

    public string StationPath { get; }

    public StationFile Station { get; }

    public string Folder => scratch.Folder;

    /// <summary>What the module has seen happen.</summary>
    public string[] Log => File.Exists(scratch["log"]) ? File.ReadAllLines(scratch["log"]) : [];

    public bool IsTransmitting =>
        Log.LastOrDefault(line => line.StartsWith("transmitter", StringComparison.Ordinal)) == "transmitter on";

    /// <summary>No test may load the modules that are installed, since some of them search the network.</summary>
    [ModuleInitializer]
    public static void KeepInstalledModulesOut()
    {
        Environment.SetEnvironmentVariable("SOAPY_SDR_ROOT", AppContext.BaseDirectory);
        if (SoapyApi.IsInstalled)
        {
            // Even a load that fails switches automatic loading off.
            SoapyApi.Take(SoapyApi.LoadModule(Path.Combine(AppContext.BaseDirectory, "no-module.so")));
        }
    }

    public Recording Sweep(Action<Recording> progress = null, CancellationToken cancellation = default)
    {
        using Rig rig = Rig.Open(Station, TimeProvider.System, cancellation: cancellation);
        using SigMfWriter file = rig.NewRecording(scratch.Folder);
        return rig.Sweep(file, progress, cancellation);
    }

    public void Dispose() => scratch.Dispose();

    private static string Build()
    {
        string source = Paths.Fixture("soapy/TestRadio.cpp");
        string module = Path.Combine(
            AppContext.BaseDirectory, $"radio-{Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(source)))[..12]}.so");
        string[] probe = ["-E", "-xc", "-include", "SoapySDR/Version.h", "/dev/null", "-o", "/dev/null"];
        if (!SoapyApi.IsInstalled || (!File.Exists(module) && Compile(probe) != ""))
        {
            return null;
        }

        if (!File.Exists(module))
        {
            string fresh = $"{module}.{Environment.ProcessId}";
            Assert.Equal("", Compile("-std=c++17", "-O1", "-shared", "-fPIC", "-pthread", source, "-o", fresh, "-lSoapySDR"));
            File.Move(fresh, module, overwrite: true);
        }

        return module;
    }

    /// <summary>Empty on success, and otherwise the complaint.</summary>
    private static string Compile(params string[] arguments)
    {
        try
        {
            using Process compiler = Process.Start(new ProcessStartInfo("g++", arguments) { RedirectStandardError = true });
            string complaint = compiler.StandardError.ReadToEnd();
            compiler.WaitForExit();
            return compiler.ExitCode == 0 ? "" : $"g++ failed: {complaint}";
        }
        catch (Win32Exception missing)
        {
            return missing.Message;
        }
    }
}
