#include "io/file_bytes.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <cstdio>
#include <optional>
#include <thread>
#include <vector>

#include "io/table_cells.h"
#include "support/errand.h"
#include "support/interrupt.h"
#include "support/text.h"

namespace vilab {
namespace {

std::atomic<double> longestWaitForPipe = infinity;

/// Closes what it was given, if that was opened.
class OwnedDescriptor {
public:
    explicit OwnedDescriptor(int number) : number_(number) {}
    OwnedDescriptor(const OwnedDescriptor&) = delete;
    OwnedDescriptor& operator=(const OwnedDescriptor&) = delete;
    ~OwnedDescriptor() {
        if (number_ >= 0) {
            close(number_);
        }
    }

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

/// Keeps the waits of one reading or writing within the limit.
class PipeWait {
public:
    /// False if the time is up.
    bool untilReady(int descriptor, short event) {
        constexpr int millisecondsAtOnce = 50;
        pollfd watched{descriptor, event, 0};
        for (int ready = 0; ready <= 0;) {
            checkErrand();
            if (waited_ > longestWaitForPipe) {
                return false;
            }
            const Stopwatch clock;
            ready = poll(&watched, 1, millisecondsAtOnce);
            waited_ += clock.seconds();
        }
        return true;
    }

    /// For what cannot be polled.
    bool briefly() {
        constexpr std::chrono::duration<double> pause(0.02);
        std::this_thread::sleep_for(pause);
        waited_ += pause.count();
        return waited_ <= longestWaitForPipe;
    }

private:
    double waited_ = 0;
};

/// Where a name leads. The entries of /proc/…/fd look like links, but to follow one is to lose the place that the
/// open file has reached, and whether it is appended to.
struct LinkEnd {
    std::filesystem::path path;
    bool isDescriptor = false;
    /// If the descriptor is one that this program was given.
    std::optional<int> own{};
};

LinkEnd followLinks(std::filesystem::path path) {
    constexpr int mostLinks = 40;
    std::error_code error;
    for (int link = 0; link < mostLinks; ++link) {
        const auto folder = std::filesystem::canonical(path.has_parent_path() ? path.parent_path() : ".", error);
        const auto number = wholeNumberIn(path.filename().native());
        if (number && *number <= INT_MAX && folder.native().starts_with("/proc/") && folder.filename() == "fd") {
            const std::string self = std::filesystem::canonical("/proc/self", error).native() + "/";
            const auto descriptor = static_cast<int>(*number);
            // What the program has opened for itself, such as its line to the display, would not have outlived exec.
            const bool wasGiven = folder.native().starts_with(self) && fcntl(descriptor, F_GETFD) == 0;
            return {path, true, wasGiven ? std::optional(descriptor) : std::nullopt};
        }
        const std::filesystem::path target = std::filesystem::read_symlink(path, error);
        if (error) {
            break;
        }
        path = folder / target;
    }
    return {path};
}

[[noreturn]] void refuseReading(const std::filesystem::path& path, const std::string& cause) {
    throw InputError("cannot read the file: " + cause, {path.string()});
}

[[noreturn]] void refuseWriting(const std::filesystem::path& path, int error) {
    throw InputError("cannot write the file: " + (error == ETIMEDOUT ? "nothing is reading from this pipe"
                                                                     : std::generic_category().message(error)),
                     {path.string()});
}

std::string readToEnd(int descriptor, const std::filesystem::path& path, std::size_t expected, std::size_t limit) {
    constexpr std::size_t bytesAtOnce = 1U << 16U;
    std::vector<char> piece(bytesAtOnce);
    std::string bytes;
    bytes.reserve(expected);
    PipeWait wait;
    for (;;) {
        if (!wait.untilReady(descriptor, POLLIN)) {
            refuseReading(path, fmt::format("this pipe did not end within {:.3g} s. The window waits longer only for "
                                            "what its command line names",
                                            longestWaitForPipe.load()));
        }
        const auto count = read(descriptor, piece.data(), piece.size());
        if (count == 0) {
            return bytes;
        }
        if (count < 0 && errno != EINTR && errno != EAGAIN) {
            refuseReading(path, std::generic_category().message(errno));
        }
        bytes.append(piece.data(), std::max<ssize_t>(count, 0));
        if (bytes.size() > limit) {
            throw InputError(
                fmt::format("the input goes on beyond the limit of {}", bytesText(static_cast<double>(limit))),
                {path.string()});
        }
    }
}

/// Returns 0 or the error number.
int writeAll(int descriptor, std::string_view bytes) {
    PipeWait wait;
    while (!bytes.empty()) {
        const auto written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR && errno != EAGAIN) {
            return errno;
        }
        if (written < 0 && !wait.untilReady(descriptor, POLLOUT)) {
            return ETIMEDOUT;
        }
        bytes.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return 0;
}

/// Returns 0 or the error number.
int appendInPlace(const std::filesystem::path& path, bool isPipe, std::string_view bytes) {
    PipeWait wait;
    do {
        const OwnedDescriptor file(open(path.c_str(), O_WRONLY | O_APPEND | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
        if (file.number() >= 0) {
            return writeAll(file.number(), bytes);
        }
        // A named pipe cannot be opened until it has a reader.
        if (!isPipe || errno != ENXIO) {
            return errno;
        }
    } while (wait.briefly());
    return ETIMEDOUT;
}

/// Returns 0 or the error number.
int fillFile(int descriptor, const struct stat* old, std::string_view bytes) {
    if (old != nullptr) {
        fchmod(descriptor, old->st_mode & 0777U);
    }
    const int error = writeAll(descriptor, bytes);
    return error == 0 && fsync(descriptor) != 0 ? errno : error;
}

/// Gives the file its name only when it is whole, so that even a program that is killed leaves no part of it behind.
/// Returns 0 or the error number, or nothing where the file system cannot do this.
std::optional<int> createWhole(const std::filesystem::path& path, const struct stat* old, std::string_view bytes) {
    const std::filesystem::path folder = path.has_parent_path() ? path.parent_path() : ".";
    const OwnedDescriptor file(open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666));
    if (file.number() < 0) {
        return std::nullopt;
    }
    if (const int error = fillFile(file.number(), old, bytes); error != 0) {
        return error;
    }
    const std::string unnamed = fmt::format("/proc/self/fd/{}", file.number());
    const bool named = linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
    return named ? std::optional(0) : std::nullopt;
}

/// Returns 0 or the error number.
int createByName(const std::filesystem::path& path, const struct stat* old, std::string_view bytes) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return errno;
    }
    int error = fillFile(descriptor, old, bytes);
    error = close(descriptor) != 0 && error == 0 ? errno : error;
    if (error != 0) {
        unlink(path.c_str());
    }
    return error;
}

/// Returns 0 or the error number. `old` is the file that is there, if any.
int replaceFile(const std::filesystem::path& path, const struct stat* old, std::string_view bytes) {
    if (old != nullptr && access(path.c_str(), W_OK) != 0) {
        return errno;
    }
    static std::atomic<int> serial = 0;
    const std::filesystem::path temporary = path.parent_path() / fmt::format(".vilab-{}-{}.tmp", getpid(), ++serial);
    const std::optional<int> ofWhole = createWhole(temporary, old, bytes);
    int error = ofWhole ? *ofWhole : createByName(temporary, old, bytes);
    if (error == 0 && rename(temporary.c_str(), path.c_str()) != 0) {
        error = errno;
        unlink(temporary.c_str());
    }
    return error;
}

/// Standard output or error, if it has been sent to this very file.
std::optional<int> outputGoingTo(const struct stat& file) {
    for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
        struct stat output {};
        if (fstat(descriptor, &output) == 0 && output.st_dev == file.st_dev && output.st_ino == file.st_ino) {
            return descriptor;
        }
    }
    return std::nullopt;
}

}  // namespace

