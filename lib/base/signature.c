#include "base/signature.h"

#include "base/error.h"

#include <string.h>

#define EXPORT "; save its columns as text, CSV or HDF5"
#define NO_TABLE ", not a table; check the file's name"
#define WEB_PAGE "is a web page; download the raw file"
#define MARK(at, bytes) at, bytes, sizeof(bytes) - 1

static const struct {
    size_t at;
    const char *bytes;
    size_t count;
    const char *description;
} kinds[] = {
    {MARK(0, "\x1f\x8b"), "is compressed twice; pipe it through zcat"},
    {MARK(0, "\x1f\x9d"), "is compressed by compress; pipe it through zcat"},
    {MARK(0, "\xfd\x37zXZ"), "is compressed by xz; pipe it through xzcat"},
    {MARK(4, "1AY&SY"), "is compressed by bzip2; pipe it through bzcat"},
    {MARK(0, "\x28\xb5\x2f\xfd"), "is compressed by zstd; pipe it through zstdcat"},
    {MARK(0, "\x04\x22\x4d\x18"), "is compressed by lz4; pipe it through lz4cat"},
    {MARK(0, "PK\x03\x04"),
     "is a zip archive, a workbook or NumPy's npz; unpack it, or save it as CSV"},
    {MARK(0, "7z\xbc\xaf"), "is a 7-Zip archive; unpack it"},
    {MARK(257, "ustar"), "is a tar archive; unpack it"},
    {MARK(0, "\xd0\xcf\x11\xe0"), "is an Excel workbook or its like; save it as CSV"},
    {MARK(0, RS_HDF5_SIGNATURE), "is HDF5, which is read only as a model or a state; give text"},
    {MARK(0, RS_FITS_SIGNATURE), "is FITS, which is read only as a model or a state; give text"},
    {MARK(0, "\x0e\x03\x13\x01"), "is HDF4" EXPORT},
    {MARK(0, "CDF\x01"), "is classic NetCDF" EXPORT},
    {MARK(0, "CDF\x02"), "is classic NetCDF" EXPORT},
    {MARK(0, "CDF\x05"), "is classic NetCDF" EXPORT},
    {MARK(0, "\x93NUMPY"), "is a NumPy array" EXPORT},
    {MARK(0, "\x80\x02"), "is a Python pickle" EXPORT},
    {MARK(0, "\x80\x03"), "is a Python pickle" EXPORT},
    {MARK(0, "\x80\x04\x95"), "is a Python pickle" EXPORT},
    {MARK(0, "\x80\x05\x95"), "is a Python pickle" EXPORT},
    {MARK(0, "SR\0\x04"), "is an IDL save file" EXPORT},
    {MARK(0, "SR\0\x06"), "is an IDL save file" EXPORT},
    {MARK(0, "MATLAB 5.0 MAT"), "is a MATLAB file" EXPORT},
    {MARK(0, "PAR1\x15"), "is a Parquet table" EXPORT},
    {MARK(0, "ARROW1\0"), "is an Arrow or Feather table" EXPORT},
    {MARK(0, "#ASDF "), "is ASDF" EXPORT},
    {MARK(0, "# vtk DataFile"), "is a VTK file" EXPORT},
    {MARK(0, "SQLite format"), "is an SQLite database" EXPORT},
    {MARK(0, "\x89PNG"), "is a PNG image" NO_TABLE},
    {MARK(0, "\xff\xd8\xff"), "is a JPEG image" NO_TABLE},
    {MARK(0, "%PDF-"), "is a PDF document" NO_TABLE},
    {MARK(0, "\177ELF"), "is a program" NO_TABLE},
    {MARK(0, "<?xml"), "is XML; for XDMF give the HDF5 file beside it, and save others as CSV"},
    {MARK(0, "<!DOCTYPE html"), WEB_PAGE},
    {MARK(0, "<!doctype html"), WEB_PAGE},
    {MARK(0, "version https://git-lfs"), "is only a pointer of Git LFS; run git lfs pull"},
};

uint64_t rs_signature_number(const char *bytes, size_t size, bool big_endian)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | (unsigned char)bytes[big_endian ? i : size - 1 - i];
    return number;
}

/* Fortran puts a record's length before and after it. */
static bool starts_with_record(const char *bytes, size_t count, size_t marker, bool big_endian)
{
    if (count < 2 * marker)
        return false;
    const uint64_t length = rs_signature_number(bytes, marker, big_endian);
    return length > 0 && length <= count - 2 * marker &&
           rs_signature_number(bytes + marker + length, marker, big_endian) == length;
}

/* RH's boxes start with their sizes, the levels of hydrogen and the boundaries, as small numbers.
 */
static bool starts_with_counts(const char *bytes, size_t count)
{
    enum { COUNTS = 6, SIZE = 4, LARGEST = 10000 };
    for (size_t i = 0; i < COUNTS; i++)
        if ((i + 1) * SIZE > count || rs_signature_number(bytes + i * SIZE, SIZE, true) > LARGEST)
            return false;
    return rs_signature_number(bytes, SIZE, true) > 0;
}

const char *rs_signature_describe(const char *bytes, size_t count)
{
    for (size_t i = 0; i < RS_LENGTH(kinds); i++)
        if (count >= kinds[i].at + kinds[i].count &&
            memcmp(bytes + kinds[i].at, kinds[i].bytes, kinds[i].count) == 0)
            return kinds[i].description;
    for (int way = 0; way < 4; way++)
        if (starts_with_record(bytes, count, way < 2 ? 4 : 8, way % 2))
            return "is unformatted Fortran output, such as an ADIPLS model; give a text version";
    if (starts_with_counts(bytes, count))
        return "looks like XDR, such as a 2-D or 3-D atmosphere of RH" EXPORT;
    return NULL;
}
