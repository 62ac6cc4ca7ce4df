# Bash completion for saol. It reads commands, options and choices from saol's own help.
_saol() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local saol=${COMP_WORDS[0]} command=${COMP_WORDS[1]} words=
    if ((COMP_CWORD == 1)); then
        words="$("$saol" --help | awk '/^  [a-z]+ +[A-Z]/ { print $1 }') --help --version"
    elif [[ $word == -* ]]; then
        words=$("$saol" "$command" --help 2>/dev/null | awk '/^  --/ { print $1 }')
    elif [[ $previous == --* ]]; then
        words=$("$saol" "$command" --help 2>/dev/null |
            awk -v option="$previous" '$1 == option && $2 ~ /\|/ { gsub(/\|/, " ", $2); print $2 }')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

# With nothing to offer, bash completes file names.
complete -o default -F _saol saol