bool isStream(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_fifo(path, ignored) || followLinks(path).isDescriptor;
}

std::filesystem::path folderOfNamesIn(const std::filesystem::path& path) {
    return followLinks(path).isDescriptor ? "" : path.parent_path();
}

void limitWaitForPipes(double seconds) {
    longestWaitForPipe = seconds;
}

std::string readFileBytes(const std::filesystem::path& path, std::size_t limit) {
    struct stat file {};
    if (stat(path.c_str(), &file) != 0) {
        refuseReading(path, std::generic_category().message(errno));
    }
    if (S_ISDIR(file.st_mode)) {
        refuseReading(path, std::generic_category().message(EISDIR));
    }
    const std::size_t size = S_ISREG(file.st_mode) ? file.st_size : 0;
    if (size > limit) {
        throw InputError(fmt::format("the file has {}; the limit is {}", bytesText(static_cast<double>(size)),
                                     bytesText(static_cast<double>(limit))),
                         {path.string()});
    }
    // A socket cannot be opened again by its name, and a pipe whose writer has left would wait for another.
    if (const std::optional<int> own = followLinks(path).own; own && !S_ISREG(file.st_mode)) {
        return readToEnd(*own, path, size, limit);
    }
    if (!S_ISREG(file.st_mode) && !S_ISFIFO(file.st_mode)) {
        refuseReading(path, "it is neither a regular file nor a pipe");
    }
    const OwnedDescriptor opened(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (opened.number() < 0) {
        refuseReading(path, std::generic_category().message(errno));
    }
    return readToEnd(opened.number(), path, size, limit);
}

void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes) {
    const LinkEnd end = followLinks(path);
    struct stat old {};
    const bool exists = stat(path.c_str(), &old) == 0;
    const std::optional<int> descriptor = end.own || !exists ? end.own : outputGoingTo(old);
    int error = 0;
    if (descriptor || end.isDescriptor || (exists && !S_ISREG(old.st_mode))) {
        // It may lead to where the printed text goes, which must come first.
        std::fflush(stdout);
        error = descriptor ? writeAll(*descriptor, bytes) : appendInPlace(path, S_ISFIFO(old.st_mode), bytes);
    } else {
        error = replaceFile(end.path, exists ? &old : nullptr, bytes);
    }
    if (error != 0) {
        refuseWriting(path, error);
    }
}

}  // namespace vilab
