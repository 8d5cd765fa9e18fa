# Running: reproducibility, the series, snapshots, resuming and failure.
load helpers
load solver

STAR=$REFERENCE/hot-star.txt
DISC=$REFERENCE/cold-disc.txt

@test "any number of threads gives the same bits" {
    small_disc >box.txt
    rh-run --nx 44 --nz 100 --noise 1km/s --steps 0 "$STAR" >sheet.txt
    for case in "box.txt --radiation explicit --rays 22 --shear 1.5 --sponge 1Mm" "box.txt --radiation implicit" \
        "sheet.txt --radiation explicit" "sheet.txt"; do
        for threads in 1 2 3; do
            # shellcheck disable=SC2086
            rh-run $case --steps 4 --threads $threads --series s$threads.txt >$threads.txt
            same $threads.txt 1.txt
            same s$threads.txt s1.txt
        done
    done
}

@test "so it does on a grid large enough for threads to take over each other's work" {
    for path in explicit implicit; do
        for threads in 1 3; do
            rh-run --nx 67 --ny 40 --nz 37 --noise 1km/s --radiation $path --steps 2 --threads $threads \
                --series s$threads.txt "$REFERENCE/bench-disc.txt" >$threads.txt
        done
        same 3.txt 1.txt
        same s3.txt s1.txt
    done
}

@test "one run and two through a pipe give the same bits" {
    small_disc >box.txt
    rh-run --steps 0 --opacity-boost 3 --boost-tau 2 --ray-bc S+F:hold "$STAR" >boosted.txt 2>/dev/null
    rh-run --steps 0 --opacity column --opacity-boost 2 --bc a2 boosted.txt >fixed.txt
    for case in "box.txt --radiation explicit --shear 1.5 --t-floor 15000" "box.txt --radiation implicit" \
        "boosted.txt --radiation explicit" "boosted.txt --radiation auto" "fixed.txt --radiation auto"; do
        read -r file _ path physics <<<"$case"
        # shellcheck disable=SC2086
        rh-run "$file" --radiation "$path" $physics --steps 23 >one.txt
        # shellcheck disable=SC2086
        rh-run "$file" --radiation "$path" $physics --steps 9 | rh-run --radiation "$path" --steps 14 >two.txt
        cmp <(grep -v '^# history' one.txt | sort) <(grep -v '^# history' two.txt | sort)
    done
    rh-run --dt 1ms --t-end 0.1 "$STAR" >one.txt
    rh-run --dt 1ms --t-end 0.03 "$STAR" | rh-run --dt 1ms --t-end 0.1 >two.txt
    same one.txt two.txt
}

@test "every instruction set gives the same result, to round-off" {
    for isa in base avx2; do
        RADSTEP_ISA=$isa small_disc --rays 22 --dt 0.01 >$isa.txt
    done
    small_disc --rays 22 --dt 0.01 >widest.txt
    for name in T uz F_rad; do
        holds "$(gap $name base.txt widest.txt) < 1e-11 && $(gap $name avx2.txt widest.txt) < 1e-11"
    done
}

@test "the table has its columns, and tau, p and the clock are right" {
    rh-run --t-end 0.5 "$STAR" >out.txt
    [ "$(head -n 1 out.txt)" = "# z rho T p kappa tau ux uy uz s Q_rad F_rad nu_shock lnrho lnT" ]
    [ "$(key time out.txt)" = 0.5 ]
    close "$(first p out.txt)" "$(first rho out.txt) * $(first T out.txt) * 8.314462618e7 / 0.5" 1e-12
    # In hydrostatic balance, tau is kappa times the column's weight over the effective gravity.
    close "$(first tau out.txt)" "0.34 * ($(first p out.txt) - $(last p out.txt)) / 12697" 1e-3
    refuses 1 'already at t = 500 ms' rh-run --t-end 0.1 out.txt
}

@test "the series has a row for each step, with the limit and the totals" {
    rh-run --radiation explicit --steps 10 --series s.txt "$STAR" >out.txt
    [ "$(col step s.txt | tr '\n' ' ')" = "0 1 2 3 4 5 6 7 8 9 10 " ]
    [[ $(key limit-codes s.txt) == *"$(last limit s.txt) thin-cooling"* ]]
    close "$(last time s.txt)" "$(rows 'v("step") > 0 { t += v("dt") } END { printf "%.15g", t }' s.txt)" 1e-12
    close "$(last luminosity s.txt)" 1.27e15 1e-3
    close "$(last mass s.txt)" "$(first tau out.txt) / 0.34" 1e-4
    close "$(last T_max s.txt)" "$(most T out.txt)" 1e-14
    rh-run --steps 10 --series s.txt --series-every 4 "$DISC" >out.txt
    [ "$(col step s.txt | tr '\n' ' ')" = "0 4 8 10 " ]
}

@test "each model of a stream is run in turn" {
    mlt-atmos --teff 40000,50000 --g 1e5 --z-min -3Mm --z-max 3Mm --nz 64 |
        rh-run --steps 2 --series s.txt >out.txt
    [ "$(key teff out.txt | tr '\n' ' ')" = "40000 50000 " ]
    [ "$(grep -c '^# end' s.txt)" = 2 ]
}

LONG=(--nx 32 --nz 96 --noise 1km/s --t-end 1500 --snapshot-every 100 --threads 1 --sponge 0.2Mm "$DISC")

# Starts the long run in the background, and waits until it has written a few snapshots.
start_run() {
    rh-run "${LONG[@]}" --snapshots run --series s.txt "$@" >out.txt 2>err.txt &
    PID=$!
    until [ "$(find run -name 'step-*' 2>/dev/null | wc -l)" -ge "$SEEN" ] || ! kill -0 $PID; do :; done
}

