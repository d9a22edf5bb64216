// A SoapySDR module for the tests. It answers as SoapyUHD does, and hears one mirror 2 ms away: an o wave at the pole, at a
// tenth of what is sent. Arguments: fault=NAME, log=FILE, clock=real, paced=1, chirp_hz=F (another station's, at each second).
// model=B210 and model=N210 name it so, and the first refuses two receive channels with one transmit channel. model=lime has a clock
// that stands still, and model=rtl has one channel, no clock and no stamps. Those two hear a ground wave too, and run 20 ppm fast.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <chrono>
#include <complex>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <random>
#include <thread>

using Sample = std::complex<float>;
using namespace std::chrono;
constexpr long long Second = 1000000000;
constexpr double Tau = 6.283185307179586, DelayS = 0.002, ChirpHzS = 500e3, TroubleS = 0.4;

class TestRadio : public SoapySDR::Device
{
    SoapySDR::Kwargs args;
    mutable std::mutex mutex;
    std::condition_variable written;
    std::minstd_rand random;
    double rate[2] = {1e6, 1e6}, centre[2] = {0, 0}, gain[2] = {0, 0};
    std::string antenna[2] = {"A", "A"}, clockSource = "internal", timeSource = "internal";
    bool automaticGain = true, expecting = false, ended = false, acknowledge = false, troubled = false, gone = false;
    std::vector<Sample> sent;
    long long rxStart = 0, txStart = 0, next = 0;
    size_t rxChannels = 0;

    // True time moves on with each look at the clock, so that no test waits for a pulse. The radio starts at a time of its own.
    mutable long long trueNs = 1800000000 * Second, offsetNs = 370000000 - trueNs, pulseNs = 0, pendingNs = -1;

    std::string arg(const char *key) const { return args.count(key) ? args.at(key) : ""; }
    bool fault(const char *name) const { return arg("fault") == name; }
    bool untimed() const { return arg("model") == "rtl" or arg("model") == "lime"; }
    void log(const std::string &line) const { std::ofstream(arg("log"), std::ios::app) << line << "\n"; }

    void tick(long long stepNs) const
    {
        const long long before = trueNs / Second;
        trueNs = arg("clock") == "real"
            ? duration_cast<nanoseconds>(system_clock::now().time_since_epoch()).count() : trueNs + stepNs;
        if (trueNs / Second == before or fault("no_pulse")) return;
        pulseNs = trueNs / Second * Second + offsetNs;
        if (pendingNs >= 0) offsetNs = pendingNs - (before + 1) * Second;
        pendingNs = -1;
    }

    Sample onAir(long long index) const
    {
        const long long delayed = index - std::llround(DelayS * rate[1] + (txStart - rxStart) * 1e-9 * rate[1] * expecting);
        if (expecting) return delayed >= 0 and delayed < (long long)sent.size() ? sent[delayed] : 0;
        if (arg("chirp_hz").empty()) return 0;
        auto late = [&](double delayS)
        {
            const double t = index / rate[1] / (1 + 20e-6) - 1.234567 - delayS;
            const double hz = std::stod(arg("chirp_hz")) - centre[1];
            return Sample(std::polar(double(std::abs(hz + ChirpHzS * t) < rate[1] / 2), Tau * t * (hz + ChirpHzS * t / 2)));
        };
        if (untimed()) return late(0) + 0.3f * late(DelayS);
        const double t = (rxStart - offsetNs) % Second * 1e-9 + delayed / rate[1];
        return Sample(std::polar(1.0, Tau * t * (std::stod(arg("chirp_hz")) - centre[1] + ChirpHzS * t / 2)));
    }

