#pragma once

#include "idisp/base/error.hpp"
#include "idisp/os/descriptor.hpp"
#include "idisp/os/file_record.hpp"

namespace idisp::os {

/// "standard input" for "-", else the path.
std::string input_name(const Path& path);

Descriptor open_input(const Path& path, Purpose purpose = Purpose::plain);

/// The whole file. One that is larger than `limit` is refused without reading it all.
Bytes read_file(const Path& path, std::size_t limit, Purpose purpose = Purpose::plain);

Error too_large(const Path& path, std::size_t limit);

/// Opens a file that grows while the program runs, emptying it first.
Descriptor open_log(const Output& output);

/// Writes to standard output. Throws `Status::reader_gone` if nobody reads it any more.
void print(ByteView bytes);
/// That error, for a write to standard output that has just failed.
Error cannot_print();

/// When standard output, a device or a pipe gets what is written: at once, or only when all of it is there.
enum class Delivery : std::uint8_t { at_once, at_commit };

/// Whether a file that holds these bytes already is written again, or keeps its time.
enum class IfUnchanged : std::uint8_t { write, keep };

/// A file that takes the place of the output when it is committed, and otherwise leaves no trace. Symbolic links are
/// written through. Open descriptors, devices and pipes cannot be replaced, so they are written to.
class OutputFile {
public:
    explicit OutputFile(const Output& output, Delivery delivery = Delivery::at_once,
                        IfUnchanged if_unchanged = IfUnchanged::write);
    OutputFile(OutputFile&& other) noexcept;
    OutputFile& operator=(OutputFile&&) = delete;
    ~OutputFile();

    void write(ByteView bytes);

    /// Gives up the handle, for callers that hold many files. Only `commit` may follow.
    void close() { file_ = {}; }
    /// Waits until the disk has the bytes, so that a power cut after `commit` cannot leave an empty file.
    void sync();
    void commit();

private:
    Path path_;
    IfUnchanged if_unchanged_;
    Path target_;
    Path temporary_;
    Descriptor file_;
    Descriptor spool_; ///< A nameless file in which a delivery at commit waits.
};

struct FileContents {
    Output output;
    Bytes bytes;
    IfUnchanged if_unchanged = IfUnchanged::write;
};

/// Replaces all of the files or, if one cannot be written, none.
void write_files(const std::vector<FileContents>& files);
void write_file(const Output& output, ByteView bytes);

bool exists(const Path& path);
bool is_folder(const Path& path);
/// Not a folder, a device or a pipe.
bool is_plain_file(const Path& path);
/// Replacing a file needs only the right to write to its folder, so `OutputFile` does not ask this.
bool is_writable(const Path& path);
/// Whether both exist, and the first was changed later.
bool is_newer(const Path& file, const Path& other);

/// For names that come out of a file: throws if there is a device or a pipe, which could be read for ever.
void refuse_special_file(const Path& path);
/// Throws if these bytes are the few lines that Git leaves in place of a large file which it has not fetched.
void refuse_lfs_pointer(ByteView file);
void make_folders(const Path& path);
Path make_temporary_folder();

/// Removes a file, a link or an empty folder, if it can.
void remove(const Path& path);

/// Renames a file to PATH.SUFFIX, with a number behind it if that is taken, and returns the new name.
Path set_aside(const Path& path, std::string_view suffix);

/// Points `link` at `target`, replacing an older link but nothing else.
void make_link(const Path& link, const Path& target);

/// The names in a folder, sorted. None if it cannot be read.
std::vector<std::string> list_folder(const Path& path);

/// The files that a shell or make would find for this pattern.
std::vector<Path> matching_files(const std::string& pattern);
/// With every link followed. Empty if there is no such file.
Path real_path(const Path& path);
Path absolute_path(const Path& path);
Path folder_of(const Path& path);
std::string file_name(const Path& path);

/// The file's name without its folder and its last suffix.
std::string stem_of(const Path& path);

/// `path` as seen from `folder`; unchanged if it is absolute.
Path join_path(const Path& folder, const Path& path);

} // namespace idisp::os
