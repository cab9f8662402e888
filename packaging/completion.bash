# Bash completion for dedup-simulate. Installing appends _dedup_simulate_table, whose rows are
# "COMMAND FLAG VALUE", "COMMAND operands USAGE" and, for a flag that takes NAME:KEY=...,
# "FLAG NAME KEYS".

# Offers the names and keys of flag $1 that go on from $2.
_dedup_simulate_offer_part() {
    local word=$2 last=${2##*[,:]} row flag name keys offers=() named='' item items
    local before=${word%"$last"}
    IFS=, read -ra items <<<"$before"
    # shellcheck disable=SC2154
    for row in "${_dedup_simulate_table[@]}"; do
        read -r flag name keys <<<"$row"
        [[ $flag == "$1" && $before != *: ]] && offers+=("$name")
    done
    for item in "${items[@]}"; do
        [[ $item == [[:alpha:]]* && ${item%%:*} != *=* ]] && named=${item%%:*}
    done
    for row in "${_dedup_simulate_table[@]}"; do
        read -r flag name keys <<<"$row"
        [[ $flag == "$1" && $name == "$named" && $before == *"$named":* ]] && offers+=("$keys")
    done
    compopt -o nospace 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -P "$before" -W "${offers[*]}" -- "$last")
}

# Offers what begins with $2 and fits $1, which is a list of choices or the name of a value.
_dedup_simulate_offer() {
    local takes=$1 word=$2 kind
    case $takes in
    *'|'*)
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < \
            <(compgen -P "${word%"${word##*,}"}" -W "${takes//|/ }" -- "${word##*,}")
        return
        ;;
    *CONFIG* | *FILE* | *PATH* | *RESULTS*) kind='file' ;;
    *DIR*) kind=directory ;;
    *) return ;;
    esac
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -A "$kind" -- "$word")
}

# Offers what may stand for the word $2 after the word $1, in the command line of `words`.
_dedup_simulate_offer_word() {
    local previous=$1 word=$2 is_first=$((${#words[@]} == 2))
    local row name flag takes command=run commands=() flags=(--help) operands=
    for row in "${_dedup_simulate_table[@]}"; do
        read -r name flag takes <<<"$row"
        [[ $flag == operands ]] && commands+=("$name")
        [[ $flag == operands && $is_first == 0 && $name == "${words[1]}" ]] && command=$name
    done
    for row in "${_dedup_simulate_table[@]}"; do
        read -r name flag takes <<<"$row"
        if [[ $name != "$command" ]]; then
            continue
        elif [[ $flag == operands ]]; then
            operands=$takes
        elif [[ $flag == "$previous" && ($takes == NAME*KEY* || $flag == -L) ]]; then
            _dedup_simulate_offer_part "$flag" "$word"
            return
        elif [[ $flag == "$previous" && -n $takes ]]; then
            _dedup_simulate_offer "$takes" "$word"
            return
        else
            flags+=("$flag")
        fi
    done
    if [[ $word == -* ]]; then
        ((is_first)) && flags+=(--version)
        mapfile -t COMPREPLY < <(compgen -W "${flags[*]}" -- "$word")
    else
        ((is_first)) && mapfile -t COMPREPLY < <(compgen -W "${commands[*]}" -- "$word")
        _dedup_simulate_offer "$operands" "$word"
    fi
}

# Bash splits a word at each : and =, and replaces only what follows the last. So the pieces are
# joined again, and what Bash keeps is taken off each offer.
_dedup_simulate() {
    local IFS=$' \t\n' words=() rest=${COMP_LINE:0:COMP_POINT} piece kept word i
    COMPREPLY=()
    for ((i = 0; i <= COMP_CWORD; i++)); do
        [[ $i == 0 || $rest == [[:space:]]* ]] && words+=('')
        rest=${rest#"${rest%%[![:space:]]*}"}
        piece=${rest:0:${#COMP_WORDS[i]}}
        rest=${rest:${#piece}}
        kept=${words[-1]}
        words[-1]+=$piece
    done
    word=${words[-1]}
    [[ $piece == [:=]* ]] && kept=$word
    if [[ $word == -*=* ]]; then
        _dedup_simulate_offer_word "${word%%=*}" "${word#*=}"
        kept=${kept#*=}
    else
        _dedup_simulate_offer_word "${words[-2]}" "$word"
    fi
    COMPREPLY=("${COMPREPLY[@]#"${kept//\\/}"}")
    return 0
}

complete -F _dedup_simulate dedup-simulate
