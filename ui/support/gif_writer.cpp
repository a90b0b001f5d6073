#include "support/gif_writer.h"

#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <utility>
#include <vector>

#include "vilab/problem.h"

namespace vilab {
namespace {

constexpr int paletteSize = 256;
/// The palette's last entry lets the frame before show through.
constexpr int unchanged = paletteSize - 1;

int appendBytes(GifFileType* file, const GifByteType* bytes, int count) {
    static_cast<std::string*>(file->UserData)->append(bytes, bytes + count);
    return count;
}

int squaredDistance(QRgb a, QRgb b) {
    const int red = qRed(a) - qRed(b);
    const int green = qGreen(a) - qGreen(b);
    const int blue = qBlue(a) - qBlue(b);
    return red * red + green * green + blue * blue;
}

/// The pixels of a frame that differ from those of the frame before.
struct Change {
    Change(const QImage& frame, const QImage& previous) {
        for (int y = 0; y < frame.height(); ++y) {
            for (int x = 0; x < frame.width(); ++x) {
                if (previous.isNull() || frame.pixel(x, y) != previous.pixel(x, y)) {
                    box |= QRect(x, y, 1, 1);
                    ++counts[frame.pixel(x, y)];
                }
            }
        }
        // A frame cannot be empty.
        box = box.isEmpty() ? QRect(0, 0, 1, 1) : box;
    }

    QRect box;
    std::unordered_map<QRgb, int> counts;
};

/// A plot has a few flat colours, which must be exact, and many blends at their edges. So the commonest colours are
/// taken, leaving out those within a distance of one that is taken, and that distance grows until the rest have room.
std::vector<QRgb> choosePalette(const std::unordered_map<QRgb, int>& counts) {
    constexpr std::size_t alwaysExact = 24;
    std::vector<std::pair<QRgb, int>> byCount(counts.begin(), counts.end());
    std::ranges::sort(byCount, {}, [](const auto& counted) { return std::pair(-counted.second, counted.first); });
    for (int near = 0;; near = 2 * near + 8) {
        std::vector<QRgb> palette;
        for (auto next = byCount.begin(); next != byCount.end() && palette.size() <= unchanged; ++next) {
            if (palette.size() < alwaysExact || std::ranges::none_of(palette, [&](QRgb taken) {
                    return squaredDistance(taken, next->first) <= near;
                })) {
                palette.push_back(next->first);
            }
        }
        if (palette.size() <= unchanged) {
            return palette;
        }
    }
}

}  // namespace

GifWriter::GifWriter(QSize size) : file_(EGifOpen(&bytes_, appendBytes, nullptr)) {
    if (file_ == nullptr) {
        throw InputError("there is not enough memory for a GIF");
    }
    constexpr int bitsPerChannel = 8;
    EGifSetGifVersion(file_, true);
    check(EGifPutScreenDesc(file_, size.width(), size.height(), bitsPerChannel, 0, nullptr));
    // Netscape's extension, whose count of 0 repeats for ever.
    const std::string application = "NETSCAPE2.0";
    const std::array<GifByteType, 3> forEver{1, 0, 0};
    check(EGifPutExtensionLeader(file_, APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(file_, static_cast<int>(application.size()), application.data()));
    check(EGifPutExtensionBlock(file_, forEver.size(), forEver.data()));
    check(EGifPutExtensionTrailer(file_));
}

GifWriter::~GifWriter() {
    if (file_ != nullptr) {
        EGifCloseFile(file_, nullptr);
    }
}

void GifWriter::check(int outcome) const {
    if (outcome == GIF_ERROR) {
        const char* cause = GifErrorString(file_->Error);
        throw InputError(std::string("the GIF could not be made: ") + (cause != nullptr ? cause : "unknown cause"));
    }
}

void GifWriter::add(const QImage& frame, double seconds) {
    const Change change(frame, previous_);
    const std::vector<QRgb> palette = choosePalette(change.counts);
    std::array<GifColorType, paletteSize> colours{};
    std::ranges::transform(palette, colours.begin(), [](QRgb colour) {
        return GifColorType{static_cast<GifByteType>(qRed(colour)), static_cast<GifByteType>(qGreen(colour)),
                            static_cast<GifByteType>(qBlue(colour))};
    });
    std::unordered_map<QRgb, GifPixelType> indexOf;
    for (const auto& counted : change.counts) {
        const auto nearest =
            std::ranges::min_element(palette, {}, [&](QRgb taken) { return squaredDistance(taken, counted.first); });
        indexOf[counted.first] = static_cast<GifPixelType>(nearest - palette.begin());
    }

    // In hundredths of a second. Browsers show a shorter frame for a whole tenth.
    constexpr int shortestDelay = 2;
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, std::max(shortestDelay, qRound(100 * seconds)),
                                       unchanged};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(file_, GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    const ColorMapObject map{paletteSize, GifBitSize(paletteSize), false, colours.data()};
    const QRect& box = change.box;
    check(EGifPutImageDesc(file_, box.x(), box.y(), box.width(), box.height(), false, &map));
    std::vector<GifPixelType> line(box.width());
    for (int y = box.top(); y <= box.bottom(); ++y) {
        for (int x = box.left(); x <= box.right(); ++x) {
            const bool same = !previous_.isNull() && frame.pixel(x, y) == previous_.pixel(x, y);
            line[x - box.left()] = same ? unchanged : indexOf[frame.pixel(x, y)];
        }
        check(EGifPutLine(file_, line.data(), box.width()));
    }
    previous_ = frame;
}

std::string GifWriter::finish() {
    EGifCloseFile(std::exchange(file_, nullptr), nullptr);
    return std::move(bytes_);
}

}  // namespace vilab
