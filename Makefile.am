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
check_LTLIBRARIES =
pkglib_LTLIBRARIES =
EXTRA_PROGRAMS =
EXTRA_DIST = LICENSE debian scripts $(embedded_files) $(benchmarks)
BUILT_SOURCES = $(generated_sources)
CLEANFILES = $(generated_sources) embedded_files.c
TESTS = $(check_PROGRAMS)

warnings = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla

# Every engine must give the same bits, so the compiler may not fuse a multiply and an add.
code_flags = -std=c11 -pthread -fvisibility=hidden -ffp-contract=off -fno-math-errno \
    -fno-trapping-math -ftree-vectorize

AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DMODULE_FOLDER='"$(pkglibdir)"' \
    -DMODULE_SUBFOLDER='"$(pkglibdir:$(exec_prefix)/%=%)"' $(PACKAGE_CFLAGS)
AM_CFLAGS = $(code_flags) $(warnings) $(WERROR)

# Compile each file once: position-independent code serves the static library too.
AM_LIBTOOLFLAGS = --tag=disable-static

# The whole library, as an archive that the command and the tests link with.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = $(core_sources) $(simd_sources)
nodist_libcore_la_SOURCES = embedded_files.c
libcore_la_LIBADD = $(special_objects) $(REQUIRED_LIBS)
libcore_la_DEPENDENCIES = $(special_objects)

# These libraries are never linked. They only give some objects flags of their own.
EXTRA_LTLIBRARIES = libgenerated.la libavx2.la libavx512.la
nodist_libgenerated_la_SOURCES = $(generated_sources)
libgenerated_la_CFLAGS = $(code_flags) -Wall $(WERROR)
libavx2_la_SOURCES = $(simd_sources)
libavx2_la_CFLAGS = $(AM_CFLAGS) -DSIMD_BUILD_AVX2 -mavx2 -mfma -mbmi2
libavx512_la_SOURCES = $(simd_sources)
libavx512_la_CFLAGS = $(AM_CFLAGS) -DSIMD_BUILD_AVX512 -mavx512f -mavx512dq -mavx512vl \
    -mavx512bw -mfma -mbmi2

special_objects = $(libgenerated_la_OBJECTS)
if X86_64
special_objects += $(libavx2_la_OBJECTS) $(libavx512_la_OBJECTS)
endif

$(libcore_la_OBJECTS) $(special_objects): | config.h $(generated_sources)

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
