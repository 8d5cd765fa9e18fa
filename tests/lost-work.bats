# No command destroys work that it was not told to replace.
# shellcheck disable=SC2016,SC2086 # quoted awk and sed; commands are split into words
load helpers

# column T: a small column of gas at that temperature.
column() {
    printf '# g = 0\n# opacity = 1\n# teff = %s\n# z rho T\n' "${1#-}"
    for z in 0 1 2 3 4 5 6 7; do echo "${z}e6 1e-7 $1"; done
    printf '\n\n'
}

tables() { grep -c '^# end' "$1"; }

@test "a failed model of a stream costs only that model, in every format" {
    { column 5000 && column -6000 && column 7000 | sed '6s/1e-7/x/;8s/1e-7/y/' && column 8000; } >in
    for out in out.txt out.csv out.ecsv; do
        run -1 rh-run --steps 1 in -o $out
        [[ $output == *'model 2 (teff = 6000): in:'*'model 3 (teff = 7000): in:'*'2 of 4 models'* ]]
        dt-audit $out >audit
        [ "$(sed -n 's/^# teff = //p' audit | xargs)" = '5000 8000' ]
    done
    run -1 dt-audit --report in -o report
    [ -s report ]
    rh-run --steps 1 in >piped || true
    dt-audit piped >audit
    [ "$(tables audit)" -eq 2 ]
}

@test "when every model fails, an earlier output stays" {
    { column -5000 && column -6000; } >in
    echo earlier >out
    run -1 rh-run --steps 1 in -o out
    [ "$(cat out)" = earlier ]
}

@test "a failed model costs only its own map or table, but spoils a mean" {
    { column 5000 && column -6000 && column 8000; } >in
    for program in rh-image 'rh-image --summary --each' 'flux-avg --each'; do
        run -1 $program in -o out
        [ "$(tables out)" -eq 2 ]
    done
    run -1 flux-avg in -o mean
    [ ! -e mean ]
}

@test "a mistyped operand is refused before any work" {
    column 5000 >in
    refuses 1 'absent: cannot open' rh-run --steps 1 in absent -o out
    [ ! -e out ]
}

@test "an output that is an input, by any name, is refused" {
    column 5000 | tee in.txt >kept
    ln -s in.txt soft.txt
    ln in.txt hard.txt
    for program in flux-avg dt-audit rh-image rh-plot 'rh-run --find-dt' 'rh-run --steps 1 --format pencil'; do
        for name in in.txt ./soft.txt hard.txt; do
            refuses 2 'output would replace in.txt' $program in.txt -o $name
        done
        refuses 2 'would replace the file on stdin' $program -o soft.txt <in.txt
    done
    refuses 2 'series would replace the file on stdin' rh-run --steps 1 --series hard.txt <in.txt
    refuses 2 'series would replace out' rh-run --steps 1 --series ./out -o out in.txt
    run -2 bash -c 'rh-run --steps 1 in.txt >>hard.txt'
    cmp in.txt kept
}

@test "a config file and an opacity file are inputs too" {
    echo 'kappa-es = 1' | tee law.conf >kept
    echo 'mu = 1' >inner.conf
    echo 'include("inner.conf")' >outer.conf
    column 5000 | sed 's/opacity = 1/opacity = law.conf/' >in
    refuses 2 'would replace inner.conf' dt-audit -c outer.conf in -o inner.conf
    run ! mlt-atmos --teff 30000 --logg 4 --opacity law.conf -o law.conf
    [[ $output == *'would replace law.conf'* ]]
    refuses 1 'output would replace law.conf' rh-run --steps 1 in -o law.conf
    refuses 1 'series would replace law.conf' rh-run --steps 1 in --series law.conf
    cmp law.conf kept
}

@test "a state is carried on in place, unless that would lose a model" {
    column 5000 >state
    rh-run --steps 2 state -o state
    rh-run --steps 2 state -o state
    [ "$(key step state)" = 4 ]
    { column 5000 && column -6000; } | tee both >kept
    run -1 rh-run --steps 1 both -o both
    cmp both kept
}

