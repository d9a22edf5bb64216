using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Station;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Station;

/// <summary>`.ci/samples` runs the library's ordinary uses.</summary>
public class IonosondeTests
{
    [Theory]
    [InlineData(null, "gave no samples")]
    [InlineData(0, "ended before")]
    [InlineData(3, "not whole frames")]
    public void A_receiver_of_ones_own_that_fails_leaves_the_transmitter_off(int? count, string cause)
    {
        TestRig test = new(TestRig.Text(TestRig.Dds));
        using Rig rig = test.Open();
        using Broken source = new(count, test);
        using OwnReceiver receiver = new(source, Rig.FormatOf(test.Station));
        SweepRecorder recorder = new(rig.Generator, receiver, TimeProvider.System);
        Assert.Contains(cause, Assert.Throws<DeviceException>(() => recorder.Record(rig.Request, test, null, default)).Message);
        Assert.Equal([true, false], source.Transmitting);
    }

    private sealed class Broken(int? count, TestRig test) : ISampleSource, IDisposable
    {
        private readonly TaskCompletionSource released = new();

        public List<bool> Transmitting { get; } = [];

        public double LatencyS => 0;

        public void Begin(Sweep sweep) => Transmitting.Add(test.GeneratorIsOn());

        public int Read(Span<float> values, CancellationToken cancellation) =>
            count ?? Task.WaitAny([released.Task], CancellationToken.None);

        public void Finish() => Transmitting.Add(test.GeneratorIsOn());

        public void Dispose() => released.SetResult();
    }
}
