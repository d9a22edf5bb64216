"""Writes the synthetic HDF5 and NetCDF files in this folder with h5py and scipy, the libraries that real stations use.

Each has an echo of 60 dB at a virtual height of 150 km + 10 km/MHz. Run it in this folder.
"""
import h5py
import numpy as np
from scipy.io import netcdf_file

FREQUENCIES_HZ = np.arange(12) * 0.5e6
HEIGHTS_KM = np.arange(-4, 60) * 5.0
NOISE = 100.0 * (1 + np.arange(12))
POWER = np.where(HEIGHTS_KM == 150 + FREQUENCIES_HZ[:, None] / 1e5, 1e6, 0) + NOISE[:, None]


def chirpsounder(name, t0=1700000000.0, columns=slice(None), power=POWER, ranges_m=2e3 * HEIGHTS_KM, txname="Home"):
    """The datasets, types and filters of chirpsounder2's calc_ionograms.py."""
    snr = ((power - NOISE[:, None]) / NOISE[:, None]).astype(np.float32)[columns]
    snr[snr < 2] = np.nan
    with h5py.File(name, "w") as file, np.errstate(over="ignore"):
        file.create_dataset("SNR", data=snr.astype(np.float16), compression="gzip", compression_opts=9, shuffle=True)
        for key, value in dict(noise_floor=NOISE, freqs=FREQUENCIES_HZ[columns], rate=100e3, ranges=ranges_m, t0=t0, id=0,
                               range_offset_applied=False, range_gate_start_m=np.nan, range_gate_stop_m=np.nan,
                               txname=txname, station_name="Home", sr=40e3, ch="ch0").items():
            file[key] = value


chirpsounder("chirpsounder.h5")
# Cropped in frequency, begun 2⁻¹⁰ s after the second, named as oblique, and strong enough to overflow float16 at 1 MHz.
chirpsounder("chirpsounder-cropped.h5", t0=1700000000 + 2**-10, columns=slice(2, 10), txname="Away",
             power=POWER + (POWER > 1e6) * (FREQUENCIES_HZ[:, None] == 1e6) * 1e9, ranges_m=2e3 * HEIGHTS_KM - 299792458 * 2**-10)

with h5py.File("chirpsounder-2021.h5", "w") as file:
    for key, value in dict(S=POWER.astype(np.float32), freqs=FREQUENCIES_HZ, ranges=1e3 * HEIGHTS_KM, t0=1620000000.0, rate=100e3).items():
        file[key] = value

with h5py.File("oversized.h5", "w") as file:
    file.create_dataset("SNR", shape=(10**6, 10**6), dtype=np.float16, chunks=(64, 64))
    file.create_dataset("freqs", shape=(10**9,), dtype=np.float64, chunks=(64,))
    file["ranges"] = HEIGHTS_KM

POWER_DB = (10 * np.log10(POWER[1:, 4:])).astype(np.float32)
NGI = {"Frequency": ("f", FREQUENCIES_HZ[1:].astype(np.float32) / 1e3), "Range": ("r", HEIGHTS_KM[4:].astype(np.float32)),
       "O-mode_power": ("fr", POWER_DB), "X-mode_power": ("fr", POWER_DB - 7), "total_power": ("fr", POWER_DB + 1)}
NGI |= {key: ("", np.int16(value)) for key, value in dict(year=2021, month=3, day=4, hour=5, minute=6, second=7).items()}
NGI |= {key: ("", np.float32(value)) for key, value in dict(latitude=38, longitude=284.5, GyroFreq=1.25, MagDip=65).items()}

for name, version, has_x in [("vipir.ngi", 1, 1), ("vipir-total.ngi", 2, 0)]:
    with netcdf_file(name, "w", version=version) as file:
        file.title = "Synthetic"
        for dimension, length in dict(f=11, r=60, n=8).items():
            file.createDimension(dimension, length)
        extra = {"Has_X-mode_power": ("", np.int8(has_x)), "StationName": ("n", np.frombuffer(b"Home\0\0\0\0", "S1"))}
        for key, (dimensions, value) in (NGI | extra).items():
            file.createVariable(key, value.dtype, tuple(dimensions)).data[...] = value

with h5py.File("vipir-hdf5.ngi", "w") as file:
    for key, (_, value) in NGI.items():
        file[key] = value
