using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.DdsSweeper;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Streams;
using IonoHil.Emulator;
using IonoHil.Emulator.Ports;
using IonoHil.Emulator.Sky;
using IonoHil.Scaling.Clutter;
using IonoHil.Sim;

namespace IonoHil.Benchmarks;

/// <summary>One sweep of the emulated station through the real driver, kept in memory.</summary>
internal sealed record EmulatedSweep(IonosphereModel Sky, SweepRequest Request, Reception Reception)
{
    public static EmulatedSweep Paper(double dipDeg = 45, double rateKhzS = 100, bool interference = true, int seed = 1) => new(
        IonosphereModel.Paper with { Field = IonosphereModel.Paper.Field with { DipDeg = dipDeg } },
        new(new(1.6, 7.8, rateKhzS), Transmit: true),
        new(8000, [0, 90], 66) { Interference = interference, Seed = seed });

    public Recording Record()
    {
        EmulatedStation station = new(() => Sky, Reception, new(TimeProvider.System, paced: false));
        using DdsSweeperGenerator generator =
            DdsSweeperGenerator.Connect(new(new MemoryPort(station.Sweeper), "memory"), CancellationToken.None);
        using PcmStreamReceiver receiver = new(
            "memory", new(Reception.SampleRateHz, Reception.AzimuthsDeg.Count), station.OpenSoundCard)
        {
            StartsWithSweep = true,
        };
        return new SweepRecorder(generator, receiver, TimeProvider.System)
            .Record(Request, new DiscardingSink(), null, CancellationToken.None);
    }

    public Sounding Process(Recording recording) =>
        SweepProcessor.Process(
            recording, new(recording.Info.Sweep!, Sky.Field, new(Reception.AzimuthsDeg, Reception.FullScaleDb)));

    public TraceScore Score(Sounding sounding) => TraceScore.Of(sounding.Echoes, Sky, Request.Sweep);
}
