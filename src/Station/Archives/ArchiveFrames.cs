using IonoHil.Compare.Models.Moving;
using IonoHil.Scaling;

namespace IonoHil.Station.Archives;

/// <summary>Stored soundings as parts of a sequence.</summary>
internal static class ArchiveFrames
{
    /// <summary>Null if it has no result, or no trace from the F region.</summary>
    public static Frame? Of(StoredSounding stored) =>
        stored.Summarise().Error is null && ArchivedRecord.FromTrace(stored) is { Sounding: var sounding, Field.Field: var field }
            ? Frame.Of(sounding, Scaler.Scale(sounding, field), field)
            : null;
}
