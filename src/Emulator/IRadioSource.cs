namespace IonoHil.Emulator;

/// <summary>A generator's output at one instant. The amplitude is a share of its full scale.</summary>
internal readonly record struct RadioOutput(double FrequencyHz, double Amplitude)
{
    public bool IsOn => Amplitude > 0 && FrequencyHz > 0;
}

/// <summary>What an emulated generator puts on its two cables, which is all that the sky and the mixers know of it.</summary>
internal interface IRadioSource
{
    /// <summary>When the last sweep began, by the <see cref="EmulatedClock"/>.</summary>
    double SweepStartS { get; }

    RadioOutput Transmitter(double timeS);

    RadioOutput Oscillator(double timeS);
}
