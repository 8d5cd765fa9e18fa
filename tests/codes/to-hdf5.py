"""to-hdf5.py FOLDER: turns a run of pencil-run.pl, with layout=collect, into its HDF5 form."""
import os
import sys

import h5py
import numpy

os.chdir(sys.argv[1] + "/data")
with open("dim.dat", encoding="ascii") as sizes:
    mx, my, mz, count = map(int, sizes.readline().split()[:4])
with open("index.pro", encoding="ascii") as index:
    names = [line.strip()[1:].split("=")[0] for line in index][:count]
data = numpy.fromfile("allprocs/var.dat", count=count * mx * my * mz).reshape(count, mz, my, mx)
grid = numpy.fromfile("allprocs/var.dat", offset=data.nbytes + 4, count=mx + my + mz + 4)
time, *axes, spacing = numpy.split(grid, numpy.cumsum([1, mx, my, mz]))
with h5py.File("allprocs/var.h5", "w") as out:
    out["time"] = time[0]
    out["settings/nghost"] = [3]
    for name, values in zip(names, data):
        out["data/" + name] = values
    for name, axis, step in zip("xyz", axes, spacing):
        out["grid/" + name] = axis
        out["grid/d" + name] = step
os.remove("allprocs/var.dat")
os.remove("dim.dat")
