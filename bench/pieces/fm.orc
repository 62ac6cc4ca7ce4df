; fm.saol for Csound.
sr = 48000
ksmps = 64
nchnls = 2
0dbfs = 1
gisine ftgen 1, 0, 2048, 10, 1

instr 1
  ifreq = cpsmidinn(p4)
  kindex expon 4, p3, 0.2
  kenv linseg 0, 0.01, p5, p3 - 0.01, 0
  alow oscili 1, ifreq + oscili:a(ifreq * kindex, ifreq, 1), 1
  ahigh oscili 0.4, ifreq * 2 + oscili:a(ifreq * kindex * 0.3, ifreq * 7, 1), 1
  aout = (alow + ahigh) * kenv
  outs aout * (1 - p6), aout * p6
endin
