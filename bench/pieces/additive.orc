; additive.saol for Csound.
sr = 48000
ksmps = 64
nchnls = 2
0dbfs = 1
gisine ftgen 1, 0, 2048, 10, 1

instr 1
  ifreq = cpsmidinn(p4)
  aenv linseg 0, 0.02, p5, p3 - 0.12, p5 * 0.5, 0.1, 0
  asum = oscili:a(1, ifreq, 1) + oscili:a(0.5, ifreq * 2.01, 1) + oscili:a(0.33, ifreq * 3, 1)
  asum += oscili:a(0.25, ifreq * 4.02, 1) + oscili:a(0.2, ifreq * 5, 1)
  asum += oscili:a(0.16, ifreq * 6.01, 1) + oscili:a(0.14, ifreq * 7, 1)
  asum += oscili:a(0.12, ifreq * 8.03, 1)
  aout = asum * aenv
  outs aout * (1 - p6), aout * p6
endin
