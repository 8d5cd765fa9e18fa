# What a batch job needs: outputs that are checked at the start, and a resume that can be trusted.
load helpers

STAR=(mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm --nz 32)
RUN=(rh-run --snapshots run --resume)

@test "an output that cannot be written stops the run before its first step" {
    endless=(timeout 20 rh-run --t-end 1e9 "$REFERENCE/hot-star.txt")
    refuses 1 'make its folder first' "${endless[@]}" -o absent/out.csv
    run -1 bash -c '"$@" >&-' - "${endless[@]}"
    [[ $output == *'stdout: cannot write'* ]]
    need_hdf5
    refuses 2 'HDF5 cannot go to a pipe' "${endless[@]}" --format hdf5
    mkdir out.xmf
    refuses 1 'out.xmf: cannot write' "${endless[@]}" -o out.h5
}

@test "--resume refuses another input, other physics and another grid" {
    "${STAR[@]}" | tee star.txt | "${RUN[@]}" --steps 2 --nu 1e12 >first.txt
    "${STAR[@]}" --teff 70000 >other.txt
    refuses 1 'not from the input other.txt' "${RUN[@]}" --steps 4 --nu 1e12 other.txt
    awk '!/^#/ && ++n == 9 { $3 *= 1.001 } 1' star.txt >edited.txt
    refuses 1 'not from the input stdin' "${RUN[@]}" --steps 4 --nu 1e12 <edited.txt
    refuses 1 'came from nu = 1e.12, not 2e.12' "${RUN[@]}" --steps 4 --nu 2e12 star.txt
    refuses 1 'not from these physics settings' "${RUN[@]}" --steps 4 star.txt
    refuses 1 'came from g = 27000, not 1000' "${RUN[@]}" --steps 4 --logg 3 </dev/null
    refuses 1 'came from nx = 1, not 8' "${RUN[@]}" --steps 4 --nu 1e12 --nx 8 star.txt
    [ "$(find run -type f | wc -l)" -eq 2 ]
}

@test "--resume goes on from the same input, or from none, under the true history" {
    awk '!/^#/ { print $3, $1, $2 }' <("${STAR[@]}") >bare.txt
    own=(--columns 'T,z,rho' --logg 4.43 --opacity 0.34)
    "${RUN[@]}" "${own[@]}" --steps 2 bare.txt >first.txt
    gzip <bare.txt | "${RUN[@]}" "${own[@]}" --steps 4 >second.txt
    "${RUN[@]}" --steps 6 </dev/null >third.txt
    "${RUN[@]}" --steps 6 </dev/null >third.txt
    [ "$(sed -n 's/^# history.*--steps \(.\).*/\1/p' third.txt | xargs)" = '2 4 6' ]
    cmp <(col lnT third.txt) <(rh-run "${own[@]}" --steps 6 bare.txt | col lnT)
}
