/* The Kaiser window, for the window generator and for band-limited interpolation. */
#ifndef SAOL_VM_KAISER_H
#define SAOL_VM_KAISER_H

/* The modified Bessel function I0(x), times exp(-|x|) so that it never overflows. */
double scaled_bessel(double x);

/* I0(beta sqrt(1 - offset^2)) / I0(beta), for offsets from -1 to 1. `scaled_peak` is
 * scaled_bessel(beta). */
double kaiser_window(double offset, double beta, double scaled_peak);

#endif