@test "after kill -9 and a signal, --resume reaches the same bits" {
    rh-run "${LONG[@]}" --snapshots whole --series whole.txt >expected.txt
    [ "$(for f in whole/*; do key time "$f"; done | tr '\n' ' ')" = "$(seq -s ' ' 0 100 1500) " ]
    SEEN=2 start_run
    kill -KILL $PID || true # on a busy machine it may have ended
    wait $PID || true
    for file in run/*; do [ "$(tail -n 1 "$file")" = "# end" ]; done
    SEEN=$(($(find run -name 'step-*' | wc -l) + 1)) start_run --resume
    kill -TERM $PID || true
    wait $PID || grep 'stopped by a signal.*--resume' err.txt
    rh-run "${LONG[@]}" --snapshots run --series s.txt --resume >out.txt
    same out.txt expected.txt
    same s.txt whole.txt
    for file in whole/*; do same "$file" "run/${file#whole/}"; done
    [ -z "$(find run -name '.*')" ]
}

@test "a signal writes a last snapshot and no result" {
    SEEN=1 start_run --t-end 1e9 --snapshot-every 1e8
    kill -TERM $PID
    status=0
    wait $PID || status=$?
    [ $status = 1 ]
    [ ! -s out.txt ]
    newest=$(find run -name 'step-*' | sort | tail -n 1)
    grep -F "$newest" err.txt
    [ "$(key step "$newest")" = "$(last step s.txt)" ]
}

@test "--steps holds across a resume, and a resume with no snapshot starts the run" {
    rh-run --steps 30 --snapshots run --snapshot-every 10 --resume "$DISC" >expected.txt
    find run -name 'step-*' | sort | tail -n 2 | xargs rm
    rh-run --steps 30 --snapshots run --snapshot-every 10 --resume </dev/null >out.txt
    same out.txt expected.txt
}

@test "an earlier run's files are not overwritten unasked" {
    rh-run --steps 5 --snapshots a/b --series s.txt "$DISC" >out.txt
    cp s.txt kept.txt
    refuses 1 "earlier run's snapshots.*--resume" rh-run --steps 2 --snapshots a/b --series s.txt "$DISC"
    refuses 1 "earlier run's series" rh-run --steps 2 --snapshots other --series s.txt "$DISC"
    cmp s.txt kept.txt
    touch a/b/notes.txt
    echo "z rho T" >bad.txt
    refuses 1 bad.txt rh-run --steps 2 --snapshots a/b --overwrite bad.txt
    [ -e a/b/step-0000000005.txt ]
    rh-run --steps 2 --snapshots a/b --series s.txt --overwrite "$DISC" >out.txt
    [ "$(echo a/b/*)" = "a/b/notes.txt a/b/step-0000000000.txt a/b/step-0000000002.txt" ]
}

@test "a run that blows up says when, where and why, and leaves its last good state" {
    refuses 1 'blew up at t = .* near z = .*times the limit.*thin cooling.*last-good-1.txt' \
        rh-run --dt 6ms --t-end 60 -o result.txt --series s.txt "$STAR"
    [ ! -e result.txt ]
    [ "$(tail -n 1 s.txt)" != "# end" ]
    holds "$(gap T last-good-1.txt "$STAR") < 0.01"
    rh-run --t-end 60 last-good-1.txt >out.txt
    refuses 1 'blew up.*sound.*last-good-2.txt' rh-run --dt 100 --steps 100 --noise 1e4 "$DISC"
}

@test "a 10% sine recovers from steps just under the paper's 4.33, and runs away above" {
    column 128 6.283e7 "scheme=centred bc=p opacity=10 mu=0.5" 1e-9 "1e6 * (1 + 0.1 * sin(k * z))" >in.txt
    step() { awk "BEGIN { print $1 * 2.5 * 8.314462618e7 / 0.5 / (16 * 5.670374419e-5 * 1e19) }"; }
    rh-run --dt "$(step 4.15)" --steps 300 in.txt >out.txt
    close "$(most T out.txt)" "$(first T out.txt)" 1e-3
    refuses 1 'blew up' rh-run --dt "$(step 4.6)" --steps 300 in.txt
}

@test "wrong usage and impossible runs get one line" {
    refuses 2 'no end; give --t-end' rh-run "$STAR"
    refuses 2 'needs a folder' rh-run --steps 1 --resume "$STAR"
    cp "$STAR" in.txt
    refuses 2 'series would replace in.txt' rh-run --steps 1 --series ./in.txt in.txt
    refuses 2 'series would replace s.txt' rh-run --steps 1 --series s.txt -o s.txt in.txt
    refuses 2 'stdout is for the state' rh-run --steps 1 --series - in.txt
    refuses 2 'need rotation' rh-run --steps 1 --shear 1.5 "$STAR"
    refuses 2 'one end only' rh-run --steps 1 --bc p:s "$STAR"
    refuses 1 'memory' rh-run --steps 1 --nx 20000 --ny 20000 "$STAR"
    refuses 1 'No space left' rh-run --steps 1 -o /dev/full "$STAR"
    refuses 1 'No space left' rh-run --steps 1 --series /dev/full "$STAR"
    refuses 1 'cannot make this folder' rh-run --steps 1 --snapshots /dev/null/run "$STAR"
    column 8 1 "opacity=1" 1 1e90 >hot.txt
    refuses 1 '.' rh-run --steps 1 hot.txt
}
