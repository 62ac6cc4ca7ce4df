/* The bank's logarithmic units (5.9.4.3). These use nothing but the four operations, because the
 * C library's functions differ in their last bits between machines. All are good to 1e-8. */
#ifndef SAOL_RUNTIME_BANK_UNITS_H
#define SAOL_RUNTIME_BANK_UNITS_H

#define UNITS_PI 3.14159265358979323846

enum { CENTS_PER_SEMITONE = 100, CENTS_PER_OCTAVE = 1200, PERMILLE = 1000 };

/* An envelope spans 96 dB, below which is silence. */
enum { AUDIBLE_CENTIBELS = 960 };

/* Also turns timecents into seconds. */
double ratio_from_cents(double cents);

/* 6900 is 440 Hz. */
double hertz_from_cents(double cents);

double gain_from_attenuation(double centibels);

/* The gain must be above 0. */
double attenuation_from_gain(double gain);

/* sin(pi * x), for x from -0.5 to 0.5. */
double sine_of_half_turns(double x);

static inline double clamped(double value, double lowest, double highest)
{
    if (value > highest)
        return highest;
    return value > lowest ? value : lowest; /* a NaN too */
}

#endif
