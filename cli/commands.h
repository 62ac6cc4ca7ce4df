/* The subcommands, each in the file of its name. */
#ifndef SAOL_CLI_COMMANDS_H
#define SAOL_CLI_COMMANDS_H

#include "cli/options.h"

Status command_render(const Options *options);
Status command_play(const Options *options);
Status command_check(const Options *options);
Status command_encode(const Options *options);
Status command_decode(const Options *options);
Status command_translate(const Options *options);
Status command_info(const Options *options);

#endif
