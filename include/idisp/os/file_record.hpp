#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace idisp::os {

/// A file's name as the user gave it. "-" is standard input or output. (std::filesystem is kept out of
/// headers for the time that it takes to compile.)
using Path = std::string;

/// While one of these lives, every file that is read or written is noted, and an output that would destroy an input or
/// another output is refused. Files are compared by identity, so links and other spellings make no difference. The
/// functions of files.hpp do the noting, so a command cannot forget it.
class FileRecord {
public:
    FileRecord();
    FileRecord(const FileRecord&) = delete;
    FileRecord& operator=(const FileRecord&) = delete;
    ~FileRecord();
};

/// A file that is read for `editing` may be replaced by an output that is for `editing` too.
enum class Purpose : std::uint8_t { plain, editing };

/// Throws if the run also writes this file.
void record_input(const Path& path, Purpose purpose);

/// A file that this run will write. Making one throws if the run also reads the file, or has another `Output` for it.
/// To write a file more than once, or to learn of a clash before slow work, make one early and keep it.
class Output {
public:
    Output(Path path, Purpose purpose = Purpose::plain);
    [[nodiscard]] const Path& path() const { return path_; }

private:
    Path path_;
};

/// What writing to a path reaches once its links are followed: a file, which need not exist yet, or a descriptor that
/// is open already, as for "-", /dev/stdout and /dev/fd/3.
struct Destination {
    Path file;
    std::optional<int> descriptor;
};
Destination destination_of(const Path& path);

} // namespace idisp::os
