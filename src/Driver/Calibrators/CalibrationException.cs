namespace IonoHil.Driver.Calibrators;

/// <summary>A sweep cannot give a part of the calibration. The message says why, and what would help.</summary>
internal sealed class CalibrationException(string message) : IOException(message);