@test "the series of a run that is carried on goes on, as that of one run" {
    column 5000 >start
    for scheme in centred conservative; do
        rm -rf s whole later
        run=(rh-run --scheme "$scheme" --dt 0.01)
        "${run[@]}" --steps 9 --series whole start -o out
        "${run[@]}" --steps 3 --series s start -o state
        "${run[@]}" --steps 3 --series s state -o state
        "${run[@]}" --steps 3 --series s --snapshots later state -o state
        [ "$(col step s | xargs)" = '0 1 2 3 4 5 6 7 8 9' ]
        cmp <(col time s) <(col time whole)
        [ "$(tables s)" -eq 1 ]
        rh-plot --script s >/dev/null
    done
}

@test "the series of a sweep that is carried on keeps every table" {
    { column 5000 && column 6000; } | rh-run --steps 2 --series s -o out
    rh-run --steps 2 --series s out -o out
    [ "$(col step s | xargs)" = '0 1 2 0 1 2 2 3 4 2 3 4' ]
}

@test "another run's series is set aside, unless it is to be overwritten" {
    column 5000 | rh-run --steps 3 --series s -o out
    cp s first
    column 6000 | rh-run --steps 2 --series s -o out 2>said
    grep 'kept as s.~1~' said
    cmp first s.~1~
    [ "$(col step s | xargs)" = '0 1 2' ]
    column 7000 | rh-run --steps 1 --series s --overwrite -o out
    [ ! -e s.~2~ ]
}

@test "--resume refuses a mistyped folder, and another run's series" {
    column 5000 >in
    rh-run --steps 3 --snapshots run --series s in -o out
    rh-run --steps 9 --series other in -o out
    cat s other >kept
    refuses 1 'rnu has no snapshot' rh-run --steps 6 --snapshots rnu --resume --series s in
    [ ! -e rnu ]
    refuses 1 'series of another run' rh-run --steps 6 --snapshots run --resume --series other in
    cat s other | cmp - kept
}

@test "--resume keeps what a later run added to the series" {
    column 5000 >in
    rh-run --steps 3 --snapshots run --series s in -o out
    rh-run --steps 3 --series s out -o out
    refuses 1 'series of another run' rh-run --steps 4 --snapshots run --resume --series s in
    [ "$(col step s | tail -n 1)" = 6 ]
}

