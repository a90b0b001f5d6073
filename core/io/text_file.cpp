#include "io/text_file.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <bit>
#include <optional>

#include "io/foreign_formats.h"
#include "support/text.h"

namespace vilab {
namespace {

std::optional<std::string> convertToUtf8(std::string bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string text(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    text.resize(text.size() - room);
    return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// The length of the well-formed UTF-8 character that `bytes` begins with, or 0.
std::size_t characterLength(std::string_view bytes) {
    const auto byte = [&](std::size_t i) { return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0; };
    const auto length = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes.front())));
    for (std::size_t i = 1; i < length; ++i) {
        if ((byte(i) & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length == 0 ? 1 : (byte(0) >= 0xC2 && byte(0) <= 0xF4 ? length : 0);
}

/// Windows-1252, unless most of what lies beyond ASCII is UTF-8, as when a line was added with another editor. Then
/// only the stray bytes are.
std::optional<std::string> decodeLegacy(std::string bytes, const std::string& name, Warnings& warnings) {
    constexpr std::size_t mostStrays = 10'000;
    std::vector<std::size_t> strays;
    std::size_t wide = 0;
    for (std::size_t at = 0; at < bytes.size() && strays.size() <= mostStrays;) {
        const std::size_t length = characterLength(std::string_view(bytes).substr(at));
        strays.insert(strays.end(), length == 0 ? 1 : 0, at);
        wide += length > 1 ? 1 : 0;
        at += std::max<std::size_t>(length, 1);
    }
    if (strays.empty() || strays.size() > std::min(wide, mostStrays)) {
        warnings.push_back(name + " is not UTF-8, and was read as Windows-1252.");
        return convertToUtf8(std::move(bytes), "WINDOWS-1252");
    }
    warnings.push_back(fmt::format("{} is UTF-8 but for {}, from line {} on, read as Windows-1252.", name,
                                   counted(std::ssize(strays), "byte"),
                                   placeAfter({name, 1, 1}, std::string_view(bytes).substr(0, strays.front())).line));
    std::string text;
    std::size_t copied = 0;
    for (const std::size_t at : strays) {
        text += bytes.substr(copied, at - copied) + convertToUtf8({bytes[at]}, "WINDOWS-1252").value_or("\uFFFD");
        copied = at + 1;
    }
    return convertToUtf8(text + bytes.substr(copied), "UTF-8");
}

/// By the byte-order mark or, without one, by the zero bytes that ASCII has in UTF-16.
const char* wideEncoding(std::string_view bytes) {
    if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) {
        return "UTF-32LE";
    }
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == 0 && bytes[1] != 0)) {
        return "UTF-16BE";
    }
    return nullptr;
}

}  // namespace

std::string decodeText(std::string bytes, const std::string& name, Warnings& warnings) {
    const auto isAscii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
    std::optional<std::string> text;
    if (const char* wide = wideEncoding(bytes)) {
        text = convertToUtf8(std::move(bytes), wide);
    } else if (std::ranges::all_of(bytes, isAscii) || convertToUtf8(bytes, "UTF-8")) {
        text = std::move(bytes);
    } else {
        text = decodeLegacy(std::move(bytes), name, warnings);
    }
    if (!text || text->find('\0') != std::string::npos) {
        throw InputError("this is not a text file in UTF-8, UTF-16 or Windows-1252", {name});
    }
    constexpr std::string_view byteOrderMark = "\uFEFF";
    while (text->starts_with(byteOrderMark)) {
        text->erase(0, byteOrderMark.size());
    }
    // Old Windows tools end a file with Ctrl-Z.
    if (text->ends_with('\x1A')) {
        text->pop_back();
    }
    return replaceAll(replaceAll(std::move(*text), "\r\n", "\n"), "\r", "\n");
}

std::string readTextFile(const std::filesystem::path& path, std::size_t limit, Warnings& warnings) {
    std::string bytes = readFileBytes(path, limit);
    refuseForeignFormat(bytes, path);
    return decodeText(std::move(bytes), path.string(), warnings);
}

std::size_t offsetOf(std::string_view text, int line, int column) {
    std::size_t offset = 0;
    for (; line > 1 && offset < text.size(); --line) {
        offset = std::min(text.find('\n', offset), text.size() - 1) + 1;
    }
    for (; offset < text.size() && text[offset] != '\n'; ++offset) {
        column -= characterCount(text.substr(offset, 1));
        if (column <= 0) {
            break;
        }
    }
    return offset;
}

}  // namespace vilab
