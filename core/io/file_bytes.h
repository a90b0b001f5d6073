// The one place where bytes come from files and pipes, and go to them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace vilab {

/// Whether it is a named pipe, or stands for something that a program has open, as /dev/stdin and /dev/fd/63 do. It may
/// then not be there to be read a second time.
bool isStream(const std::filesystem::path& path);
/// Where the files that a file names are looked for: beside it, or for /dev/stdin and its like in the working folder.
std::filesystem::path folderOfNamesIn(const std::filesystem::path& path);

/// From now on, a pipe that keeps any thread waiting for longer than this in all is refused. At first there is no
/// limit.
void limitWaitForPipes(double seconds);

/// A regular file, or a pipe up to its end. A file longer than `limit` bytes is refused unread. Throws InputError.
std::string readFileBytes(const std::filesystem::path& path, std::size_t limit);

/// Writes beside the file and renames, so that after any failure the old file is whole. A pipe, a device, and whatever
/// the program's own output goes to are written where they stand, after what was printed before. Throws InputError.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace vilab
