# Bash completion for dedup-simulate. Installing appends _dedup_simulate_table, whose rows are
# "COMMAND FLAG VALUE" and "COMMAND operands USAGE".

# Offers what begins with $2 and fits $1, which is a list of choices or the name of a value.
_dedup_simulate_offer() {
    local takes=$1 word=$2 kind
    case $takes in
    *'|'*)
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < \
            <(compgen -P "${word%"${word##*,}"}" -W "${takes//|/ }" -- "${word##*,}")
        return
        ;;
    *CONFIG* | *FILE* | *RESULTS*) kind='file' ;;
    *DIR*) kind=directory ;;
    *) return ;;
    esac
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -A "$kind" -- "$word")
}

_dedup_simulate() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local row name flag takes command=run commands=() flags=(--help) operands=
    local IFS=$' \t\n'
    COMPREPLY=()
    # Bash splits --flag=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    # shellcheck disable=SC2154
    for row in "${_dedup_simulate_table[@]}"; do
        read -r name flag takes <<<"$row"
        [[ $flag == operands ]] && commands+=("$name")
        [[ $COMP_CWORD -gt 1 && $name == "${COMP_WORDS[1]}" ]] && command=$name
    done
    for row in "${_dedup_simulate_table[@]}"; do
        read -r name flag takes <<<"$row"
        if [[ $name != "$command" ]]; then
            continue
        elif [[ $flag == operands ]]; then
            operands=$takes
        elif [[ $flag == "$previous" && -n $takes ]]; then
            _dedup_simulate_offer "$takes" "$word"
            return 0
        else
            flags+=("$flag")
        fi
    done
    if [[ $word == -* ]]; then
        ((COMP_CWORD == 1)) && flags+=(--version)
        mapfile -t COMPREPLY < <(compgen -W "${flags[*]}" -- "$word")
    else
        ((COMP_CWORD == 1)) && mapfile -t COMPREPLY < <(compgen -W "${commands[*]}" -- "$word")
        _dedup_simulate_offer "$operands" "$word"
    fi
    return 0
}

complete -F _dedup_simulate dedup-simulate

