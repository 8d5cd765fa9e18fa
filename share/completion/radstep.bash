# Bash completion for the radstep programs, which are asked for their own options.

_radstep_presets() {
    local program preset
    program=$(realpath "$(type -P "$1")") || return
    for preset in "${program%/*}"/../share/radstep/opacities/*.conf; do
        [ -e "$preset" ] && basename "$preset" .conf
    done
}

_radstep() {
    # Bash breaks words at '=' and ':', so take them from the line itself.
    local line=${COMP_LINE:0:COMP_POINT} word option before name kind values choices=
    word=${line##*[[:space:]]}
    before=${line%"$word"}
    read -ra before <<<"$before"
    option=${before[-1]}
    if [[ $word == --*=* ]]; then
        option=${word%%=*}
        word=${word#*=}
    fi

    local names=() files=yes
    while read -r name kind values; do
        names+=("--$name")
        [ "$kind" != flag ] || names+=("--no-$name")
        [ "--$name" = "$option" ] || continue
        case $kind in
        choice) choices=$values files= ;;
        pair) choices=$values files='' word=${word##*:} ;;
        number | count | list) files= ;;
        esac
        [ "$name" != opacity ] || choices="continuum $(_radstep_presets "$1")"
        [ "$name" != lines ] || choices=none
    done < <("$1" --list-options 2>/dev/null)

    [[ -z $files || $word != -* ]] || choices=${names[*]}
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    if [[ $files && $word != -* ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
    fi
}

complete -F _radstep mlt-atmos disc-structure rh-run rh-run-mpi dt-audit flux-avg rh-image \
    rh-spectrum rh-opacity rh-plot
