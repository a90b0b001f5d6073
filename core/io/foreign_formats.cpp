#include "io/foreign_formats.h"

#include <fmt/format.h>

#include <array>

#include "support/text.h"

namespace vilab {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
    /// What its files begin with, and what they have somewhere. Either may be empty.
    std::string_view magic;
    std::string_view marker;
    /// Tells it where the content does not.
    std::string_view ending;
    std::string_view description;
    std::string_view advice;
};

constexpr std::string_view zipMagic = "PK\3\4";
constexpr std::string_view saveSheet = "save the sheet as CSV";
constexpr std::string_view writeFromMatlab =
    "write each matrix as CSV, with writematrix(M, 'M.csv') or Octave's csvwrite";
constexpr std::string_view writeFromPython = "write each array with np.save, or as CSV with np.savetxt or to_csv";
constexpr std::string_view writeFromR = "write each matrix as CSV, with write.csv";
constexpr std::string_view unpackFirst = "unpack it first";

/// The first that matches counts, so containers come after the formats that use them.
constexpr std::array foreignFormats{
    ForeignFormat{zipMagic, "xl/workbook", ".xlsx", "an Excel workbook (.xlsx)", saveSheet},
    ForeignFormat{zipMagic, "opendocument.spreadsheet", ".ods", "an OpenDocument spreadsheet (.ods)", saveSheet},
    ForeignFormat{zipMagic, "Index/Document.iwa", ".numbers", "a Numbers spreadsheet", "export the sheet as CSV"},
    ForeignFormat{zipMagic, "indptr.npy", "", "a sparse matrix of SciPy (.npz)", "write it with scipy.io.mmwrite"},
    ForeignFormat{zipMagic, ".npy", ".npz", "a NumPy archive (.npz)", writeFromPython},
    ForeignFormat{"\xD0\xCF\x11\xE0", "", ".xls", "an Excel workbook (.xls) or another Office file", saveSheet},
    ForeignFormat{"<?xml", "urn:schemas-microsoft-com:office:spreadsheet", "", "an Excel workbook in XML", saveSheet},
    ForeignFormat{"<?xml", "opendocument.spreadsheet", "", "an OpenDocument spreadsheet (.fods)", saveSheet},
    ForeignFormat{"MATLAB ", "MAT-file, ", ".mat", "a MATLAB file (.mat)", writeFromMatlab},
    ForeignFormat{"Octave-1-", "", "", "a binary file of Octave", writeFromMatlab},
    ForeignFormat{"RDX", "\0"sv, ".rdata", "a data file of R", writeFromR},
    ForeignFormat{"X\n\0\0"sv, "", ".rds", "a data file of R", writeFromR},
    ForeignFormat{"RDA", "\0"sv, ".rda", "a data file of R", writeFromR},
    ForeignFormat{"\x89HDF", "", ".h5", "an HDF5 file", writeFromPython},
    ForeignFormat{"PAR1", "\0"sv, ".parquet", "a Parquet file", writeFromPython},
    ForeignFormat{"ARROW1", "\0"sv, ".feather", "an Arrow or Feather file", writeFromPython},
    ForeignFormat{"\x80\x04\x95", "", ".pkl", "a Python pickle", writeFromPython},
    ForeignFormat{"\x80\x05\x95", "", ".pickle", "a Python pickle", writeFromPython},
    ForeignFormat{"\x93NUMPY", "", "", "a NumPy array (.npy)", "name it in a problem file, as in M = \"M.npy\""},
    ForeignFormat{"%PDF-", "", "", "a PDF document", "copy its numbers into a CSV file"},
    ForeignFormat{zipMagic, "", "", "a ZIP archive", unpackFirst},
    ForeignFormat{"\x1F\x8B", "", "", "compressed with gzip", unpackFirst},
    ForeignFormat{"BZh", "1AY&SY", "", "compressed with bzip2", unpackFirst},
    ForeignFormat{"\xFD"
                  "7zXZ",
                  "", "", "compressed with xz", unpackFirst},
    ForeignFormat{"\x28\xB5\x2F\xFD", "", "", "compressed with Zstandard", unpackFirst}};

}  // namespace

void refuseForeignFormat(std::string_view bytes, const std::string& name) {
    // Text has no two zero bytes in a row, unless it is UTF-32, which has a mark.
    constexpr std::size_t bytesLookedAt = 512;
    const bool isBinary =
        bytes.starts_with(zipMagic) ||
        (!bytes.starts_with("\xFF\xFE") && bytes.substr(0, bytesLookedAt).find("\0\0"sv) != std::string_view::npos);
    for (const auto& [magic, marker, ending, description, advice] : foreignFormats) {
        const bool byContent = bytes.starts_with(magic) && bytes.find(marker) != std::string_view::npos;
        if (byContent || (isBinary && !ending.empty() && lowerCase(name).ends_with(ending))) {
            throw InputError(fmt::format("this is {}, which cannot be read here; {}", description, advice), {name});
        }
    }
}

}  // namespace vilab
