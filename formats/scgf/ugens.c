/* The table that maps class names to SAOL, in the order of the library's files. */
#include "formats/scgf/ugens.h"

#include <string.h>

#define OPCODE(name, inputs, traits)            \
    {                                           \
        name, UGEN_OPCODE, name, inputs, traits \
    }
#define SHARED(name, opcode, inputs, traits)      \
    {                                             \
        name, UGEN_OPCODE, opcode, inputs, traits \
    }
#define FORMULA(name, formula, inputs)         \
    {                                          \
        name, UGEN_FORMULA, formula, inputs, 0 \
    }
#define STREAM(name, opcode, inputs)         \
    {                                        \
        name, UGEN_STREAM, opcode, inputs, 0 \
    }
#define SPECIAL(name, kind, inputs) \
    {                               \
        name, kind, "", inputs, 0   \
    }
#define OUT(name, formula, inputs)                 \
    {                                              \
        name, UGEN_OUT, formula, inputs, UGEN_ACTS \
    }
#define SILENT(name) SPECIAL(name, UGEN_SILENT, "")

enum {
    ZERO = UGEN_STARTS_AT_ZERO,
    INPUT = UGEN_STARTS_AT_INPUT,
    REST = UGEN_STARTS_AT_REST,
    AUDIO = UGEN_AUDIO_ONLY,
    LAGS = UGEN_LAGS,
    SETTLES = UGEN_SETTLES,
    SPECTRAL = UGEN_CHAIN | UGEN_ACTS | UGEN_STARTS_AT_INPUT
};

