/* Stands in for play.c in a build without PortAudio. */
#include "cli/commands.h"
#include "cli/terminal.h"

Status command_play(const Options *options)
{
    (void)options;
    return print_error(
        "this saol was built without PortAudio; 'saol render' writes the sound to a file");
}
