/* Plays notes through libsaol, and writes them to standard output as 32-bit floats:
 *
 *     cc embed.c $(pkg-config --cflags --libs saol) -o embed
 *     ./embed | aplay -f FLOAT_LE -r 44100 */
#include <saol.h>
#include <stdio.h>
#include <string.h>

enum { NOTE_FRAMES = 11025, TAIL_NOTES = 4 };

static const char orchestra[] = "global { srate 44100; krate 900; }\n"
                                "instr bell(key) {\n"
                                "    table wave(harm, 1024, 1, 0, 0.3, 0, 0.1);\n"
                                "    output(oscil(wave, cpsmidi(key)) * aexpon(0.3, dur, 0.001));\n"
                                "}\n";

int main(void)
{
    SaolPiece *piece = saol_piece_create();
    if (!piece)
        return 1;
    saol_piece_add_memory(piece, "bell.saol", orchestra, strlen(orchestra), NULL);
    saol_piece_set_option(piece, SAOL_OPTION_ENDLESS, 1);
    SaolPlayer *player = saol_player_create(piece);

    const float tune[] = {69, 73, 76, 81};
    size_t notes = sizeof tune / sizeof *tune;
    for (size_t i = 0; player && i < notes + TAIL_NOTES; i++) {
        float samples[NOTE_FRAMES];
        if (i < notes)
            saol_player_note(player, NULL, "bell", 1, &tune[i], 1);
        fwrite(samples, sizeof *samples, saol_player_render(player, samples, NOTE_FRAMES), stdout);
    }

    SaolDiagnostic problem;
    for (size_t i = 0; saol_piece_diagnostic(piece, i, &problem); i++)
        fprintf(stderr, "line %u: %s\n", problem.line, problem.message);
    int status = saol_piece_error_count(piece) > 0;
    saol_player_destroy(player);
    saol_piece_destroy(piece);
    return status;
}
