using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using static System.FormattableString;

namespace IonoHil.Driver.Streams;

/// <summary>Plays a stored recording in place of a receiver, to try a generator on the bench.</summary>
/// <param name="name">The file's name.</param>
/// <param name="recording">What to play.</param>
/// <param name="recorded">The sweep with which it was made, and so must be processed.</param>
internal sealed class ReplayReceiver(string name, Recording recording, Sweep recorded) : IBeatReceiver
{
    private int position;

    public static ReceiverKind Kind { get; } = new("file", ["path"], keys =>
    {
        string path = keys.FilePath("path");
        return host =>
        {
            Recording recording = host.ReadRecording(path);
            return new ReplayReceiver(Path.GetFileName(path), recording, recording.Info.Sweep ?? host.Sweep);
        };
    });

    public string Description => $"replay of {name}";

    public BeatFormat Format => recording.Info.Format;

    public bool StartsWithSweep => true;

    public Sweep Prepare(Sweep sweep, CancellationToken cancellation) => recorded;

    public RecordingInfo Amend(RecordingInfo info) => info with
    {
        OffsetHz = recording.Info.OffsetHz,
        AlignmentS = recording.Info.AlignmentS,
        Zero = recording.Info.Zero,
    };

    public void Start() => position = 0;

    public BeatBlock Read(Span<float> values, CancellationToken cancellation)
    {
        if (position >= recording.Frames)
        {
            throw new DeviceException(Invariant($"{name} ends after {recording.DurationS:0.0} s, before the sweep does."));
        }

        Stretch gap = recording.Info.Gaps.Where(gap => gap.End > position).Append(new(recording.Frames, 0))
            .MinBy(gap => gap.Start);
        if (gap.Start <= position)
        {
            BeatBlock loss = new(0, gap.End - position);
            position = (int)gap.End;
            return loss;
        }

        int width = Format.ValuesPerFrame, frames = (int)Math.Min(values.Length / width, gap.Start - position);
        recording.Samples.Span.Slice(position * width, frames * width).CopyTo(values);
        position += frames;
        return new(frames);
    }

    public IReadOnlyList<string> Stop() => [$"These samples were replayed from {name}, not received at the time stated."];

    public void Dispose()
    {
    }
}