static const Ugen UGENS[] = {
    /* Parameters and buses */
    SPECIAL("Control", UGEN_CONTROL, ""),
    SPECIAL("AudioControl", UGEN_CONTROL, ""),
    SPECIAL("TrigControl", UGEN_TRIGGER_CONTROL, ""),
    SPECIAL("LagControl", UGEN_LAG_CONTROL, "* seconds"),
    SPECIAL("In", UGEN_IN, "bus"),
    SPECIAL("InFeedback", UGEN_IN_FEEDBACK, "bus"),
    OUT("Out", "$old + $in", "bus * in"),
    OUT("OffsetOut", "$old + $in", "bus * in"),
    OUT("ReplaceOut", "$in", "bus * in"),
    OUT("XOut", "$old + $mix * ($in - $old)", "bus ~mix * in"),
    SPECIAL("LocalIn", UGEN_LOCAL_IN, "* first"),
    {"LocalOut", UGEN_LOCAL_OUT, "", "* in", UGEN_ACTS},

    /* What the server would tell */
    FORMULA("SampleRate", "s_rate", ""),
    FORMULA("SampleDur", "1 / s_rate", ""),
    FORMULA("RadiansPerSample", "6.28318531 / s_rate", ""),
    FORMULA("ControlRate", "k_rate", ""),
    FORMULA("ControlDur", "1 / k_rate", ""),
    FORMULA("BlockSize", "s_rate / k_rate", ""),
    FORMULA("SubsampleOffset", "0.5", ""),
    FORMULA("NumOutputBuses", "2", ""),
    FORMULA("NumInputBuses", "$input_buses", ""),
    FORMULA("NumAudioBuses", "1024", ""),
    FORMULA("NumControlBuses", "16384", ""),
    FORMULA("NumBuffers", "1024", ""),
    FORMULA("NumRunningSynths", "1", ""),
    FORMULA("NodeID", "1000", ""),

    /* Without a memory */
    FORMULA("MulAdd", "$in * $mul + $add", "~in ~mul ~add"),
    FORMULA("Sum3", "$a + $b + $c", "~a ~b ~c"),
    FORMULA("Sum4", "$a + $b + $c + $d", "~a ~b ~c ~d"),
    FORMULA("DC", "$in0", "in"),
    FORMULA("K2A", "$in", "~in"),
    FORMULA("A2K", "$in", "in"),
    FORMULA("Clip", "clip($in, $lo, $hi)", "in ~lo ~hi"),
    FORMULA("Fold", "fold($in, $lo, $hi)", "in ~lo ~hi"),
    FORMULA("Wrap", "wrap($in, $lo, $hi)", "in ~lo ~hi"),
    FORMULA("InRange", "$in >= $lo && $in <= $hi", "in lo hi"),
    FORMULA("LinExp", "$to_lo * growth($to_lo, $to_hi, ($in - $lo) / ($hi - $lo))",
            "in lo hi to_lo to_hi"),
    FORMULA("ModDif", "$mod / 2 - abs(wrap(abs($x - $y), 0, $mod) - $mod / 2)", "x ~y ~mod"),
    FORMULA("AmpComp", "signed_power($root / $freq, $power)", "freq root power"),
    FORMULA("Sanitize", "abs($in) <= 3.4028235e38 ? $in : $other", "in other"),
    FORMULA("CheckBadValues", "$in != $in ? 1 : 2 * (abs($in) > 3.4028235e38)", "in"),
    OPCODE("AmpCompA", "freq root least_amp root_amp", 0),
    OPCODE("Hasher", "in", 0),
    SPECIAL("Select", UGEN_SELECT, "which in * other"),

    /* Oscillators */
    OPCODE("SinOsc", "freq ~phase?0", LAGS),
    OPCODE("SinOscFB", "freq ~feedback", ZERO | LAGS),
    OPCODE("FSinOsc", "freq phase?0", 0),
    OPCODE("Klang", "scale offset * freq amp phase", UGEN_SUMS),
    OPCODE("Formant", "freq formant bandwidth", ZERO),
    OPCODE("Vibrato", "freq speed depth wait onset speed_spread depth_spread start trig?0", 0),
    OPCODE("Logistic", "chaos freq start", 0),
    OPCODE("Crackle", "chaos", 0),
    OPCODE("Blip", "freq most", AUDIO),
    OPCODE("Saw", "freq", AUDIO),
    OPCODE("Pulse", "freq width", AUDIO | ZERO),
    OPCODE("LFSaw", "freq start?0", 0),
    OPCODE("LFTri", "freq start?0", 0),
    OPCODE("LFPar", "freq start?0", 0),
    OPCODE("LFCub", "freq start?0", 0),
    OPCODE("LFPulse", "freq start width", 0),
    OPCODE("VarSaw", "freq start width", ZERO),
    OPCODE("Impulse", "^freq ~offset?0", 0),
    OPCODE("SyncSaw", "sync freq", ZERO),
    OPCODE("LFGauss", "seconds width shift loop action", UGEN_ENDS),

    /* Filters */
    OPCODE("LPF", "in freq", REST),
    OPCODE("HPF", "in freq", REST),
    OPCODE("RLPF", "in freq rq", REST),
    OPCODE("RHPF", "in freq rq", REST),
    OPCODE("BPF", "in freq rq", REST),
    OPCODE("BRF", "in freq rq", REST),
    OPCODE("MidEQ", "in freq rq db", INPUT | LAGS),
    OPCODE("Ringz", "in freq seconds", REST | LAGS),
    OPCODE("Formlet", "in freq attack decay", ZERO),
    OPCODE("Resonz", "in freq rq", ZERO | LAGS),
    OPCODE("Klank", "in scale offset stretch * freq amp seconds", UGEN_SUMS),
    OPCODE("TwoPole", "in freq radius", INPUT | LAGS),
    OPCODE("TwoZero", "in freq radius", INPUT | LAGS),
    OPCODE("SOS", "in %now %near %far %back %far_back", REST),
    OPCODE("MoogFF", "in freq feedback reset", REST | LAGS),
    SHARED("BLowPass", "Equaliser", "in freq width db=0 kind=0", REST | LAGS),
    SHARED("BHiPass", "Equaliser", "in freq width db=0 kind=1", REST | LAGS),
    SHARED("BAllPass", "Equaliser", "in freq width db=0 kind=2", REST | LAGS),
    SHARED("BBandPass", "Equaliser", "in freq width db=0 kind=3", REST | LAGS),
    SHARED("BBandStop", "Equaliser", "in freq width db=0 kind=4", REST | LAGS),
    SHARED("BPeakEQ", "Equaliser", "in freq width db kind=5", REST | LAGS),
    SHARED("BLowShelf", "Shelf", "in freq width db side=1", REST | LAGS),
    SHARED("BHiShelf", "Shelf", "in freq width db side=-1", REST | LAGS),

    /* Smoothers */
    OPCODE("OnePole", "in ~coef", LAGS),
    OPCODE("OneZero", "in ~coef", LAGS),
    OPCODE("Integrator", "in ~coef", INPUT | LAGS),
    OPCODE("LeakDC", "in ~coef", ZERO),
    OPCODE("FOS", "in ~now ~near ~back", REST),
    OPCODE("Decay", "in seconds", INPUT | LAGS),
    OPCODE("Decay2", "in attack seconds", ZERO | LAGS),
    SHARED("Lag", "Lag", "in seconds stages=1", INPUT | SETTLES),
    SHARED("Lag2", "Lag", "in seconds stages=2", INPUT | SETTLES),
    SHARED("Lag3", "Lag", "in seconds stages=3", INPUT | SETTLES),
    SHARED("LagUD", "LagUD", "in up down stages=1", INPUT | SETTLES),
    SHARED("Lag2UD", "LagUD", "in up down stages=2", INPUT | SETTLES),
    SHARED("Lag3UD", "LagUD", "in up down stages=3", INPUT | SETTLES),
    OPCODE("Ramp", "in seconds", INPUT | SETTLES),
    OPCODE("VarLag", "in seconds start", 0),
    OPCODE("Slew", "in up down", INPUT | SETTLES),
    SHARED("LPZ1", "TwoTaps", "in now=0.5 near=0.5", INPUT | SETTLES),
    SHARED("HPZ1", "TwoTaps", "in now=0.5 near=-0.5", ZERO | SETTLES),
    SHARED("Delay1", "TwoTaps", "in now=0 near=1", INPUT | SETTLES),
    SHARED("LPZ2", "ThreeTaps", "in now=0.25 near=0.5 far=0.25", INPUT | SETTLES),
    SHARED("HPZ2", "ThreeTaps", "in now=0.25 near=-0.5 far=0.25", ZERO | SETTLES),
    SHARED("BPZ2", "ThreeTaps", "in now=0.5 near=0 far=-0.5", ZERO | SETTLES),
    SHARED("BRZ2", "ThreeTaps", "in now=0.5 near=0 far=0.5", INPUT | SETTLES),
    OPCODE("Delay2", "in", ZERO),
    OPCODE("Slope", "in", ZERO | SETTLES),
    OPCODE("Median", "length in", 0),
    SHARED("MouseX", "Pointer", "lo hi warp seconds pointer@mouse_x", 0),
    SHARED("MouseY", "Pointer", "lo hi warp seconds pointer@mouse_y", 0),
    SHARED("MouseButton", "Pointer", "lo hi seconds warp=0 pointer@mouse_button", 0),
    SHARED("KeyState", "Pointer", "key lo hi seconds warp=0 pointer@key", 0),

    /* Envelopes, and the end of a synth */
    OPCODE("Line", "from to seconds action", UGEN_ENDS),
    OPCODE("XLine", "from to seconds action", UGEN_ENDS),
    OPCODE("Linen", "gate attack top release action", ZERO | UGEN_ENDS),
    OPCODE("EnvGen", "gate scale bias stretch action level count release loop",
           UGEN_ENVELOPE | UGEN_ENDS),
    OPCODE("DetectSilence", "in level seconds action", ZERO | UGEN_ENDS),
    SHARED("FreeSelf", "FreeSelf", "trig action=2", INPUT | UGEN_ENDS),
    SHARED("PauseSelf", "FreeSelf", "trig action=1", INPUT | UGEN_ENDS),
    {"FreeSelfWhenDone", UGEN_WHEN_DONE, "$in", "in action=2", UGEN_ACTS},
    {"PauseSelfWhenDone", UGEN_WHEN_DONE, "$in", "in action=1", UGEN_ACTS},
    {"Done", UGEN_FORMULA, "$in_done", "in", ZERO},

    /* Panners */
    OPCODE("Pan2", "in ~pos ~level", UGEN_STEREO | LAGS),
    OPCODE("Balance2", "left right ~pos ~level", UGEN_STEREO | LAGS),
    OPCODE("XFade2", "left right ~pos ~level", LAGS),
    OPCODE("LinPan2", "in ~pos ~level", UGEN_STEREO | LAGS),
    OPCODE("LinXFade2", "left right ~pos", LAGS),
    OPCODE("Rotate2", "x y pos", UGEN_STEREO | LAGS),
    OPCODE("PanAz", "in ~pos level width turn", ZERO | UGEN_PER_OUTPUT | LAGS),

    /* Noise */
    FORMULA("WhiteNoise", "$noise", ""),
    FORMULA("ClipNoise", "2 * ($noise > 0) - 1", ""),
    OPCODE("PinkNoise", "", 0),
    OPCODE("BrownNoise", "", 0),
    OPCODE("GrayNoise", "", 0),
    SHARED("Dust", "Dust", "density lowest=0", 0),
    SHARED("Dust2", "Dust", "density lowest=-1", 0),
    SHARED("LFNoise0", "LFNoise0", "freq clipped=0", 0),
    SHARED("LFClipNoise", "LFNoise0", "freq clipped=1", 0),
    OPCODE("LFNoise1", "freq", 0),
    OPCODE("LFNoise2", "freq", 0),
    SHARED("LFDNoise0", "LFDNoise", "freq kind=0", 0),
    SHARED("LFDNoise1", "LFDNoise", "freq kind=1", 0),
    SHARED("LFDClipNoise", "LFDNoise", "freq kind=2", 0),
    SHARED("LFDNoise3", "LFDNoise", "freq kind=3", 0),
    SHARED("Rand", "Rand", "lo hi kind=0", 0),
    SHARED("IRand", "Rand", "lo hi kind=1", 0),
    SHARED("ExpRand", "Rand", "lo hi kind=2", 0),
    SHARED("TRand", "TRand", "lo hi trig kind=0", 0),
    SHARED("TIRand", "TRand", "lo hi trig kind=1", 0),
    SHARED("TExpRand", "TRand", "lo hi trig kind=2", 0),
    OPCODE("LinRand", "lo hi side", 0),
    OPCODE("NRand", "lo hi count", 0),
    OPCODE("CoinGate", "odds trig", ZERO),

    /* Triggers */
    SHARED("Trig", "Trig", "trig seconds keeps_height=1", 0),
    SHARED("Trig1", "Trig", "trig seconds keeps_height=0", 0),
    OPCODE("TDelay", "trig seconds", ZERO),
    OPCODE("Latch", "in trig", 0),
    OPCODE("Gate", "in trig", 0),
    OPCODE("Schmidt", "in lo hi", 0),
    OPCODE("ToggleFF", "trig", ZERO),
    OPCODE("SetResetFF", "trig reset", 0),
    OPCODE("PulseCount", "trig reset", 0),
    OPCODE("PulseDivider", "trig every start", 0),
    OPCODE("Stepper", "trig reset lo hi stride home", 0),
    OPCODE("Timer", "trig", ZERO),
    OPCODE("ZeroCrossing", "in", ZERO),
    OPCODE("Sweep", "trig speed", ZERO),
    OPCODE("Phasor", "trig pace lo hi home", 0),
    SHARED("Peak", "Extreme", "in trig side=0", 0),
    SHARED("RunningMax", "Extreme", "in trig side=1", 0),
    SHARED("RunningMin", "Extreme", "in trig side=-1", 0),
    OPCODE("LastValue", "in least", INPUT),
    OPCODE("T2A", "trig offset", ZERO),
    OPCODE("T2K", "in", INPUT),

    /* Delays and reverberators */
    SHARED("DelayN", "Delay", "in longest ^seconds order=1", ZERO),
    SHARED("DelayL", "Delay", "in longest ^seconds order=2", ZERO),
    SHARED("DelayC", "Delay", "in longest ^seconds order=4", ZERO),
    SHARED("CombN", "Comb", "in longest ^seconds ^decay order=1 passes_all=0", ZERO),
    SHARED("CombL", "Comb", "in longest ^seconds ^decay order=2 passes_all=0", ZERO),
    SHARED("CombC", "Comb", "in longest ^seconds ^decay order=4 passes_all=0", ZERO),
    SHARED("AllpassN", "Comb", "in longest ^seconds ^decay order=1 passes_all=1", ZERO),
    SHARED("AllpassL", "Comb", "in longest ^seconds ^decay order=2 passes_all=1", ZERO),
    SHARED("AllpassC", "Comb", "in longest ^seconds ^decay order=4 passes_all=1", ZERO),
    OPCODE("Pluck", "in trig longest ^seconds decay ^coef", ZERO),
    OPCODE("PitchShift", "in seconds ratio pitch_spread time_spread", AUDIO | ZERO),
    OPCODE("RunningSum", "in length", ZERO),
    OPCODE("FreeVerb", "in mix room damp", AUDIO),
    OPCODE("FreeVerb2", "left right mix room damp", AUDIO | UGEN_STEREO),
    OPCODE("GVerb", "in metres seconds damping bandwidth spread dry early tail most",
           AUDIO | ZERO | UGEN_STEREO),

    /* Dynamics */
    OPCODE("Amplitude", "in attack release", 0),
    OPCODE("PeakFollower", "in decay", 0),
    OPCODE("Compander", "in control threshold below above attack release", AUDIO | ZERO),
    SHARED("Limiter", "Limiter", "in level seconds raises=0", AUDIO | ZERO),
    SHARED("Normalizer", "Limiter", "in level seconds raises=1", AUDIO | ZERO),
    OPCODE("Pitch", "in guess lowest highest often per_octave votes loud enough thinning clarity?0",
           UGEN_STEREO),

    /* Buffers */
    SPECIAL("LocalBuf", UGEN_LOCAL_BUFFER, "width frames"),
    FORMULA("BufFrames", "$buf_frames", "buf"),
    FORMULA("BufSamples", "$buf_frames * $buf_width", "buf"),
    FORMULA("BufChannels", "$buf_width", "buf"),
    FORMULA("BufSampleRate", "$buf_rate", "buf"),
    FORMULA("BufRateScale", "$buf_rate / s_rate", "buf"),
    FORMULA("BufDur", "$buf_frames / max($buf_rate, 1)", "buf"),
    OPCODE("ClearBuf", "buf", UGEN_SCALAR_ONLY | UGEN_ACTS),
    OPCODE("SetBuf", "buf offset count * value", UGEN_SCALAR_ONLY | UGEN_ACTS),
    OPCODE("PlayBuf", "buf pace trig start loop action?0", ZERO | UGEN_PER_OUTPUT | UGEN_ENDS),
    OPCODE("BufRd", "buf phase loop order", UGEN_PER_OUTPUT | UGEN_ENDS),
    OPCODE("BufWr", "buf phase loop * in", ZERO | UGEN_ACTS | UGEN_ENDS),
    OPCODE("RecordBuf", "buf offset ~level ~old_level run loop trig action * in",
           ZERO | UGEN_ACTS | UGEN_ENDS),
    SHARED("Index", "Index", "buf in edge=0 order=1", 0),
    SHARED("IndexL", "Index", "buf in edge=0 order=2", 0),
    SHARED("WrapIndex", "Index", "buf in edge=1 order=1", 0),
    SHARED("FoldIndex", "Index", "buf in edge=2 order=1", 0),
    OPCODE("DegreeToKey", "buf in octave", 0),
    OPCODE("Osc", "buf freq ~phase", LAGS),
    OPCODE("OscN", "buf freq ~phase", LAGS),
    OPCODE("Shaper", "buf in", 0),
    OPCODE("GrainBuf", "trig seconds buf pace start order pos env most?512",
           AUDIO | ZERO | UGEN_PER_OUTPUT),

    /* Spectra */
    OPCODE("FFT", "buf in hop shape active length?0", SPECTRAL),
    OPCODE("IFFT", "buf shape length?0", AUDIO | ZERO),
    OPCODE("PV_BrickWall", "buf wipe", SPECTRAL),
    OPCODE("PV_RectComb", "buf teeth start width", SPECTRAL),
    SHARED("PV_MagAbove", "PV_Magnitude", "buf level kind=0", SPECTRAL),
    SHARED("PV_MagBelow", "PV_Magnitude", "buf level kind=1", SPECTRAL),
    SHARED("PV_MagClip", "PV_Magnitude", "buf level kind=2", SPECTRAL),

    /* Demand rate */
    STREAM("Dseq", "Dlist", "repeats order=0 by_rounds=1"),
    STREAM("Dser", "Dlist", "repeats order=0 by_rounds=0"),
    STREAM("Drand", "Dlist", "repeats order=1 by_rounds=0"),
    STREAM("Dxrand", "Dlist", "repeats order=2 by_rounds=0"),
    STREAM("Dseries", "Dprogression", "length start stride grows=0"),
    STREAM("Dgeom", "Dprogression", "length start factor grows=1"),
    STREAM("Dwhite", "Dwhite", "length lo hi whole=0"),
    STREAM("Diwhite", "Dwhite", "length lo hi whole=1"),
    STREAM("Dswitch1", "Dswitch", "index to_the_end=0"),
    STREAM("Dswitch", "Dswitch", "index to_the_end=1"),
    STREAM("Ddup", "Ddup", "times in"),
    STREAM("Dstutter", "Ddup", "times in"),
    OPCODE("Demand", "trig reset", ZERO | UGEN_PULLS | UGEN_PER_OUTPUT | UGEN_ENDS),
    OPCODE("Duty", "seconds reset action level", UGEN_PULLS | UGEN_ENDS),
    OPCODE("TDuty", "seconds reset action level gap_first?0", UGEN_PULLS | UGEN_ENDS),

    /* With no effect on the sound of a lone synth */
    SILENT("MaxLocalBufs"),
    SILENT("RandSeed"),
    SILENT("RandID"),
    SILENT("Poll"),
    SILENT("SendTrig"),
    SILENT("SendReply"),
    SILENT("SendPeakRMS"),
    SILENT("ScopeOut"),
    SILENT("ScopeOut2"),
    SILENT("DiskOut"),
};

const Ugen *ugen_at(size_t index)
{
    return index < COUNT_OF(UGENS) ? &UGENS[index] : NULL;
}

const Ugen *ugen_for(const ScgfUnit *unit)
{
    if (ugen_is_operator_class(unit->class_name))
        return ugen_operator(unit);
    for (size_t i = 0; i < COUNT_OF(UGENS); i++)
        if (strcmp(UGENS[i].name, unit->class_name) == 0)
            return &UGENS[i];
    return NULL;
}
