using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Emulator;
using IonoHil.Formats.Traces;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Station.Analysis;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>
/// Sweeps of an emulated station on its schedule, as fast as they can be made, of which only the traces are kept.
/// </summary>
internal static class EmulatedSequence
{
    public static Frame[] Sound(
        StationFile station, IonosphereModel sky, int count, string folder, IProgress<double> progress,
            CancellationToken cancellation)
    {
        ScheduleTable schedule = station.Schedule ?? throw station.Missing("the table [schedule], with period_s,");
        DateTimeOffset start = schedule.SlotFrom(TimeProvider.System.GetUtcNow());
        FastClock clock = new(start, double.PositiveInfinity, () => false);
        EmulatedStation emulated =
            Emulation.Create(station, clock.Computer, () => sky.After((clock.Time.GetUtcNow() - start).TotalSeconds));
        using Rig rig = Rig.Open(station, clock.Computer, emulated, cancellation);
        GeomagneticField field = StationProcessing.FieldOf(station, start).Field;
        string[] names = [.. Enumerable.Range(1, count).Select(number => Invariant($"{number:00}.csv"))];
        OwnFiles.Check(folder, names);
        Directory.CreateDirectory(folder);
        Frame? Process(Recording recording, int number)
        {
            Sounding sounding = StationProcessing.Process(recording, station, cancellation);
            ScaledSounding scaled = Scaler.Scale(sounding, field);
            TraceCsv.Write(Path.Combine(folder, names[number - 1]), scaled.FirstHop, scaled.Doubts);
            return Frame.Of(sounding, scaled, field);
        }

        List<Task<Frame?>> processed = [];
        foreach (int number in Enumerable.Range(1, count))
        {
            Recording recording = rig.Sweep(new DiscardingSink(), null, cancellation);
            processed.Add(Task.Run(() => Process(recording, number), cancellation));
            clock.Sleep(schedule.Period, cancellation);
            progress.Report((double)number / count);
        }

        return [.. Task.WhenAll(processed).GetAwaiter().GetResult().OfType<Frame>()];
    }
}
