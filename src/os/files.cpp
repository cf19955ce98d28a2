#include "idisp/os/files.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/signals.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

namespace idisp::os {
namespace {

Error cannot_read(const Path& path) {
    const bool missing = errno == ENOENT;
    return bad_input(format_text("cannot read {}: {}", input_name(path), last_error()),
                     missing ? "check the name and the folder" : "check that it is a file that you may read");
}

Error cannot_write(const Path& path) {
    if (errno == EINTR || errno == EAGAIN)
        return interrupted();
    if (errno == EPIPE)
        return {Status::reader_gone, "the reader of the output has gone"};
    const bool missing = errno == ENOENT;
    return bad_input(format_text("cannot write {}: {}", path == "-" ? "standard output" : path, last_error()),
                     missing ? "create its folder first" : "check the name, the permissions and the free space");
}

/// A copy of a descriptor shares its position, and appends if that one does.
Descriptor copy_of(int descriptor) {
    return Descriptor(::fcntl(descriptor, F_DUPFD_CLOEXEC, 3));
}

Descriptor open_spool() {
    const Path folder = make_temporary_folder();
    const Path path = join_path(folder, "spool");
    Descriptor file(::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
    remove(path);
    remove(folder);
    if (!file)
        throw cannot_write(path);
    return file;
}

/// They are not read with `read_file`, which would take an output for an input.
bool have_same_bytes(const Path& one, const Path& other) {
    const Descriptor first(::open(one.c_str(), O_RDONLY | O_CLOEXEC));
    const Descriptor second(::open(other.c_str(), O_RDONLY | O_CLOEXEC));
    if (!first || !second)
        return false;
    for (;;) {
        const std::optional<Bytes> part = read_some(first.handle());
        if (part != read_some(second.handle()))
            return false;
        if (!part)
            return true;
    }
}

} // namespace

std::string input_name(const Path& path) {
    return path == "-" ? "standard input" : path;
}

Descriptor open_input(const Path& path, Purpose purpose) {
    record_input(path, purpose);
    Descriptor file =
        path == "-" ? copy_of(STDIN_FILENO) : Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
    if (!file)
        throw cannot_read(path);
    if (path != "-" && is_folder(path))
        throw bad_input(format_text("cannot read {}: it is a folder", path), "name a file in it");
    return file;
}

Error too_large(const Path& path, std::size_t limit) {
    return bad_input(format_text("{} is larger than the limit of {} MiB", input_name(path), limit >> 20),
                     "check that it is the right file");
}

void refuse_lfs_pointer(ByteView file) {
    constexpr std::size_t longest_pointer = 1024;
    if (file.size() <= longest_pointer && contains(as_text(file), "version https://git-lfs.github.com/spec/"))
        throw bad_input("this is a Git LFS pointer, not the file that it stands for",
                        "fetch that with `git lfs install && git lfs pull`; in CI, turn on LFS for the checkout");
}

Bytes read_file(const Path& path, std::size_t limit, Purpose purpose) {
    const Descriptor file = open_input(path, purpose);
    Bytes bytes;
    if (struct stat status{}; ::fstat(file.number(), &status) == 0 && S_ISREG(status.st_mode)) {
        if (static_cast<std::uint64_t>(status.st_size) > limit)
            throw too_large(path, limit);
        bytes.reserve(static_cast<std::size_t>(status.st_size));
    }
    errno = 0;
    while (const auto part = read_some(file.handle())) {
        if (part->empty()) {
            throw_if_stopped();
            wait_for(file.handle(), Interest::readable, never);
        }
        if (bytes.size() + part->size() > limit)
            throw too_large(path, limit);
        append(bytes, *part);
        errno = 0;
    }
    if (errno != 0)
        throw cannot_read(path);
    return bytes;
}

Descriptor open_log(const Output& output) {
    const auto open = destination_of(output.path()).descriptor;
    Descriptor file =
        open ? copy_of(*open)
             : Descriptor(::open(output.path().c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0666));
    if (!file)
        throw cannot_write(output.path());
    return file;
}

Error cannot_print() {
    return cannot_write("-");
}

void print(ByteView bytes) {
    if (!write_all(Handle::output, bytes))
        throw cannot_print();
}

OutputFile::OutputFile(const Output& output, Delivery delivery, IfUnchanged if_unchanged)
    : path_(output.path()), if_unchanged_(if_unchanged) {
    static std::atomic<unsigned> serial{0};
    const Destination destination = destination_of(path_);
    struct stat status {};
    const bool replaces = ::stat(path_.c_str(), &status) == 0;
    if (destination.descriptor) {
        file_ = copy_of(*destination.descriptor);
    } else if (replaces ? !S_ISREG(status.st_mode) : errno == ELOOP) {
        file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
    } else {
        target_ = destination.file;
        Path temporary;
        do {
            temporary = join_path(folder_of(target_), format_text(".idisp-{}-{}.tmp", ::getpid(), serial++));
            file_ = Descriptor(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        } while (!file_ && errno == EEXIST);
        if (file_)
            temporary_ = temporary;
        if (file_ && replaces)
            ::fchmod(file_.number(), status.st_mode & 0777);
    }
    if (!file_)
        throw cannot_write(path_);
    if (delivery == Delivery::at_commit && temporary_.empty())
        spool_ = open_spool();
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : path_(std::move(other.path_)), if_unchanged_(other.if_unchanged_), target_(std::move(other.target_)),
      temporary_(std::exchange(other.temporary_, {})), file_(std::move(other.file_)), spool_(std::move(other.spool_)) {}

OutputFile::~OutputFile() {
    if (!temporary_.empty())
        ::unlink(temporary_.c_str());
}

void OutputFile::write(ByteView bytes) {
    if (!write_all((spool_ ? spool_ : file_).handle(), bytes))
        throw cannot_write(spool_ ? "a temporary file" : path_);
}

void OutputFile::sync() {
    if (::fsync(file_.number()) != 0)
        throw cannot_write(path_);
}

void OutputFile::commit() {
    if (const Descriptor spool = std::move(spool_)) {
        ::lseek(spool.number(), 0, SEEK_SET);
        while (const auto part = read_some(spool.handle()))
            write(*part);
    }
    close();
    if (temporary_.empty() || (if_unchanged_ == IfUnchanged::keep && have_same_bytes(temporary_, target_)))
        return;
    if (::rename(temporary_.c_str(), target_.c_str()) != 0)
        throw cannot_write(path_);
    temporary_.clear();
}

bool is_writable(const Path& path) {
    return ::access(path.c_str(), W_OK) == 0;
}

Path set_aside(const Path& path, std::string_view suffix) {
    const Path file = destination_of(path).file;
    Path aside = format_text("{}.{}", file, suffix);
    for (int number = 2; exists(aside); ++number)
        aside = format_text("{}.{}.{}", file, suffix, number);
    if (::rename(file.c_str(), aside.c_str()) != 0)
        throw cannot_write(aside);
    return aside;
}

void write_files(const std::vector<FileContents>& files) {
    const InterruptGuard guard;
    std::vector<OutputFile> staged;
    staged.reserve(files.size());
    for (const bool open_already : {false, true}) { // what goes there cannot be taken back, so it comes last
        for (const FileContents& file : files) {
            if (destination_of(file.output.path()).descriptor.has_value() == open_already) {
                staged.emplace_back(file.output, Delivery::at_once, file.if_unchanged).write(file.bytes);
                staged.back().close();
            }
        }
    }
    for (OutputFile& file : staged)
        file.commit();
}

void write_file(const Output& output, ByteView bytes) {
    const InterruptGuard guard;
    OutputFile file(output);
    file.write(bytes);
    file.commit();
}

} // namespace idisp::os