@test "--resume starts again a run that was killed before its first snapshot" {
    column 5000 >in
    run=(rh-run --steps 3 --snapshots run --resume --series s in -o out)
    "${run[@]}"
    mv s whole
    sed '/^1 /,$d' whole >s
    rm run/*
    "${run[@]}"
    cmp s whole
}

@test "an edited opacity file stops a resume, and is named when a run is carried on" {
    echo 'kappa-es = 1' >law.conf
    column 5000 >in
    run=(rh-run --opacity law.conf --snapshots run --resume in)
    "${run[@]}" --steps 2 -o out
    [ "$(key opacity-sum out)" = "crc32:$(gzip <law.conf | tail -c 8 | od -An -N4 -tx4 | xargs)" ]
    rh-run --steps 1 out 2>said >/dev/null
    run ! grep changed said
    echo 'kappa-es = 2' >law.conf
    refuses 1 'opacity law.conf has changed' "${run[@]}" --steps 4
    rh-run --steps 1 out 2>said >later
    grep 'warning: the opacity law.conf has changed' said
    rh-run --steps 1 later 2>said >/dev/null
    run ! grep changed said
    rh-run --steps 1 --opacity 2 out >constant
    run ! grep opacity-sum constant
}

@test "absurd counts of steps and snapshots are refused at once" {
    column 5000 >in
    for run in '--steps 100000000000' '--t-end 1 --dt 1e-300' '--t-end 1e30' '--crossings 1e20'; do
        refuses 2 'the limit is 1e.10' timeout 20 rh-run $run in
    done
    for end in '--t-end 1' '--crossings 1' '--steps 1000000'; do
        run -2 timeout 20 rh-run $end --snapshots run --snapshot-every 1e-12 in
        [[ $output == *'snapshots, and the limit is 100000'* ]]
        [ ! -e run ]
    done
}

@test "HDF5 and its XDMF are whole or absent, and spare an unrelated file" {
    need_hdf5
    column 5000 >in
    echo mine >q.xmf
    rh-run --steps 1 in -o q.h5 2>said
    flux-avg in -o q.h5
    grep 'q.xmf is another file' said
    [ "$(cat q.xmf)" = mine ]
    rh-run --steps 1 in -o state.hdf5
    grep -q state.h5: state.xmf
    dt-audit --summary in -o state.h5
    [ ! -e state.xmf ]
    refuses 1 'several models' rh-run --steps 1 -o two.h5 < <(cat in in)
    run -1 flux-avg --each in in -o two.h5
    [ -z "$(find . -name '*two*')" ]
    run=(rh-run --steps 2 --snapshots run --snapshot-format hdf5 --resume in -o out)
    "${run[@]}"
    mv run/step-0000000002.xmf kept
    "${run[@]}"
    cmp run/step-0000000002.xmf kept
}

@test "a folder of snapshots stands for them" {
    column 5000 | rh-run --steps 2 --snapshots run -o out
    for program in flux-avg rh-image 'dt-audit --summary'; do
        cmp <($program run | grep -v history) <($program run/* | grep -v history)
    done
    refuses 2 'would replace run/step' flux-avg run -o run/step-0000000002.txt
}

@test "an empty cell is named, in the first row as in any other" {
    for s in '\t' ',' ';'; do
        for row in 2 3; do
            printf 'z rho T note\n1 3e-7 7000 deep\n2 2e-7 6000 mid\n3 1e-7 5000 top\n' |
                sed "${row}s/[67]000//; s/ /$s/g" >in
            refuses 1 "in:$row: T is empty" dt-audit in
            refuses 1 "in:$row: T is empty" dt-audit --columns z,rho,T,- in
        done
    done
}

@test "a remark with numbers in it does not hide the tabs" {
    printf 'z\trho\tT\tnote\n1\t2e-7\t6000\t45 C, 97 m, 51 s\n2\t1e-7\t5000\ttop\n3\t1e-7\t5000\t\n4\t1e-7\t5000\t\n' >in
    flux-avg --opacity 1 in >out
    close "$(col T out | sed -n 1p)" 6000 1e-12
}

@test "a quoted cell may hold line breaks, and a stray quote takes no row" {
    printf 'z,rho,"T\r\n[K]",note\r\n1,3e-7,7000,"a\r\n\r\n""b"",\n4,5"\r\n2,2e-7,6000,"\n3,1e-7,5000,"\n4,1e-7,4000,x\n' >in
    rh-run --scheme centred --steps 0 --opacity 1 --g 0 <(cat in && echo 5,1e-7,3000,y) >out
    [ "$(rows '{ printf "%.0f ", v("T") }' out)" = '7000 6000 5000 4000 3000 ' ]
    refuses 1 'stdin:10: T is empty' dt-audit < <(cat in && echo 5,1e-7,,y)
}

@test "a title reaches SVG as it was typed" {
    command -v gnuplot || skip 'no gnuplot'
    need_python xml
    title='a]]> &#x41; &amp; <b> x_1'
    column 5000 | rh-plot --title "$title" -o plot.svg
    "$PYTHON" -c 'import sys, xml.etree.ElementTree as x
sys.exit(sys.argv[1] not in x.parse("plot.svg").getroot().itertext())' "$title"
}

@test "an option with no effect is refused, but not in a config file" {
    column 5000 >in
    while read -r option command; do
        refuses 2 "--$option has no effect" $command in
    done <<-END
		series-every rh-run --steps 1 --series-every 2
		seed rh-run --steps 1 --seed 2
		snapshot-format rh-run --steps 1 --snapshot-format hdf5
		tolerance rh-run --steps 1 --radiation explicit --tolerance 0.1
		t-end rh-run --find-dt --t-end 1
		spectrum flux-avg --spectrum grey
		sponge flux-avg --sponge 1km
		unit-length flux-avg --unit-length 1Mm
		cos rh-image --integrate --cos 0.5
		mark-dt rh-plot --script --mark-dt 1
		colour-range rh-plot --script --colour-range 1:2
		frame-rate rh-plot --script --frame-rate 5
	END
    printf 'seed = 2\nsponge = 1km\nframe-rate = 5\n' >all.conf
    rh-run -c all.conf --steps 1 in | flux-avg -c all.conf | rh-plot -c all.conf --script >/dev/null
}

@test "flux-avg solves the transfer again for another opacity" {
    column 5000 | rh-run --steps 0 >state
    flux-avg --opacity 3 state >means
    close "$(col tau means | sed -n 1p)" "3 * $(col tau state | sed -n 1p)" 0.2
}
