AC_PREREQ([2.69])
AC_INIT([saol], [1.0.0])
AC_CONFIG_SRCDIR([support/arena.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
AC_SUBST([ARFLAGS], [cr])
LT_INIT([dlopen])
AM_CONDITIONAL([BUILD_SHARED], [test "$enable_shared" = yes])
AM_CONDITIONAL([BUILD_STATIC], [test "$enable_static" = yes])
AC_CHECK_TOOL([OBJCOPY], [objcopy])
PKG_INSTALLDIR

AC_CHECK_PROGS([FLEX], [flex])
AC_CHECK_PROGS([BISON], [bison])
AS_IF([test -z "$FLEX" || test -z "$BISON"], [AC_MSG_ERROR([flex and bison are required])])

AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([sin], [m])
AC_SUBST([REQUIRED_PACKAGES], ["sndfile samplerate kissfft-float sleef liblz4 libpng"])
PKG_CHECK_MODULES([REQUIRED], [$REQUIRED_PACKAGES])
PKG_CHECK_MODULES([CUNIT], [cunit], [], [AC_MSG_WARN([make check needs CUnit])])
PKG_CHECK_MODULES([JACK], [jack], [AC_CHECK_PROGS([JACKD], [jackd])], [:])
AM_CONDITIONAL([HAVE_JACK], [test -n "$JACKD"])

dnl SAOL_OPTIONAL(PREFIX, option, package, purpose). The command opens these libraries when it
dnl needs them, so only their headers are used here.
AC_DEFUN([SAOL_OPTIONAL], [
  AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [build without $4])], [], [with_$2=check])
  have_$2=no
  AS_IF([test "$with_$2" != no], [PKG_CHECK_MODULES([$1], [$3], [have_$2=yes], [:])])
  AS_IF([test "$with_$2/$have_$2" = yes/no], [AC_MSG_ERROR([$3 was not found])])
  AS_IF([test $have_$2 = yes], [AC_DEFINE([HAVE_$1], [1], [Define for $4.])])
  AM_CONDITIONAL([HAVE_$1], [test $have_$2 = yes])
])
SAOL_OPTIONAL([PORTAUDIO], [portaudio], [portaudio-2.0], [playing on a sound card])
SAOL_OPTIONAL([RTMIDI], [rtmidi], [rtmidi >= 5], [live MIDI input])
AS_IF([test $have_rtmidi = yes], [
  dnl The number in its file's name has always been one more than its major version.
  rtmidi_major=$($PKG_CONFIG --modversion rtmidi | cut -d. -f1)
  AC_DEFINE_UNQUOTED([RTMIDI_LIBRARY], ["librtmidi.so.$((rtmidi_major + 1))"], [RtMidi's file.])
])
SAOL_OPTIONAL([CAIRO], [cairo], [cairo], [plots])

AC_ARG_WITH([llvm], [AS_HELP_STRING([--without-llvm], [build without the native engine])],
  [], [with_llvm=check])
AC_ARG_VAR([LLVM_CONFIG], [the llvm-config to build the native engine with])
have_llvm=no
AS_IF([test "$with_llvm" != no && test "$enable_shared" = yes], [
  AC_PATH_PROGS([LLVM_CONFIG], [llvm-config llvm-config-19 llvm-config-14])
  AS_IF([test -n "$LLVM_CONFIG" && test -f "$($LLVM_CONFIG --includedir)/llvm-c/LLJIT.h"], [
    have_llvm=yes
    AC_SUBST([LLVM_CFLAGS], ["-isystem $($LLVM_CONFIG --includedir)"])
    AC_SUBST([LLVM_LIBS], ["$($LLVM_CONFIG --ldflags --libs | tr '\n' ' ')"])
    AC_DEFINE([HAVE_LLVM], [1], [Define for the native engine.])
  ])
])
AS_IF([test "$with_llvm/$have_llvm" = yes/no], [AC_MSG_ERROR([LLVM was not found])])
AM_CONDITIONAL([HAVE_LLVM], [test $have_llvm = yes])

AM_CONDITIONAL([X86_64], [test "$host_cpu" = x86_64])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

dnl Headers of other libraries are not held to our warnings.
AC_SUBST([PACKAGE_CFLAGS], ["$(echo " $REQUIRED_CFLAGS $PORTAUDIO_CFLAGS $RTMIDI_CFLAGS \
  $CAIRO_CFLAGS $CUNIT_CFLAGS" | sed 's/ -I/ -isystem /g; s/  */ /g')"])

AC_CONFIG_FILES([Makefile saol.pc:api/saol.pc.in])
AC_OUTPUT

AC_MSG_NOTICE([native engine: $have_llvm; sound card: $have_portaudio; \
MIDI input: $have_rtmidi; plots: $have_cairo])