    // Each run of samples that radiated, by its first and last frequency.
    void logRadiated() const
    {
        auto hz = [&](size_t i)
        {
            return centre[0] + std::arg(std::complex<double>(sent[i + 1]) / std::complex<double>(sent[i])) / Tau * rate[0];
        };
        for (size_t from = 0, to; from < sent.size(); from = to + 1)
        {
            for (to = from; to < sent.size() and sent[to] != Sample(0); to++) {}
            if (to > from + 1)
                log("radiated " + std::to_string(std::lround(hz(from))) + " " + std::to_string(std::lround(hz(to - 2))));
        }
    }

public:
    TestRadio(const SoapySDR::Kwargs &given) : args(given) { if (fault("absent")) throw std::runtime_error("No devices found"); }
    ~TestRadio() { log("closed"); }
    std::string getDriverKey() const override { return "ionohil_test"; }
    std::string getHardwareKey() const override { return args.count("model") ? arg("model") : "Test radio"; }
    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_TX ? 2 * !fault("no_tx") : 2 - (fault("one_channel") or arg("model") == "rtl");
    }
    void setSampleRate(int direction, size_t, double hz) override
    {
        rate[direction] = fault("slow") ? 2e5 : 100e6 / std::round(100e6 / hz);
    }
    double getSampleRate(int direction, size_t) const override { return rate[direction]; }
    void setFrequency(int direction, size_t, double hz, const SoapySDR::Kwargs &) override
    {
        centre[direction] = fault("vhf") ? 70e6 : hz + 250;
    }
    double getFrequency(int direction, size_t) const override { return centre[direction]; }
    void setGain(int direction, size_t, double db) override { gain[direction] = std::min(db, 6.0); }
    double getGain(int direction, size_t) const override { return gain[direction]; }
    bool hasGainMode(int, size_t) const override { return true; }
    void setGainMode(int, size_t, bool automatic) override { automaticGain = automatic; }
    void setAntenna(int, size_t channel, const std::string &name) override
    {
        if (name == "A" or name == "B") antenna[channel] = name;
    }
    std::string getAntenna(int, size_t channel) const override { return antenna[channel]; }
    void setClockSource(const std::string &source) override { clockSource = source; }
    std::string getClockSource() const override { return clockSource; }
    void setTimeSource(const std::string &source) override { timeSource = source; }
    std::string getTimeSource() const override { return timeSource; }
    bool hasHardwareTime(const std::string &) const override { return !fault("no_clock") and arg("model") != "rtl"; }
    std::vector<std::string> listSensors() const override { return {"ref_locked", "gps_locked", "gps_time"}; }

    std::string readSensor(const std::string &key) const override
    {
        return key == "gps_time" ? std::to_string(trueNs / Second) : arg("fault") == "not_" + key ? "false" : "true";
    }

    long long getHardwareTime(const std::string &what) const override
    {
        if (arg("model") == "lime") return 0;
        tick(what == "PPS" ? Second / 10 : Second / 4);
        return what == "PPS" ? pulseNs : trueNs + offsetNs;
    }

    void setHardwareTime(long long timeNs, const std::string &what) override
    {
        tick(0);
        if (what == "PPS") pendingNs = timeNs; else offsetNs = timeNs - trueNs;
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &channels,
        const SoapySDR::Kwargs &) override
    {
        if (format != "CF32") throw std::runtime_error("unknown format");
        if (direction == SOAPY_SDR_RX) rxChannels = channels.size();
        else if (arg("model") == "B210" and rxChannels != channels.size())
            throw std::runtime_error("B200: 2 RX 1 TX and 1 RX 2 TX configurations not possible");
        sent.clear();
        expecting = ended = troubled = false;
        return reinterpret_cast<SoapySDR::Stream *>(&rate[direction]);
    }

    int activateStream(SoapySDR::Stream *stream, int flags, long long timeNs, size_t) override
    {
        std::lock_guard<std::mutex> lock(mutex);
        if (stream == reinterpret_cast<SoapySDR::Stream *>(&rate[SOAPY_SDR_TX])) return expecting = true, 0;
        if (untimed()) return next = 0, flags ? SOAPY_SDR_NOT_SUPPORTED : 0;
        if (!(flags & SOAPY_SDR_HAS_TIME)) throw std::runtime_error("stream_now with several channels");
        rxStart = timeNs;
        next = fault("early") ? -5000 : 0;
        log("start " + std::to_string(timeNs - offsetNs));
        return 0;
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t wanted, int &flags, long long &timeNs,
        long timeoutUs) override
    {
        const long long count = std::min<size_t>(wanted, 3001 + random() % 2000);
        const bool due = next >= TroubleS * rate[1];
        if (arg("paced") == "1") std::this_thread::sleep_for(duration<double>(count / rate[1]));
        if (fault("silent") and due) return std::this_thread::sleep_for(microseconds(timeoutUs)), SOAPY_SDR_TIMEOUT;
        std::unique_lock<std::mutex> lock(mutex);
        if (fault("late_rx") or (!untimed() and rxStart < trueNs + offsetNs - (arg("clock") == "real" ? 100 * Second : 0)))
            return SOAPY_SDR_STREAM_ERROR;
        if ((gone = gone or (fault("unplug") and due)))
            throw std::runtime_error("usb rx6 transfer status: LIBUSB_TRANSFER_NO_DEVICE");
        if (due and !troubled and fault("overflow")) return troubled = true, next += 50007, SOAPY_SDR_OVERFLOW;
        if (due and !troubled and fault("backwards")) troubled = true, next -= 20000;
        auto ready = [&] { return !expecting or ended or (long long)sent.size() >= std::max(1LL, next + count); };
        if (!written.wait_for(lock, microseconds(timeoutUs), ready)) return SOAPY_SDR_TIMEOUT;
        std::normal_distribution<float> noise(0, 0.002f);
        for (size_t channel = 0; channel < rxChannels; channel++)
            for (long long i = 0; i < count; i++)
                static_cast<Sample *>(buffers[channel])[i] = fault("garbage") and due ? Sample(NAN)
                    : onAir(next + i) * (channel ? Sample(0, 0.1f) : 0.1f) * (automaticGain ? 3.f : 1.f)
                        + Sample(noise(random), noise(random));
        flags = fault("no_stamps") or untimed() ? 0 : SOAPY_SDR_HAS_TIME;
        timeNs = rxStart + std::llround(next * 1e9 / rate[1]);
        next += count;
        written.notify_all();
        return count;
    }

    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t offered, int &flags, long long timeNs,
        long timeoutUs) override
    {
        std::unique_lock<std::mutex> lock(mutex);
        const bool last = flags & SOAPY_SDR_END_BURST;
        auto room = [&] { return gone or last or (long long)sent.size() < next + 70000; };
        if (!written.wait_for(lock, microseconds(timeoutUs), room)) return SOAPY_SDR_TIMEOUT;
        if (gone) throw std::runtime_error("usb tx2 transfer status: LIBUSB_TRANSFER_NO_DEVICE");
        if (sent.empty()) txStart = flags & SOAPY_SDR_HAS_TIME ? timeNs : 0, log("transmitter on");
        const auto *samples = static_cast<const Sample *>(buffers[0]);
        const size_t count = std::min<size_t>(offered, 7001);
        sent.insert(sent.end(), samples, samples + count);
        if (last and !ended) ended = acknowledge = true, logRadiated(), log("transmitter off");
        written.notify_all();
        return count;
    }

    int readStreamStatus(SoapySDR::Stream *, size_t &, int &flags, long long &, long timeoutUs) override
    {
        if (fault("no_ack")) return std::this_thread::sleep_for(microseconds(timeoutUs)), SOAPY_SDR_TIMEOUT;
        std::lock_guard<std::mutex> lock(mutex);
        if (acknowledge) return acknowledge = false, flags = SOAPY_SDR_END_BURST, 0;
        if (fault("late_tx") and !sent.empty()) return SOAPY_SDR_TIME_ERROR;
        return fault("underflow") and sent.size() > TroubleS * rate[0] ? SOAPY_SDR_UNDERFLOW : SOAPY_SDR_TIMEOUT;
    }
};

static SoapySDR::Registry registry(
    "ionohil_test",
    [](const SoapySDR::Kwargs &args) { return SoapySDR::KwargsList{args}; },
    [](const SoapySDR::Kwargs &args) -> SoapySDR::Device * { return new TestRadio(args); },
    SOAPY_SDR_ABI_VERSION);
