#pragma once

#include "idisp/base/error.hpp"
#include "idisp/os/descriptor.hpp"

namespace idisp::os {

/// A file's name as the user gave it. "-" is standard input or output. (std::filesystem is kept out of
/// headers for the time that it takes to compile.)
using Path = std::string;

/// "standard input" for "-", else the path.
std::string input_name(const Path& path);

Descriptor open_input(const Path& path);

/// The whole file. One that is larger than `limit` is refused without reading it all.
Bytes read_file(const Path& path, std::size_t limit);

Error too_large(const Path& path, std::size_t limit);

/// Opens a file that grows while the program runs, emptying it first.
Descriptor open_log(const Path& path);

/// A file that takes the place of `path` when it is committed, and otherwise leaves no trace. Standard
/// output, devices and pipes are written directly.
class OutputFile {
public:
    explicit OutputFile(Path path);
    OutputFile(OutputFile&& other) noexcept;
    OutputFile& operator=(OutputFile&&) = delete;
    ~OutputFile();

    void write(ByteView bytes);

    /// Gives up the handle, for callers that hold many files. Only `commit` may follow.
    void close() { file_ = {}; }
    void commit();

private:
    [[noreturn]] void fail() const;

    Path path_;
    Path target_;
    Path temporary_;
    Descriptor file_;
};

struct FileContents {
    Path path;
    Bytes bytes;
};

/// Replaces all of the files or, if one cannot be written, none.
void write_files(const std::vector<FileContents>& files);
void write_file(const Path& path, ByteView bytes);

/// Throws if writing `output` would destroy `input`.
void refuse_overwrite(const Path& output, const Path& input);

bool exists(const Path& path);
bool is_folder(const Path& path);

/// For names that come out of a file: throws if there is a device or a pipe, which could be read for ever.
void refuse_special_file(const Path& path);
void make_folders(const Path& path);
Path make_temporary_folder();

/// Removes a file, a link or an empty folder, if it can.
void remove(const Path& path);

/// Points `link` at `target`, replacing an older link but nothing else.
void make_link(const Path& link, const Path& target);

/// The names in a folder, sorted. None if it cannot be read.
std::vector<std::string> list_folder(const Path& path);

/// With every link followed. Empty if there is no such file.
Path real_path(const Path& path);
Path absolute_path(const Path& path);
Path folder_of(const Path& path);
std::string file_name(const Path& path);

/// The file's name without its folder and its last suffix.
std::string stem_of(const Path& path);

/// `path` as seen from `folder`; unchanged if it is absolute.
Path join_path(const Path& folder, const Path& path);

/// A value that changes whenever the file does.
std::string change_stamp(const Path& path);

} // namespace idisp::os
