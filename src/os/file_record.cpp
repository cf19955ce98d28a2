#include "idisp/os/file_record.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <map>
#include <mutex>

namespace idisp::os {
namespace {

struct FileUse {
    Path path;
    bool writes = false;
    Purpose purpose = Purpose::plain;

    bool operator==(const FileUse&) const = default;
};

struct Record {
    std::mutex mutex;
    bool active = false;
    std::multimap<std::string, FileUse> by_identity;
};

Record& record() {
    static Record state;
    return state;
}

/// An ordinary file is known by its inode, and by its name in its folder: that also covers a file that does not exist
/// yet or is replaced later. Devices and pipes have no identity, as writing to them destroys nothing.
Words identities_of(const FileUse& use) {
    const Destination place = use.path == "-" && !use.writes ? Destination{{}, STDIN_FILENO} : destination_of(use.path);
    struct stat status {};
    const bool exists =
        (place.descriptor ? ::fstat(*place.descriptor, &status) : ::stat(place.file.c_str(), &status)) == 0;
    Words identities;
    if (exists && S_ISREG(status.st_mode))
        identities.push_back(format_text("{}:{}", status.st_dev, status.st_ino));
    if (place.descriptor && use.writes)
        identities.push_back(use.path);
    else if (!place.descriptor && (!exists || S_ISREG(status.st_mode)))
        identities.push_back("at " + absolute_path(place.file));
    return identities;
}

std::string name_of(const FileUse& use) {
    return use.path != "-" ? use.path : use.writes ? "standard output" : "standard input";
}

void refuse_clash(const FileUse& earlier, const FileUse& use) {
    if (earlier.writes && use.writes) {
        const bool appended =
            earlier.path != use.path && destination_of(earlier.path).descriptor && destination_of(use.path).descriptor;
        if (!appended)
            throw bad_input(earlier.path == use.path ? "two of the outputs would go to " + name_of(use)
                                                     : format_text("two of the outputs, {} and {}, are the same file",
                                                                   name_of(earlier), name_of(use)),
                            "give each its own file");
    } else if (earlier.writes != use.writes && (earlier.purpose == Purpose::plain || use.purpose == Purpose::plain)) {
        throw bad_input(format_text("writing {} would destroy the input {}", name_of(use.writes ? use : earlier),
                                    name_of(use.writes ? earlier : use)),
                        "choose another name or folder for the output");
    }
}

void note(const FileUse& use) {
    Record& state = record();
    const std::lock_guard lock(state.mutex);
    for (const std::string& identity : state.active ? identities_of(use) : Words()) {
        bool known = false;
        for (auto [entry, end] = state.by_identity.equal_range(identity); entry != end; ++entry) {
            const FileUse& earlier = entry->second;
            known = known || earlier == use;
            if (!earlier.writes && !use.writes)
                continue;
            // The system gives a deleted file's inode to a new one, so an old entry counts only if it still holds.
            if (const Words now = identities_of(earlier); std::find(now.begin(), now.end(), identity) != now.end())
                refuse_clash(earlier, use);
        }
        if (!known)
            state.by_identity.emplace(identity, use);
    }
}

bool lists_own_descriptors(const Path& folder) {
    const Path real = real_path(folder);
    return real == "/dev/fd" || real == format_text("/proc/{}/fd", ::getpid()); // on macOS, and on Linux
}

} // namespace

FileRecord::FileRecord() {
    record().active = true;
}

FileRecord::~FileRecord() {
    record().active = false;
    record().by_identity.clear();
}

void record_input(const Path& path, Purpose purpose) {
    note({path, false, purpose});
}

Output::Output(Path path, Purpose purpose) : path_(std::move(path)) {
    note({path_, true, purpose});
}

Destination destination_of(const Path& path) {
    constexpr int most_links = 40;
    if (path == "-")
        return {{}, STDOUT_FILENO};
    Path file = path;
    for (int links = 0; links < most_links; ++links) {
        if (const auto number = to_integer(file_name(file));
            number && *number >= 0 && *number <= INT_MAX && lists_own_descriptors(folder_of(file)))
            return {{}, static_cast<int>(*number)};
        Path target(PATH_MAX, '\0');
        const ssize_t length = ::readlink(file.c_str(), target.data(), target.size());
        if (length <= 0)
            break;
        target.resize(static_cast<std::size_t>(length));
        file = join_path(folder_of(file), target);
    }
    return {file, std::nullopt};
}

} // namespace idisp::os
