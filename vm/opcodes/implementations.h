/* The core opcodes that are C functions in this folder. Codegen expands the others into
 * instructions, or vm/services.h provides them. */
#ifndef SAOL_VM_OPCODES_IMPLEMENTATIONS_H
#define SAOL_VM_OPCODES_IMPLEMENTATIONS_H

#include "vm/call.h"

/* X(enumerator, name) */
/* clang-format off */
#define IMPLEMENTED_OPCODES(X) \
    X(FTLEN, ftlen) \
    X(FTLOOP, ftloop) \
    X(FTLOOPEND, ftloopend) \
    X(FTSR, ftsr) \
    X(FTBASECPS, ftbasecps) \
    X(FTSETLOOP, ftsetloop) \
    X(FTSETEND, ftsetend) \
    X(FTSETBASE, ftsetbase) \
    X(FTSETSR, ftsetsr) \
    X(TABLEREAD, tableread) \
    X(OSCIL, oscil) \
    X(KOSCIL, koscil) \
    X(LOSCIL, loscil) \
    X(LOSCIL_DRAFT, loscil_draft) \
    X(DOSCIL, doscil) \
    X(KLINE, kline) \
    X(ALINE, aline) \
    X(KEXPON, kexpon) \
    X(AEXPON, aexpon) \
    X(KPHASOR, kphasor) \
    X(APHASOR, aphasor) \
    X(PLUCK, pluck) \
    X(BUZZ, buzz) \
    X(BUZZ_DRAFT, buzz_draft) \
    X(GRAIN, grain) \
    X(FOF, fof) \
    X(ARAND, arand) \
    X(ALINRAND, alinrand) \
    X(AEXPRAND, aexprand) \
    X(AGAUSSRAND, agaussrand) \
    X(KPOISSONRAND, kpoissonrand) \
    X(APOISSONRAND, apoissonrand) \
    X(PORT, port) \
    X(ALLPASS, allpass) \
    X(ALLPASS_DRAFT, allpass_draft) \
    X(COMB, comb) \
    X(FIR, fir) \
    X(FIRT, firt) \
    X(IIR, iir) \
    X(IIRT, iirt) \
    X(FFT, fft) \
    X(IFFT, ifft) \
    X(RMS, rms) \
    X(GAIN, gain) \
    X(BALANCE, balance) \
    X(COMPRESSOR, compressor) \
    X(COMPRESS, compress) \
    X(PCOMPRESS, pcompress) \
    X(DECIMATE, decimate) \
    X(DOWNSAMP, downsamp) \
    X(SBLOCK, sblock) \
    X(UPSAMP, upsamp) \
    X(DELAY, delay) \
    X(FRACDELAY, fracdelay) \
    X(REVERB, reverb) \
    X(CHORUS, chorus) \
    X(FLANGE, flange) \
    X(SPEEDT, speedt) \
    X(SPATIALIZE, spatialize)
/* clang-format on */

#define DECLARE_IMPLEMENTATION(id, name) extern const CoreImplementation core_##name;
IMPLEMENTED_OPCODES(DECLARE_IMPLEMENTATION)
#undef DECLARE_IMPLEMENTATION

#endif
