# One make for the whole tree. Each folder's module.am adds its files to these lists:
#
#   core_sources       the library's .c and .h files
#   simd_sources       .c files compiled once for each instruction set
#   generated_sources  the .c and .h files that flex and bison make from a .l or .y beside them
#   embedded_files     text built into the library, and read through support/embedded.h
#   check_PROGRAMS     test programs
#   benchmarks         executables that `make bench` runs

core_sources =
simd_sources =
generated_sources =
embedded_files =
benchmarks =
bin_PROGRAMS =
check_PROGRAMS =
check_LIBRARIES =
pkglib_LTLIBRARIES =
EXTRA_PROGRAMS =
EXTRA_DIST = LICENSE debian scripts $(embedded_files) $(benchmarks)
BUILT_SOURCES = $(generated_sources)
CLEANFILES = $(generated_sources) embedded_files.c
TESTS = $(check_PROGRAMS)

warnings = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla

# Every engine must give the same bits, so the compiler may not fuse a multiply and an add.
code_flags = -std=c11 -pthread -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno \
    -fno-trapping-math -ftree-vectorize

AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DMODULE_FOLDER='"$(pkglibdir)"' \
    -DMODULE_SUBFOLDER='"$(pkglibdir:$(exec_prefix)/%=%)"' $(PACKAGE_CFLAGS)
AM_CFLAGS = $(code_flags) $(warnings) $(WERROR)

# The whole library, as an archive that libsaol, the command and the tests are linked from. Its
# code is position-independent, and libtool, which would double the time, has no part in it.
noinst_LIBRARIES = libcore.a
libcore_a_SOURCES = $(core_sources) $(simd_sources)
nodist_libcore_a_SOURCES = embedded_files.c
libcore_a_LIBADD = $(special_objects)

# These libraries are never made. They only give some objects flags of their own.
EXTRA_LIBRARIES = libgenerated.a libavx2.a libavx512.a
nodist_libgenerated_a_SOURCES = $(generated_sources)
libgenerated_a_CFLAGS = $(code_flags) -Wall $(WERROR)
libavx2_a_SOURCES = $(simd_sources)
libavx2_a_CFLAGS = $(AM_CFLAGS) -DSIMD_BUILD_AVX2 -mavx2 -mfma -mbmi2
libavx512_a_SOURCES = $(simd_sources)
libavx512_a_CFLAGS = $(AM_CFLAGS) -DSIMD_BUILD_AVX512 -mavx512f -mavx512dq -mavx512vl \
    -mavx512bw -mfma -mbmi2

special_objects = $(libgenerated_a_OBJECTS)
if X86_64
special_objects += $(libavx2_a_OBJECTS) $(libavx512_a_OBJECTS)
endif
libcore_a_DEPENDENCIES = $(special_objects)

$(libcore_a_OBJECTS) $(special_objects): | config.h $(generated_sources)

%.c %.h: %.y
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(BISON) -Wall -Werror -d -o $*.c $<

%.c %.h: %.l
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(FLEX) --header-file=$*.h -o $*.c $<

# Make's own rules for lex and yacc would be chosen first.
%.c: %.y
%.c: %.l

embedded_files.c: $(embedded_files) scripts/embed Makefile
	$(AM_V_GEN)(cd $(srcdir) && scripts/embed $(embedded_files)) >$@.new && mv $@.new $@

# Builds what can be built without compiling, and prints the flags for scripts/lint.
lint-flags: $(generated_sources)
	@echo -I$(abs_top_builddir) $(DEFS) $(AM_CPPFLAGS) $(LLVM_CFLAGS) -std=c11

.PHONY: lint-flags

include support/module.am
include lexer/module.am
include parser/module.am
include sema/module.am
include codegen/module.am
include vm/module.am
include vm/engines/module.am
include vm/stencil/module.am
include vm/native/module.am
include vm/opcodes/module.am
include vm/generators/module.am
include runtime/module.am
include runtime/bank/module.am
include formats/bitstream/module.am
include formats/mp4/module.am
include formats/midi/module.am
include formats/soundfont/module.am
include formats/sound/module.am
include formats/translation/module.am
include formats/jagex/module.am
include formats/sfg/module.am
include formats/scgf/module.am
include formats/picotron/module.am
include api/module.am
include cli/module.am
include bench/module.am
include docs/module.am
include editors/module.am
include examples/module.am
include tests/module.am
include tests/support/module.am
include tests/front/module.am
include tests/bitstream/module.am
include tests/engines/module.am
include tests/stencil/module.am
include tests/opcodes/module.am
include tests/language/module.am
include tests/runtime/module.am
include tests/midi/module.am
include tests/bank/module.am
include tests/translation/module.am
include tests/jagex/module.am
include tests/sfg/module.am
include tests/scgf/module.am
include tests/picotron/module.am
include tests/api/module.am
include tests/cli/module.am
